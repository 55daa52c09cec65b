import { messageOf, RowsmithError } from '../../base/errors/errors';
import { sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import { matchingSql, matchKey, tupleBatches } from '../../read/query/matching';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { columnNames, picker, sameCell, type Row } from '../batch/batch';
import { fitValue } from '../batch/fit';
import type { Cause } from '../batch/types';
import type { DraftBase } from '../draft/boundary';
import { cacheName, type CacheQuery } from './true-values';

function asStored(draft: DraftBase, { column, cache }: CacheQuery, total: Cell): Cell {
  if (column.kind === 'float') return column.bits === 32 ? Math.fround(Number(total)) : Number(total);
  try {
    return fitValue(toValue(total), column, draft);
  } catch (cause) {
    throw new RowsmithError(
      'INVALID_VALUE',
      `The cache ${cacheName(cache)} cannot hold its true value. ${messageOf(cause)}`,
      { cause },
    );
  }
}

function agrees({ tolerance, column }: CacheQuery, stored: Cell, total: Cell): boolean {
  if (stored === null) return false;
  if (tolerance > 0)
    return (
      Math.abs(Number(stored) - Number(total)) < tolerance + (column.bits === 32 ? Math.abs(Number(total)) * 1e-7 : 0)
    );
  const trimmed = (cell: Cell) =>
    String(cell)
      .replace(/(\.\d*?)0+$/, '$1')
      .replace(/\.$/, '');
  return sameCell(stored, total) || trimmed(stored) === trimmed(total);
}

/** The true value for each of these whole rows. In a plan, as it would be after the stages so far. */
async function trueValues(draft: DraftBase, query: CacheQuery, parents: Row[]): Promise<Cell[]> {
  const [{ model: child, from, to }] = query.hops;
  const tuples = parents.map(picker(columnNames(query.model), from));
  const types = to.map((name) => columnTerm(sourceOf(draft.catalog.model(child)), name));
  const totals = new Map<string, Cell>();
  for (const batch of tupleBatches(tuples, draft.dialect)) {
    const statement = query.select(
      (anchors) => ({ sql: matchingSql(anchors, batch, draft.dialect) }),
      (source) => draft.read.table(source),
    );
    for (const row of (await draft.session.run(sql`${statement}${draft.session.latest}`)).rows)
      totals.set(matchKey(row.slice(0, -1), types), row.at(-1) ?? 0n);
  }
  return tuples.map((tuple) => totals.get(matchKey(tuple, types)) ?? 0n);
}

/**
 * Gives some of one model's caches their true values, in rows that have been read, and so locked. Only what is wrong is
 * written, and `updated_at` is left alone.
 */
export async function refreshCaches(
  draft: DraftBase,
  queries: CacheQuery[],
  parents: Row[],
  cause: Cause,
): Promise<void> {
  const [first] = queries;
  if (!first || parents.length === 0) return;
  const totals: Cell[][] = [];
  for (const query of queries) totals.push(await trueValues(draft, query, parents));

  const storedOf = picker(
    columnNames(first.model),
    queries.map(({ column }) => column.name),
  );
  const groups = new Map<string, { columns: string[]; changes: [Row, Cell[]][] }>();
  parents.forEach((row, index) => {
    const stored = storedOf(row);
    const wrong = queries.flatMap((query, at) => {
      const total = totals[at]?.[index] ?? 0n;
      return agrees(query, stored[at] ?? null, total)
        ? []
        : [[query.column.name, asStored(draft, query, total)] as const];
    });
    const columns = wrong.map(([name]) => name);
    const group = groups.get(columns.join('\0')) ?? { columns, changes: [] };
    if (wrong.length > 0) groups.set(columns.join('\0'), group);
    group.changes.push([row, wrong.map(([, cell]) => cell)]);
  });
  for (const { columns, changes } of groups.values())
    await draft.update(first.model, columns, changes, { cause, quiet: true });
}
