import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { RowsmithError } from '../../base/errors/errors';

const deflate = promisify(deflateRaw);
/** Pieces that each end on a flush can be joined into one stream, which an empty last block closes. */
const PIECE = { level: 3, finishFlush: constants.Z_SYNC_FLUSH };
const LAST_BLOCK = Buffer.of(3, 0);
const MOST_BYTES = 0xffff_0000;
/** Version needed, sizes follow the data, deflated, at midnight on 1 January 1980. */
const TRAITS = [20, 8, 8, 0, 0x21];

function pack(width: 2 | 4, ...numbers: number[]): Buffer {
  const bytes = Buffer.alloc(numbers.length * width);
  numbers.forEach((number, index) => bytes.writeUIntLE(number, index * width, width));
  return bytes;
}

/** A ZIP archive, written as its files' text arrives. Its directory comes last, so a part of one cannot be opened. */
export async function* zip(files: [name: string, text: AsyncIterable<string> | string[]][]): AsyncGenerator<Buffer> {
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, pieces] of files) {
    const name = Buffer.from(path);
    const head = Buffer.concat([
      pack(4, 0x04034b50),
      pack(2, ...TRAITS),
      pack(4, 0, 0, 0),
      pack(2, name.length, 0),
      name,
    ]);
    let [checksum, size, packed] = [0, 0, LAST_BLOCK.length];
    let waiting = [head];
    for await (const piece of pieces) {
      const bytes = Buffer.from(piece);
      const deflated = await deflate(bytes, PIECE);
      [checksum, size, packed] = [crc32(bytes, checksum), size + bytes.length, packed + deflated.length];
      if (Math.max(size, offset + packed) > MOST_BYTES)
        throw new RowsmithError('LIMIT_EXCEEDED', 'The sheet would pass 4 GB, the limit for xlsx. Export it as CSV.');
      yield Buffer.concat([...waiting, deflated]);
      waiting = [];
    }
    const sizes = pack(4, checksum, packed, size);
    yield Buffer.concat([...waiting, LAST_BLOCK, pack(4, 0x08074b50), sizes]);
    directory.push(pack(4, 0x02014b50), pack(2, 20, ...TRAITS), sizes);
    directory.push(pack(2, name.length, 0, 0, 0, 0), pack(4, 0, offset), name);
    offset += head.length + packed + 4 + sizes.length;
  }
  const listing = Buffer.concat(directory);
  const counts = pack(2, 0, 0, files.length, files.length);
  yield Buffer.concat([listing, pack(4, 0x06054b50), counts, pack(4, listing.length, offset), pack(2, 0)]);
}
