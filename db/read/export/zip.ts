import { PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { RowsmithError } from '../../base/errors/errors';

type Pieces = AsyncIterable<string> | string[];

/** A larger file needs the ZIP64 extension, which not every reader of xlsx accepts. */
const MOST_BYTES = 0xffff_0000;
/** The date is fixed, so that the same rows give the same file. */
const ENTRY = { compressionLevel: 3, mtime: new Date(1980, 0, 1), forceDosTimestamp: true };

async function* bytesOf(pieces: Pieces): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const piece of pieces) {
    const bytes = Buffer.from(piece);
    size += bytes.length;
    if (size > MOST_BYTES)
      throw new RowsmithError('LIMIT_EXCEEDED', 'The sheet would pass 4 GB, the limit for xlsx. Export it as CSV.');
    yield bytes;
  }
}

/**
 * A ZIP archive, whose files are read no faster than it is. If reading one fails, the archive throws that error and
 * never gets its closing directory, so what was written of it cannot be opened.
 */
export function zip(files: [name: string, text: Pieces][]): AsyncIterable<Buffer> {
  const archive = new ZipFile();
  const output = archive.outputStream.pipe(new PassThrough());
  for (const [name, pieces] of files) {
    const content = Readable.from(bytesOf(pieces), { objectMode: false });
    // yazl does not listen for the errors of the streams that it is given.
    content.on('error', (error) => output.destroy(error));
    archive.addReadStream(content, name, ENTRY);
  }
  archive.end();
  return output;
}
