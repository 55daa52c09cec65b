import type { Cell } from '../../base/values/types';
import type { ForeignKey, Model } from '../../model/types/types';
import { idOf, picker, sameCells, type Batch, type RowId } from '../batch/batch';
import { nullableColumns } from '../batch/graph';
import { ownRows } from '../batch/own-rows';
import { checksOf } from '../draft/constraints/checks';
import type { Draft } from '../draft/draft';

type Rows = Batch['rows'];

/** The columns of a foreign key that can be NULL for a moment, which no CHECK may care about. */
export async function blankableColumns(draft: Draft, model: Model, key: ForeignKey): Promise<string[]> {
  const nullable = nullableColumns(model, key.columns);
  const checks = nullable.length > 0 ? await checksOf(draft, model) : [];
  return nullable.filter((name) => !checks.some(({ columns }) => columns.includes(name)));
}

/** Which rows point, through `key`, at a parent that is not there yet. */
async function waitingOn(
  draft: Draft,
  model: Model,
  key: ForeignKey,
  { afterColumns, rows }: Batch,
): Promise<boolean[]> {
  const [parentOf, selfOf] = [picker(afterColumns, key.columns), picker(afterColumns, key.references)];
  const tuples = rows.map(([, after]) => parentOf(after));
  const present = new Set<RowId>();
  for await (const found of draft.read.stream(
    ownRows(draft.catalog.model(key.model)),
    key.references,
    tuples,
    key.references,
  ))
    for (const tuple of found) present.add(idOf(tuple));
  return rows.map(([, after], index) => {
    const tuple = tuples[index] ?? [];
    const pointsAtItself = key.model === model.name && sameCells(tuple, selfOf(after));
    return !tuple.includes(null) && !pointsAtItself && !present.has(idOf(tuple));
  });
}

/**
 * Sorts out rows whose parents are inserted later, as with self-references and cycles. Where the key can be NULL, the
 * row is `ready` without it and one of the `patches` sets it at the end. Any other row is `held` until its parent is in.
 */
export async function orderInserts(draft: Draft, model: Model, batch: Batch, later: Set<string>) {
  const given = (names: string[]) => names.every((name) => batch.afterColumns.includes(name));
  const keys = given(batch.key) ? model.foreignKeys.filter((key) => later.has(key.model) && given(key.columns)) : [];
  const held = new Set<Rows[number]>();
  const blanks = new Map<Rows[number], string[]>();
  for (const key of keys) {
    const waiting = await waitingOn(draft, model, key, batch);
    const nullable = waiting.includes(true) ? await blankableColumns(draft, model, key) : [];
    for (const row of batch.rows.filter((_row, index) => waiting[index])) {
      if (nullable.length === 0) held.add(row);
      else blanks.set(row, [...(blanks.get(row) ?? []), ...nullable]);
    }
  }

  const rows = batch.rows.filter((row) => !held.has(row));
  const ready = rows.map((row): Rows[number] => {
    const names = blanks.get(row);
    return names
      ? [[], row[1].map((cell, index): Cell => (names.includes(batch.afterColumns[index] ?? '') ? null : cell))]
      : row;
  });
  const columns = [...new Set([...blanks.values()].flat())];
  const [keyOf, valuesOf] = [picker(batch.afterColumns, batch.key), picker(batch.afterColumns, columns)];
  const patches = rows
    .filter((row) => blanks.has(row))
    .map(([, after]): Rows[number] => [keyOf(after), valuesOf(after)]);
  const patch: Batch = {
    ...batch,
    operation: 'update',
    beforeColumns: batch.key,
    afterColumns: columns,
    rows: patches,
    quiet: true,
  };
  return { ready, held: [...held], patch };
}
