// Rows as JSON that keeps each cell's storage class. The journal holds this form, so it must stay readable.
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';

type Plain = null | boolean | number | string;
type Tagged = Plain | [bigint: string] | { bytes: string } | { real: string } | { attached: Attachment };

/** A column at a time, because its cells are nearly always of one class, which then needs no tag on each. */
type EncodedColumn = Plain[] | { same: Tagged } | { whole: (number | null)[] } | { tagged: Tagged[] };

/** Where a large value lies, as it is, outside the JSON. */
export interface Attachment {
  offset: number;
  length: number;
  text: boolean;
}

/** Keeps large values out of the JSON, in which each would be copied several times over. */
export type Attach = (value: string | Uint8Array) => Attachment;
export type Fetch = (attachment: Attachment) => Cell;

const LARGE = 2 ** 20;

const isLarge = (cell: Cell): cell is string | Uint8Array =>
  (typeof cell === 'string' || cell instanceof Uint8Array) && cell.length >= LARGE;

export interface EncodedRows {
  count: number;
  columns: EncodedColumn[];
}

const isPlain = (cell: Cell) =>
  typeof cell === 'number'
    ? Number.isFinite(cell) && !Object.is(cell, -0)
    : typeof cell === 'string' || typeof cell === 'boolean' || cell === null;
const isWhole = (cell: Cell) => cell === null || (typeof cell === 'bigint' && Number.isSafeInteger(Number(cell)));

function tag(cell: Cell, attach?: Attach): Tagged {
  if (attach && isLarge(cell)) return { attached: attach(cell) };
  if (typeof cell === 'bigint') return [String(cell)];
  if (cell instanceof Uint8Array)
    return { bytes: Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString('base64') };
  return isPlain(cell) ? cell : { real: String(toValue(cell)) };
}

function untag(cell: Tagged, fetch?: Fetch): Cell {
  if (typeof cell !== 'object' || cell === null) return cell;
  if (Array.isArray(cell)) return BigInt(cell[0]);
  if ('attached' in cell) return (fetch as Fetch)(cell.attached);
  return 'bytes' in cell ? Buffer.from(cell.bytes, 'base64') : Number(cell.real);
}

function encodeColumn(rows: Cell[][], at: number, attach?: Attach): EncodedColumn {
  const first = rows[0]?.[at] ?? null;
  const cells = new Array<Cell>(rows.length);
  let [same, plain, whole] = [true, true, true];
  for (let index = 0; index < rows.length; index++) {
    const cell = (cells[index] = (rows[index] as Cell[])[at] ?? null);
    same &&= Object.is(cell, first);
    plain &&= typeof cell === 'string' ? cell.length < LARGE : isPlain(cell);
    whole &&= isWhole(cell);
  }
  if (same) return { same: tag(first, attach) };
  if (plain) return cells as Plain[];
  return whole
    ? { whole: cells.map((cell) => (cell === null ? null : Number(cell))) }
    : { tagged: cells.map((cell) => tag(cell, attach)) };
}

function decodeColumn(column: EncodedColumn, count: number, fetch?: Fetch): Cell[] {
  if (Array.isArray(column)) return column;
  if ('same' in column) return new Array<Cell>(count).fill(untag(column.same, fetch));
  return 'whole' in column
    ? column.whole.map((cell) => (cell === null ? null : BigInt(cell)))
    : column.tagged.map((cell) => untag(cell, fetch));
}

/** The rows must be of one width. */
export function encodeRows(rows: Cell[][], attach?: Attach): EncodedRows {
  const columns = (rows[0] ?? []).map((_, at) => encodeColumn(rows, at, attach));
  return { count: rows.length, columns };
}

export function decodeRows(encoded: unknown, fetch?: Fetch): Cell[][] {
  const { count, columns } = encoded as EncodedRows;
  const decoded = columns.map((column) => decodeColumn(column, count, fetch));
  const rows: Cell[][] = [];
  for (let index = 0; index < count; index++) {
    const row = new Array<Cell>(decoded.length);
    for (let at = 0; at < decoded.length; at++) row[at] = (decoded[at] as Cell[])[index] as Cell;
    rows.push(row);
  }
  return rows;
}
