import { raw, sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { operandOf } from '../../engine/contract/dialect';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { isNull } from './comparisons';
import type { Query } from './compile';
import { decodeCursor, encodeCursor, type Cursor } from './cursor';
import { bindCell } from './matching';
import type { SortKey } from './ordering';
import { and, FALSE, or, type Predicate } from './predicate';
import { countSql, selectSql, type SelectList, type Slice } from './statement';

export interface PageRequest {
  size: number;
  cursor?: string;
  last?: boolean;
}

const START: Cursor = { backwards: false, distance: 0, fromEnd: false };

const isWindowed = ({ limit, offset }: Query) => limit !== undefined || Boolean(offset);

/** Whether a page can be found by the values of the row before it, without reading the rows on the way. */
function canSeek(query: Query): boolean {
  const { dialect } = query.scope.context;
  // A cursor shows its values to anyone who has the URL.
  const usable = ({ type }: SortKey) => !type.secret && (dialect.sortsWholeValues || !type.large);
  return (
    query.ordering.total &&
    !query.grouping &&
    !query.distinct &&
    !isWindowed(query) &&
    query.ordering.keys.every(usable)
  );
}

function seekValue({ scope: { context } }: Query, key: SortKey): Sql {
  return context.dialect.rank(key) ?? context.dialect.comparable(key);
}

/** The rows that come after `values`, in a form that an index on the first key can serve. */
function beyond(query: Query, values: Cell[], backwards: boolean): Predicate {
  const { dialect } = query.scope.context;
  return query.ordering.keys.reduceRight((rest: Predicate, key, index) => {
    const [term, value = null] = [{ sql: seekValue(query, key) }, values[index]];
    const rising = key.descending === backwards;
    const nullsAhead = rising !== dialect.nullsFirst;
    if (value === null)
      return or(rest === FALSE ? FALSE : and(isNull(term), rest), nullsAhead ? FALSE : isNull(term, false));

    const compared = (operator: string) => ({
      sql: sql`${term.sql} ${raw(operator)} ${operandOf(key, bindCell(value, key.type, dialect), dialect)}`,
    });
    const past = compared(rising ? '>' : '<');
    const ahead = rest === FALSE ? past : and(compared(rising ? '>=' : '<='), or(past, rest));
    return or(ahead, nullsAhead && key.nullable ? isNull(term) : FALSE);
  }, FALSE);
}

async function locate(database: Database, query: Query, request: PageRequest, options: RunOptions): Promise<Cursor> {
  if (request.cursor !== undefined) return decodeCursor(query, request.cursor);
  if (!request.last || query.random) return START;
  if (query.ordering.total && !isWindowed(query)) return { backwards: true, distance: 0, fromEnd: true };
  // With no order to run backwards, only a count finds the end.
  const { rows } = await database.run(countSql(query), options);
  return { ...START, distance: Math.max(0, Number(rows[0]?.[0]) - request.size) };
}

interface PagePlan {
  cursor: Cursor;
  slice: Slice & { limit: number };
  /** Whether more rows lie ahead, where that is known without reading one more. */
  more?: boolean;
}

export async function planPage(
  database: Database,
  query: Query,
  request: PageRequest,
  options: RunOptions = {},
): Promise<PagePlan> {
  const cursor = await locate(database, query, request, options);
  const { backwards, distance, fromEnd, values } = cursor;
  if (values && canSeek(query)) {
    return { cursor, slice: { seek: beyond(query, values, backwards), reversed: backwards, limit: request.size } };
  }
  const base = query.offset ?? 0;
  if (backwards !== fromEnd) {
    const limit = Math.min(request.size, distance);
    return { cursor, slice: { reversed: fromEnd, limit, offset: base + distance - limit }, more: distance > limit };
  }
  const left = Math.max(0, (query.limit ?? Infinity) - distance);
  const slice = { reversed: fromEnd, limit: Math.min(request.size, left), offset: base + distance };
  return { cursor, slice, more: left <= request.size || query.random ? false : undefined };
}

/** One page of rows, as `list` selects them, with the cursors of its neighbours. */
export async function readPage(
  database: Database,
  query: Query,
  list: SelectList,
  request: PageRequest,
  options: RunOptions = {},
) {
  const { cursor, slice, more: known } = await planPage(database, query, request, options);
  const positions = canSeek(query) ? query.ordering.keys.map((key) => list.positionOf(seekValue(query, key))) : null;
  const limit = slice.limit + (known === undefined ? 1 : 0);
  const { rows: found } = await database.run(selectSql(query, { ...slice, limit }, list), options);
  const rows = found.slice(0, slice.limit);
  if (slice.reversed) rows.reverse();

  const { backwards, fromEnd } = cursor;
  const neighbour = (towardsStart: boolean) => {
    const row = towardsStart ? rows[0] : rows.at(-1);
    const travelled = towardsStart === backwards ? rows.length : 0;
    const distance = Math.max(0, cursor.distance + (backwards === fromEnd ? travelled : -travelled));
    const values = row && positions?.map((position) => row[position] ?? null);
    return encodeCursor(query, { backwards: towardsStart, distance, fromEnd, values });
  };
  const ahead = (known ?? found.length > slice.limit) ? neighbour(backwards) : null;
  const atEdge = cursor.distance === 0 && !cursor.values && backwards === fromEnd;
  const behind = atEdge ? null : neighbour(!backwards);
  return { rows, next: backwards ? behind : ahead, previous: backwards ? ahead : behind };
}
