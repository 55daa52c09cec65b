import type { ServerInfo } from '../dialects/driver';
import type { Foresight } from '../dialects/writes';
import type { Cell } from '../values/types';
import type { Batch, Row } from './batch';
import type { Draft } from './draft';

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

/**
 * Works out the stored rows as far as the engine leaves no doubt about them, so that a long change need not read every
 * value back. The `before` of an update must be the whole row as it is now.
 */
export function forecastOf(draft: Draft, info: ServerInfo, batch: Batch): Forecast | null {
  const { columns, triggers, transactional, key } = draft.catalog.model(batch.model);
  // An undo writes in a lenient mode.
  if (!draft.writes.foresee || draft.undoing || triggers.length > 0 || !transactional) return null;
  const inserts = batch.operation === 'insert';
  const rows = batch.rows.map((row) => (inserts ? new Array<Cell>(columns.length) : row[0].slice()));
  const open: number[] = [];
  for (const [position, column] of columns.entries()) {
    const index = batch.columns.indexOf(column.name);
    const computed = column.generated !== undefined;
    // The journal has no use for what an update makes of a generated column.
    if (!inserts && index < 0 && !column.stampedOnUpdate && !(computed && key.includes(column.name))) continue;
    const filled = computed || index < 0 || (!column.nullable && batch.rows.some((row) => row[1][index] == null));
    const foresee = filled ? null : draft.writes.foresee(column, info);
    if (!foresee || !fill(rows, position, batch, index, foresee)) open.push(position);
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
