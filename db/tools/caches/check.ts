import { parseJson, stringifyJson } from '../../base/errors/json';
import { toValue } from '../../base/values/convert';
import type { RowKey } from '../../base/values/grid-types';
import type { Cell, Value } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toShown } from '../../model/casts/read';
import { nearColumns } from '../../model/catalog/hops';
import { realColumn } from '../../model/types/lookup';
import type { Cache } from '../../model/types/types';
import { labelFrom } from '../../read/browse/labels';
import { rowKey } from '../../read/browse/links';
import { relatedConditions } from '../../read/browse/record';
import { countWhere } from '../../read/query/filter';
import { contextOf } from '../../read/query/run';
import { picker } from '../../write/batch/batch';
import { CacheQuery } from '../../write/behaviours/true-values';
import { driftSql, parentFilter } from './drift';

const SAMPLES = 100;

export interface DriftedRow {
  key: RowKey;
  label: string | null;
  stored: Value;
  actual: Value;
  /** Finds the children that count. `conditions` is JSON text. */
  children: { model: string; conditions: string } | null;
}

export interface CacheCheck {
  /** The rows that were looked at. */
  checked: number;
  drifted: number;
  /** The first of the drifted rows. */
  rows: DriftedRow[];
}

function describeRow(query: CacheQuery, columns: string[], row: Cell[]): DriftedRow {
  const { model, hops, cache, column, context } = query;
  const values = new Map(columns.map((name, index) => [name, toValue(row[index] ?? null, realColumn(model, name))]));
  const related = relatedConditions(
    context.catalog,
    hops.map((hop) => ({ ...hop, withTrashed: cache.withTrashed || hop.withTrashed })) as typeof hops,
    values,
  );
  const counting = cache.where === '{}' ? related : { __and: [related, parseJson(cache.where)] };
  const conditions = stringifyJson({ ...counting, ...(cache.withTrashed && { __trashed: 'with' }) });
  return {
    key: rowKey(model, model.key, picker(columns, model.key)(row)),
    label: labelFrom(model, picker(columns, model.label)(row)),
    stored: toShown(row.at(-2) ?? null, column),
    actual: toShown(row.at(-1) ?? null, column),
    children: related && { model: hops.at(-1)?.model ?? '', conditions },
  };
}

/** Compares a cache with its children, in the database. It writes nothing. `conditions` limits the parents. */
export async function checkCache(
  database: Database,
  cache: Cache,
  options: RunOptions & { conditions?: string } = {},
): Promise<CacheCheck> {
  const context = await contextOf(database);
  const query = new CacheQuery(cache, context);
  const { model, hops } = query;
  const where = parentFilter(query, context, options.conditions ?? '');
  const label = model.label.filter((name) => !realColumn(model, name).secret);
  const columns = [...new Set([...model.key, ...label, ...nearColumns(hops[0])])];

  return database.read(async (session) => {
    const found: CacheCheck = { checked: await countWhere(session, model, where), drifted: 0, rows: [] };
    for await (const { rows } of session.stream(await driftSql(session, query, where, columns))) {
      found.drifted += rows.length;
      found.rows.push(...rows.slice(0, SAMPLES - found.rows.length).map((row) => describeRow(query, columns, row)));
    }
    return found;
  }, options);
}
