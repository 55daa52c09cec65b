import { RowsmithError } from '../../base/errors/errors';
import { toValue } from '../../base/values/convert';
import { quoted } from '../../base/values/input';
import type { Cell } from '../../base/values/types';
import type { Column, Model } from '../../model/types/types';
import {
  afterPicker,
  columnNames,
  hashedColumns,
  checksumOf,
  identical,
  idOf,
  picker,
  sameCell,
  sameCells,
  type Batch,
  type RecordedBatch,
  type Row,
} from '../batch/batch';
import { mayHaveTriggers } from '../batch/graph';
import { reachOf } from '../batch/own-rows';
import type { Draft } from '../draft/draft';

export interface Written {
  batch: Batch;
  /** Its rows, whole and in order, where they are known without another statement. */
  stored?: Row[];
  /** For a delete: the rows that its statements found. */
  matched?: number;
}

type Stored = Written & { stored: Row[] };

/** Whether we know to the letter what the column makes of a value. */
function isPredictable({ kind, type, generated, zoned, scale }: Column): boolean {
  const rounds = kind === 'float' && scale !== undefined;
  return (
    generated === undefined &&
    kind !== 'other' &&
    kind !== 'json' &&
    !rounds &&
    !(kind === 'time' && zoned) &&
    type !== ''
  );
}

const narrow = (cell: Cell) => (cell === null ? null : Math.fround(Number(cell)));
const sameSingle = (a: Cell, b: Cell) => sameCell(narrow(a), narrow(b));

/** The last guard of exactness: whatever the reason, a value that was not stored as given stops the change. */
function checkStored(draft: Draft, model: Model, { batch, stored }: Stored): void {
  const restoring = draft.undoing;
  // The plan has said that triggers may make something else of a new value.
  if (model.triggers.length > 0 && !restoring) return;
  for (const [index, name] of batch.afterColumns.entries()) {
    const position = model.columns.findIndex((column) => column.name === name);
    const column = model.columns[position] as Column;
    if (restoring ? column.generated !== undefined : !isPredictable(column)) continue;
    const wantedAt = (row: number) => batch.rows[row]?.[1][index] ?? null;
    const same = column.kind === 'float' && column.bits === 32 ? sameSingle : sameCell;
    const wrong = stored.findIndex((cells, row) => !same(wantedAt(row), cells[position] ?? null));
    if (wrong < 0) continue;
    // A stamp, or a version that each update raises, must not stand in the way of the rest.
    if (restoring && mayHaveTriggers(model) && (batch.operation === 'update' || column.kind === 'datetime')) {
      draft.warnings.add(`A trigger kept "${model.name}"."${name}" from getting its old value back.`);
      continue;
    }
    const [wanted, found] = [wantedAt(wrong), stored[wrong]?.[position] ?? null].map((cell) =>
      column.secret ? 'the value' : quoted(toValue(cell, column)),
    );
    throw new RowsmithError(
      'INVALID_VALUE',
      `"${model.name}"."${name}" would not keep ${wanted} as it is: the database made ${found} of it.`,
    );
  }
}

/** The columns that an update changed: its own, and those that the database or a trigger changed with them. */
function changedColumns(model: Model, batch: Batch, stored: Row[]): string[] {
  return model.columns
    .filter(({ name, stampedOnUpdate, generated }, position) => {
      if (batch.key.includes(name) || batch.afterColumns.includes(name)) return true;
      const old = batch.beforeColumns.indexOf(name);
      if (old < 0 || generated !== undefined || !(stampedOnUpdate || mayHaveTriggers(model))) return false;
      return batch.rows.some(([before], index) => !identical(before[old] ?? null, stored[index]?.[position] ?? null));
    })
    .map(({ name }) => name);
}

/**
 * Reads a written batch's rows. Gives the function that checks them, and makes the batch as the journal keeps it: with
 * what the database really stored, defaults and stamps included.
 */
export async function readBack(draft: Draft, { batch, stored }: Written): Promise<() => RecordedBatch> {
  const model = reachOf(draft.catalog.model(batch.model), batch);
  if (stored) return () => recorded(draft, model, { batch, stored });
  const keys = batch.operation === 'delete' ? [] : batch.rows.map(afterPicker(batch, batch.key));
  const found = await draft.read.byKey(model, batch.key, keys);
  const written = picker(columnNames(model), batch.afterColumns);
  const storedAs = (key: Cell[], index: number) => {
    const candidates = found.get(idOf(key)) ?? [];
    const holdsIt = (candidate: Row) => sameCells(written(candidate), batch.rows[index]?.[1] ?? []);
    const match = (candidates.length > 1 ? candidates.find(holdsIt) : undefined) ?? candidates[0];
    if (match) return match;
    throw new RowsmithError(
      'CONFLICT',
      `A row of "${model.name}" was not there after it was written. A trigger or a cascade may have moved it.`,
    );
  };
  return () => recorded(draft, model, { batch, stored: keys.map(storedAs) });
}

function recorded(draft: Draft, model: Model, written: Stored): RecordedBatch {
  const [batch, { stored }] = [{ ...written.batch, restores: undefined }, written];
  const [all, hashed] = [columnNames(model), hashedColumns(model, batch)];
  if (batch.operation === 'delete') return { ...batch, hashed, hashes: [] };
  checkStored(draft, model, written);

  const hashes = (hashed.length < all.length ? stored.map(picker(all, hashed)) : stored).map(checksumOf);
  if (batch.operation === 'insert')
    return { ...batch, afterColumns: all, rows: stored.map((row) => [[], row]), hashed, hashes };
  const columns = changedColumns(model, batch, stored);
  const [old, fresh] = [picker(batch.beforeColumns, columns), picker(all, columns)];
  const rows = batch.rows.map((row, index): Batch['rows'][number] => [old(row[0]), fresh(stored[index] ?? [])]);
  return { ...batch, beforeColumns: columns, afterColumns: columns, rows, hashed, hashes };
}
