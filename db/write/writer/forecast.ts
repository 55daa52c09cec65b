import type { Cell } from '../../base/values/types';
import type { ServerInfo } from '../../engine/contract/driver';
import type { Foresight } from '../../engine/contract/writes';
import type { Column } from '../../model/types/types';
import type { Batch, Row } from '../batch/batch';
import { mayHaveTriggers } from '../batch/graph';
import type { Draft } from '../draft/draft';

/** What a batch's rows will be once it is written. */
export interface Forecast {
  /** Whole rows, with nothing yet in the `open` places. */
  rows: Row[];
  /** The places of the columns that only the database can tell. */
  open: number[];
}

/** Fills one place of each row from one of the batch's columns. False if some cell is not certain. */
function fill(rows: Row[], position: number, batch: Batch, index: number, foresee: Foresight): boolean {
  let given: Cell = null;
  let stored: Cell | undefined = null;
  for (let at = 0; at < rows.length; at++) {
    const cell = (batch.rows[at] as Batch['rows'][number])[1][index] ?? null;
    if (cell !== given) stored = (given = cell) === null ? null : foresee(cell as Exclude<Cell, null>);
    if (stored === undefined) return false;
    (rows[at] as Row)[position] = stored;
  }
  return true;
}

/** What a new row gets in a column that is left out, where that is NULL or a plain constant. */
function defaultOf(column: Column, foresee: Foresight): Cell | undefined {
  if (column.autoIncrement) return undefined;
  if (column.default === null) return column.nullable ? null : undefined;
  const [, number, text] = /^(?:(-?\d+(?:\.\d+)?)|'([\w .:-]*)')$/.exec(column.default) ?? [];
  if (column.kind === 'integer')
    return number === undefined || number.includes('.') ? undefined : foresee(BigInt(number));
  const constant = column.kind === 'decimal' ? number : text;
  return constant === undefined ? undefined : foresee(constant);
}

/**
 * Works out the stored rows as far as the engine leaves no doubt about them, so that a long change need not read every
 * value back. The `before` of an update must be the whole row as it is now.
 */
export function forecastOf(draft: Draft, info: ServerInfo, batch: Batch): Forecast | null {
  const model = draft.catalog.model(batch.model);
  const { columns, transactional, key } = model;
  // An undo writes in a lenient mode.
  if (!draft.writes.foresee || draft.undoing || mayHaveTriggers(model) || !transactional) return null;
  const inserts = batch.operation === 'insert';
  const rows = batch.rows.map((row) => (inserts ? new Array<Cell>(columns.length) : row[0].slice()));
  const open: number[] = [];
  for (const [position, column] of columns.entries()) {
    const index = batch.columns.indexOf(column.name);
    const computed = column.generated !== undefined;
    // The journal has no use for what an update makes of a generated column.
    if (!inserts && index < 0 && !column.stampedOnUpdate && !(computed && key.includes(column.name))) continue;
    const foresee = computed ? null : draft.writes.foresee(column, info);
    if (foresee && index >= 0) {
      const replaced = !column.nullable && batch.rows.some((row) => row[1][index] == null);
      if (replaced || !fill(rows, position, batch, index, foresee)) open.push(position);
      continue;
    }
    const fallback = foresee && inserts ? defaultOf(column, foresee) : undefined;
    if (fallback === undefined) open.push(position);
    else for (const row of rows) row[position] = fallback;
  }
  return { rows, open };
}

/** `told` has the open columns of each row. */
export function completed({ rows, open }: Forecast, told: Cell[][]): Row[] {
  if (open.length === 0) return rows;
  return told.map((cells, index) => {
    const row = rows[index] as Row;
    for (let at = 0; at < open.length; at++) row[open[at] as number] = cells[at] ?? null;
    return row;
  });
}
