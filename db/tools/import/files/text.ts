import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { RowsmithError } from '../../../base/errors/errors';
import { invalidFile } from './table';

/** Each read is a trip to another thread, so they are few. A piece is small, since its rows are in memory at once. */
const [READ, PIECE] = [2 ** 20, 2 ** 16];
const MARKS: [string, string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export const FALLBACK_ENCODING = 'windows-1252';

const isKnown = (encoding: string): boolean => iconv.encodingExists(encoding);
const chunksOf = (path: string) => createReadStream(path, { highWaterMark: READ }) as AsyncIterable<Buffer>;

/** Without a mark, UTF-16 shows in the zero that goes with each ASCII character. */
function wideEncoding(head: Buffer): string | undefined {
  const marked = MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark));
  if (marked) return marked[1];
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= head.length / 8 || Math.min(even, odd) > Math.max(even, odd) / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The file in pieces that never end inside a UTF-8 character. */
async function* wholeCharacters(path: string): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunksOf(path)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

async function isAllUtf8(path: string): Promise<boolean> {
  for await (const bytes of wholeCharacters(path)) if (!isUtf8(bytes)) return false;
  return true;
}

/** For a file that is not all UTF-8: its first such line, and whether most of its characters past ASCII are. */
async function findDamage(path: string): Promise<{ line: number; mostlyUtf8: boolean }> {
  let [line, good, bad] = [1, 0, 0];
  for await (const bytes of wholeCharacters(path)) {
    const text = bytes.toString();
    if (bad === 0) line += (text.split('\ufffd', 1)[0] ?? '').split('\n').length - 1;
    bad += text.match(/\ufffd/g)?.length ?? 0;
    good += text.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  }
  return { line, mostlyUtf8: good >= bad };
}

/** The encoding of a text file whose first bytes are `head`. The whole file decides, not only its start. */
export async function findEncoding(path: string, head: Buffer, given?: string): Promise<string> {
  if (given !== undefined && !isKnown(given))
    throw new RowsmithError('USAGE', `"${given}" is not a known encoding. Try utf-8, utf-16le or windows-1252.`);
  const mustBeUtf8 = given === undefined ? head.toString('hex', 0, 3) === 'efbbbf' : /^utf-?8$/i.test(given);
  const other = mustBeUtf8 ? undefined : (given ?? wideEncoding(head));
  if (other !== undefined) return other;
  if (await isAllUtf8(path)) return 'utf-8';
  const { line, mostlyUtf8 } = await findDamage(path);
  if (!mustBeUtf8 && !mostlyUtf8) return FALLBACK_ENCODING;
  throw invalidFile(`Line ${line} has bytes that are not UTF-8. Repair it, or give the encoding with --encoding.`);
}

/** The file's text in pieces, without its byte-order mark. */
export async function* readText(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  const checked = (text: string) => {
    if (/^utf/i.test(encoding) || !text.includes('\ufffd')) return text;
    throw invalidFile(`The file has bytes that mean nothing in ${encoding}. Give its encoding with --encoding.`);
  };
  for await (const chunk of chunksOf(path))
    for (let at = 0; at < chunk.length; at += PIECE) yield checked(decoder.write(chunk.subarray(at, at + PIECE)));
  yield checked(decoder.end() ?? '');
}
