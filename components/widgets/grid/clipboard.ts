import type { GridColumn, GridRow } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import { formatBytes } from '../../kit/ui/format';
import { isMask, isPreview, isWhole } from '../values/grid-value';
import type { ValueLoader } from './marks';

const MOST_FETCHES = 200;
const MOST_BYTES = 50_000_000;

export interface Block {
  values: Value[][];
  /** How many secrets were left empty. */
  withheld: number;
}

/** The true values of a block of cells. Previews are fetched whole. A secret is fetched only when copied alone. */
export async function readBlock(
  rows: readonly GridRow[],
  columns: readonly { column: GridColumn; index: number }[],
  loader: ValueLoader,
): Promise<Block> {
  const cells = rows.map((row) =>
    columns.map(({ column, index }) => ({ row, column, value: row.values[index] ?? null })),
  );
  const previews = cells
    .flat()
    .map(({ value }) => value)
    .filter(isPreview);
  if (previews.length > MOST_FETCHES || previews.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) {
    throw new Error(
      `One copy takes at most ${MOST_FETCHES} large values and ${formatBytes(MOST_BYTES)}. Select fewer cells.`,
    );
  }
  const alone = rows.length * columns.length === 1;
  let withheld = 0;
  const read = async ({ row, column, value }: (typeof cells)[number][number]) => {
    if (isWhole(value)) return value;
    if (isMask(value) && !alone) {
      withheld++;
      return null;
    }
    const load = loader(row, column);
    if (!load) throw new Error(`These rows have no key, so the whole of "${column.name}" cannot be fetched.`);
    return load();
  };
  const values = await Promise.all(cells.map((line) => Promise.all(line.map(read))));
  return { values, withheld };
}

/** One cell as it is, or tab-separated lines in which NULL is nothing and empty text is `""`. */
export function toText(values: Value[][]): string {
  if (values.length === 1 && values[0]?.length === 1) return String(values[0][0] ?? '');
  const field = (value: Value) =>
    typeof value === 'string' && /^$|["\t\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : String(value ?? '');
  return values.map((line) => line.map(field).join('\t')).join('\n');
}

const escape = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The form that spreadsheets prefer. It marks text as text, so `007` keeps its zeros and `=1+1` is no formula. */
export function toHtml(values: Value[][], numeric: readonly boolean[]): string {
  const cell = (value: Value, column: number) => {
    const text = String(value ?? '');
    const number = numeric[column] && /^-?\d+(\.\d+)?$/.test(text) && text.replace(/\D/g, '').length <= 15;
    if (number || text === '') return `<td>${text}</td>`;
    const forSheets = escape(JSON.stringify({ 1: 2, 2: text }));
    const lines = escape(text).replace(/\r?\n/g, '<br style="mso-data-placement:same-cell">');
    return `<td style="mso-number-format:'\\@';white-space:pre-wrap" sdnum="1033;0;@" data-sheets-value="${forSheets}">${lines}</td>`;
  };
  return `<meta charset="utf-8"><table>${values.map((line) => `<tr>${line.map(cell).join('')}</tr>`).join('')}</table>`;
}
