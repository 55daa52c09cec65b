import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { hashCells } from './hash';
import { decodeRows, encodeRows, type Attach, type EncodedRows, type Fetch } from './row-codec';
import type { Cause, Operation } from './types';
import type { UndoNotes } from './undo-notes';

/** A whole row, in the order of its model's columns. */
export type Row = Cell[];

/** What is known of a batch without reading its rows. */
export interface BatchHead {
  model: string;
  operation: Operation;
  cause: Cause;
  /** Batches are written in the order of their ranks, and undone in the opposite one. */
  rank: number;
  /** The columns that find a row. In a table without a key they may find several. */
  key: string[];
  /** The columns of each row's `before`. */
  beforeColumns: string[];
  /** The columns of each row's `after`. */
  afterColumns: string[];
  /** Nothing is stamped, by us or by the database. */
  quiet?: boolean;
  /** An update that moves rows to the trash, and so counts as a delete. */
  trashes?: boolean;
  /** Its rows are in the table itself, and not in one that inherits from it. */
  only?: boolean;
  /** In the library: Sequelize has written it, and only what follows from it is ours to write. */
  alreadyWritten?: boolean;
}

/** Rows of one model that one operation is applied to. An insert's `before` is empty, and so is a delete's `after`. */
export interface Batch extends BatchHead {
  rows: [before: Cell[], after: Cell[]][];
  /** What an undo needs to know of the old rows besides their values. */
  notes?: UndoNotes;
  /** In an undo: the notes of the batch that it takes back. */
  restores?: UndoNotes;
}

/** A batch as the database really wrote it. */
export interface RecordedBatch extends Batch {
  /** The columns that `hashes` covers. */
  hashed: string[];
  /** For each row, the hash of all of it as the change left it. Empty for a delete. */
  hashes: number[];
}

export const columnNames = (model: Model) => model.columns.map(({ name }) => name);

/** Gives the function that takes the cells of `wanted` from a row whose columns are `names`. */
export function picker(names: string[], wanted: string[]): (row: Cell[]) => Cell[] {
  const positions = wanted.map((name) => names.indexOf(name));
  return (row) => {
    const cells = new Array<Cell>(positions.length);
    for (let at = 0; at < positions.length; at++) cells[at] = row[positions[at] as number] ?? null;
    return cells;
  };
}

/** Gives the function that tells what a batch's row holds in `wanted` once it is written. */
export function afterPicker(
  { beforeColumns, afterColumns }: BatchHead,
  wanted: string[],
): (row: Batch['rows'][number]) => Cell[] {
  const places = wanted.map((name) =>
    afterColumns.includes(name)
      ? ({ side: 1, position: afterColumns.indexOf(name) } as const)
      : ({ side: 0, position: beforeColumns.indexOf(name) } as const),
  );
  return (row) => places.map(({ side, position }) => row[side][position] ?? null);
}

const isNumeric = (cell: Cell) => typeof cell === 'number' || typeof cell === 'bigint';

/** Equal as values: an integer is the same whether it came as a number or a bigint. */
export function sameCell(a: Cell, b: Cell): boolean {
  if (typeof a === 'string') return a === b;
  if (typeof a === typeof b || a === null || b === null) return identical(a, b);
  return (
    isNumeric(a) &&
    isNumeric(b) &&
    Number(a) === Number(b) &&
    (Number.isSafeInteger(Number(a)) || String(a) === String(b))
  );
}

/** Equal in storage too. */
export function identical(a: Cell, b: Cell): boolean {
  return typeof a === 'object' && a !== null && b instanceof Uint8Array ? Buffer.compare(a, b) === 0 : Object.is(a, b);
}

export function sameCells(a: Cell[], b: Cell[]): boolean {
  for (let at = 0; at < a.length; at++) if (!sameCell(a[at] as Cell, b[at] ?? null)) return false;
  return true;
}

/** Whether a row holds something other than `cells` at `positions`. */
export function differsAt(row: Row, positions: number[], cells: Cell[]): boolean {
  for (let at = 0; at < positions.length; at++)
    if (!sameCell(row[positions[at] as number] ?? null, cells[at] ?? null)) return true;
  return false;
}

export type RowId = string | number | boolean | null;

/** Stands for a key in a set or a map. A lone integer stays a number, which takes far less memory than text. */
export function idOf(key: Cell[]): RowId {
  return key.length === 1 ? toValue(key[0] ?? null) : JSON.stringify(key.map((cell) => toValue(cell)));
}

/** Cuts a list into pieces of at most `count` items and about `bytes` bytes. */
export function* pieces<Item>(
  items: Item[],
  count: number,
  bytes: number,
  size: (item: Item) => number,
): Generator<Item[]> {
  let [start, used] = [0, 0];
  for (let index = 0; index < items.length; index++) {
    const more = size(items[index] as Item);
    if (index > start && (index - start >= count || used + more > bytes)) {
      yield items.slice(start, index);
      [start, used] = [index, 0];
    }
    used += more;
  }
  if (start < items.length) yield items.slice(start);
}

/** The journal's files have the two lists of columns under these names. */
type StoredBatch = Omit<BatchHead, 'beforeColumns' | 'afterColumns'> &
  Record<'known' | 'columns', string[]> &
  Record<'before' | 'after', EncodedRows>;

export function encodeBatch({ rows, beforeColumns, afterColumns, ...head }: Batch, attach: Attach): string {
  const [before, after] = ([0, 1] as const).map((side) =>
    encodeRows(
      rows.map((row) => row[side]),
      attach,
    ),
  );
  return JSON.stringify({ ...head, known: beforeColumns, columns: afterColumns, before, after });
}

export function decodeBatch(text: string, fetch: Fetch): Batch {
  const { before, after, known, columns, ...head } = JSON.parse(text) as StoredBatch;
  const afters = decodeRows(after, fetch);
  const rows = decodeRows(before, fetch).map((row, index): Batch['rows'][number] => [row, afters[index] as Cell[]]);
  return { ...head, beforeColumns: known, afterColumns: columns, rows };
}

export function hashRow(cells: Cell[]): string {
  const { high, low } = hashCells(cells);
  return `${(high >>> 0).toString(32)}.${(low >>> 0).toString(32)}`;
}

/** For telling whether one row has changed: the 53 bits that a number holds. The journal holds these too. */
export function checksumOf(cells: Cell[]): number {
  const { high, low } = hashCells(cells);
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * The columns that say whether a batch's row has changed. A generated one follows from the others, or from the clock,
 * and a cache from other rows, unless it is what the batch set out to write.
 */
export function hashedColumns({ columns, caches }: Model, batch: BatchHead): string[] {
  const written = batch.operation === 'update' ? batch.afterColumns : [];
  const follows = (name: string) => caches.some(({ column }) => column === name) && !written.includes(name);
  return columns.filter(({ name, generated }) => generated === undefined && !follows(name)).map(({ name }) => name);
}

/** Joins neighbours that write the same columns, so that they share a statement and keep their order. */
export function* byColumns<Item>(items: { columns: string[]; item: Item }[]): Generator<[string[], Item[]]> {
  let run: [string[], Item[]] | undefined;
  for (const { columns, item } of items) {
    if (run && run[0].join('\0') !== columns.join('\0')) yield run;
    if (run?.[0].join('\0') !== columns.join('\0')) run = [columns, []];
    run[1].push(item);
  }
  if (run) yield run;
}
