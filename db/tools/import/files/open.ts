import { open } from 'node:fs/promises';
import { messageOf } from '../../../base/errors/errors';
import { asRejectedRows } from '../rejected/read';
import type { ReadOptions } from '../types';
import { checkFileSize, invalidFile, type HeaderScore, type Table } from './table';
import { FALLBACK_ENCODING, findEncoding, readText } from './text';

const HEAD_CHARACTERS = 2 ** 16;
const UNREADABLE: [start: string, reason: string][] = [
  ['d0cf11e0', 'This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, without a password.'],
  ['1f8b', 'This file is compressed with gzip. Unpack it first.'],
  ['255044462d', 'This is a PDF. Rowsmith reads CSV, TSV, JSON, NDJSON and xlsx.'],
];

async function firstBytes(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    checkFileSize((await file.stat()).size);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(4096), 0, 4096, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

async function headOf(text: AsyncIterable<string>): Promise<string> {
  let head = '';
  for await (const piece of text) if ((head += piece).length >= HEAD_CHARACTERS) break;
  return head;
}

/** A file of rejected rows says how it is read, whatever was right for the file that they came from. */
function optionsFor(bytes: Buffer, given: ReadOptions): ReadOptions {
  const [, mark, delimiter] = /^(\ufeff)?"?rejected_line"?([,;\t])/.exec(bytes.toString('utf8', 0, 32)) ?? [];
  return delimiter === undefined ? given : { delimiter, headerLine: 1, encoding: mark ? undefined : given.encoding };
}

/** Finds out what kind of file it is, by its contents and not its name, and how to read it. */
export async function openTable(path: string, options: ReadOptions, score: HeaderScore): Promise<Table> {
  const bytes = await firstBytes(path).catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    throw code === 'LIMIT_EXCEEDED'
      ? error
      : invalidFile(`The file ${path} cannot be read: ${messageOf(error)}`, error);
  });
  return asRejectedRows(await openByKind(path, bytes, optionsFor(bytes, options), score));
}

async function openByKind(path: string, bytes: Buffer, options: ReadOptions, score: HeaderScore): Promise<Table> {
  const start = bytes.toString('hex', 0, 8);
  const unreadable = UNREADABLE.find(([mark]) => start.startsWith(mark));
  if (unreadable) throw invalidFile(unreadable[1]);
  if (options.format === 'xlsx' || start.startsWith('504b0304'))
    return (await import('./xlsx')).openXlsx(path, options, score);

  const encoding = await findEncoding(path, bytes, options.encoding);
  const text = () => readText(path, encoding);
  const head = await headOf(text());
  if (head.trim() === '') throw invalidFile('The file is empty.');
  if (/^[^\n]*\0/.test(head))
    throw invalidFile('This is not a text file. Rowsmith reads CSV, TSV, JSON, NDJSON and xlsx.');
  if (/^\s*```\w*\s*\n/.test(head))
    throw invalidFile('The rows are inside a Markdown code fence. Remove the lines with ```.');
  if (/^\/[/*][^\n]*\n\s*[[{]\s*[{"]/.test(head))
    throw invalidFile('Line 1 is a comment, which JSON does not allow. Remove it.');
  const isJson = options.format ? options.format === 'json' : /^\s*(?:\{\s*["}]|\[\s*(?:[[{]|\]\s*$))/.test(head);
  const table = isJson
    ? await (await import('./json')).openJson(text, head)
    : (await import('./csv')).openCsv(text, head, options, score);
  if (encoding === FALLBACK_ENCODING && options.encoding === undefined)
    table.warnings.push(
      'The file is not UTF-8, so it is read as Windows-1252. If letters look wrong, give its encoding.',
    );
  return { ...table, detected: { ...table.detected, encoding } };
}
