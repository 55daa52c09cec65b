import { bind, EMPTY, identifier, join, sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { nearColumns } from '../../model/catalog/hops';
import { tableName } from '../../model/types/lookup';
import type { Hop, Model } from '../../model/types/types';
import { matchingSql, tupleBatches } from '../../read/query/matching';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { afterPicker, idOf, picker, sameCells, type Batch, type RowId } from '../batch/batch';
import type { DraftBase } from './boundary';

/** Distinct tuples with no NULL in them. */
export class Tuples {
  private readonly found = new Map<RowId, Cell[]>();

  add(tuple: Cell[]): void {
    if (!tuple.includes(null)) this.found.set(idOf(tuple), tuple);
  }

  list(): Cell[][] {
    return [...this.found.values()];
  }
}

/** The columns of a hop's far model that say whose row it is. */
export const farColumns = ({ to, morph }: Hop) => (morph?.side === 'to' ? [...to, morph.column] : to);

/**
 * For the rows of a batch that are inserted, deleted, or changed in `watched`: what they hold in `wanted`, before and
 * after. Null watches every column.
 */
export async function changedTuples(
  draft: DraftBase,
  model: Model,
  batch: Batch,
  watched: string[] | null,
  wanted: string[],
): Promise<Cell[][]> {
  if (batch.operation === 'delete')
    return batch.rows.map(([before]) => before).map(picker(batch.beforeColumns, wanted));
  if (batch.operation === 'insert') return batch.rows.map(afterPicker(batch, wanted));
  const written = batch.afterColumns.filter((name) => watched?.includes(name) ?? true);
  const [old, fresh] = [picker(batch.beforeColumns, written), afterPicker(batch, written)];
  let rows = batch.rows.filter((row) => !sameCells(old(row[0]), fresh(row)));
  let { beforeColumns } = batch;
  // An undo knows only the columns that it writes.
  if (rows.length > 0 && !wanted.every((name) => beforeColumns.includes(name))) {
    const keyOf = picker(beforeColumns, batch.key);
    const real = await draft.read.byKey(
      model,
      batch.key,
      rows.map(([before]) => keyOf(before)),
    );
    rows = rows.map(([before, after]) => [
      [...before, ...(real.get(idOf(keyOf(before)))?.[0] ?? model.columns.map(() => null))],
      after,
    ]);
    beforeColumns = [...beforeColumns, ...model.columns.map(({ name }) => name)];
  }
  const [before, after] = [picker(beforeColumns, wanted), afterPicker({ ...batch, beforeColumns }, wanted)];
  return rows.flatMap((row) => [before(row[0]), after(row)]);
}

/** Drops the type from values of `farColumns`, and with it the rows that belong to another model. */
export function ownedBy({ to, morph }: Hop, tuples: Cell[][]): Cell[][] {
  if (morph?.side !== 'to') return tuples;
  return tuples.filter((tuple) => String(tuple[to.length]) === morph.type).map((tuple) => tuple.slice(0, to.length));
}

/**
 * Walks back along `hops` from rows of the last, given by their `to` values, to the `to` values of the first. Trashed
 * rows are passed through too: a parent too many costs only a look.
 */
export async function walkBack(draft: DraftBase, hops: Hop[], tuples: Cell[][]): Promise<Cell[][]> {
  const [hop, previous] = [hops.at(-1), hops.at(-2)];
  if (!hop || !previous || tuples.length === 0) return tuples;
  const model = draft.catalog.model(previous.model);
  const terms = hop.from.map((name) => columnTerm(sourceOf(model), name, false));
  const typed =
    nearColumns(hop).length > hop.from.length && hop.morph
      ? sql` AND ${identifier(hop.morph.column)} = ${bind(hop.morph.type)}`
      : EMPTY;
  const select = sql`SELECT DISTINCT ${join(farColumns(previous).map((name) => identifier(name)))} FROM ${tableName(model)}`;
  let found: Cell[][] = [];
  for (const batch of tupleBatches(tuples, draft.dialect)) {
    found = found.concat(
      (await draft.session.run(sql`${select} WHERE ${matchingSql(terms, batch, draft.dialect)}${typed}`)).rows,
    );
  }
  return walkBack(draft, hops.slice(0, -1), ownedBy(previous, found));
}
