import type { Value } from '@/db/base/values/types';
import type { Column } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import { blankOf, fromTyped } from './inputs';

/** A field is quoted only if its closing quote ends it, so `"a" b` and `5" nails` are plain text. */
const FIELD = /(?:"([^"]*(?:""[^"]*)*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;

/** Tab-separated lines, as spreadsheets copy them. A field with nothing in it is null, and `""` is empty text. */
export function parseBlock(text: string): Value[][] {
  if (!/[\t\r\n]/.test(text)) return [[text || null]];
  const lines: Value[][] = [[]];
  for (const [, quoted, plain, end] of text.replace(/(\r\n|\r|\n)$/, '').matchAll(FIELD)) {
    lines.at(-1)?.push(quoted === undefined ? plain || null : quoted.replaceAll('""', '"'));
    if (end === '') break;
    if (end !== '\t') lines.push([]);
  }
  return lines;
}

/** What a pasted field puts in a column, or undefined to leave the cell alone. */
export function fromPasted(field: Value, column: Column, isNewRow: boolean): Input | undefined {
  if (field === null) {
    // A copied block has nothing where its secrets were.
    if (column.secret || (isNewRow && !column.nullable)) return undefined;
    const blank = blankOf(column);
    return blank === undefined ? '' : blank;
  }
  if (typeof field !== 'string') return field;
  const isTruth = (column.kind === 'boolean' || column.flag) && /^(TRUE|FALSE)$/.test(field);
  return fromTyped(isTruth ? field.toLowerCase() : field, column);
}
