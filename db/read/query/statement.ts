import { EMPTY, fingerprint, identifier, raw, sql, type Sql } from '../../base/sql/fragment';
import { parenthesised, wrapped } from '../../base/sql/layout';
import { showsTruth } from './cast-tests';
import type { Query } from './compile';
import type { Output } from './outputs';
import { and, clause, TRUE, type Predicate } from './predicate';
import type { Term } from './scope';

/** Which stretch of the result to read. */
export interface Slice {
  /** Keeps the rows beyond a cursor. */
  seek?: Predicate;
  /** In the opposite order. */
  reversed?: boolean;
  limit?: number;
  offset?: number;
}

/** A select list: the outputs first, then whatever else is needed of each row. Rows are read by position. */
export class SelectList {
  readonly items: Sql[] = [];
  private readonly positions = new Map<string, number>();

  /** `shorten` may select something else in an output's place. */
  constructor(query: Query, shorten?: (output: Output) => Sql | null) {
    for (const output of query.outputs) {
      const other = shorten?.(output);
      const value = query.grouping || query.distinct ? comparable(query, output) : output.sql;
      if (!other) this.positions.set(fingerprint(output.sql), this.items.length);
      const named = value === output.sql && output.name === output.column?.name;
      this.items.push(other ?? (named ? value : sql`${value} AS ${identifier(output.name)}`));
    }
  }

  /** Adds it, unless it is there already. */
  positionOf(value: Sql): number {
    const key = fingerprint(value);
    const position = this.positions.get(key) ?? this.items.push(value) - 1;
    this.positions.set(key, position);
    return position;
  }
}

function comparable({ scope, grouping, distinct }: Query, term: Term): Sql {
  // Timestamps that all show as true are one group.
  if ((grouping || distinct) && showsTruth(term)) return sql`CASE WHEN ${term.sql} IS NOT NULL THEN 1 END`;
  return scope.context.dialect.comparable(term);
}

function body(query: Query, items: Sql[], seek = TRUE): Sql {
  const { grouping } = query;
  const groups = grouping ? [...grouping.keys, ...grouping.dependents].map((term) => comparable(query, term)) : [];
  const select = sql`SELECT ${raw(query.distinct ? 'DISTINCT ' : '')}${wrapped(items)}\nFROM ${query.from}`;
  const groupBy = groups.length > 0 ? sql`\nGROUP BY ${wrapped(groups)}` : EMPTY;
  return sql`${select}${clause('WHERE', and(query.where, seek))}${groupBy}${clause('HAVING', grouping?.having ?? TRUE)}`;
}

function window({ scope }: Query, { limit, offset }: Slice): Sql {
  if (limit === undefined && !offset) return EMPTY;
  return sql`\nLIMIT ${raw(limit ?? scope.context.dialect.noLimit)}${offset ? sql` OFFSET ${raw(offset)}` : EMPTY}`;
}

/** The statement for a slice of the result. By default: all that the document asks for. */
export function selectSql(query: Query, slice: Slice = query, list = new SelectList(query)): Sql {
  const keys = query.ordering.keys.map((key) => {
    return sql`${comparable(query, key)}${raw(key.descending === Boolean(slice.reversed) ? '' : ' DESC')}`;
  });
  const orderBy = keys.length > 0 ? sql`\nORDER BY ${wrapped(keys)}` : EMPTY;
  return sql`${body(query, list.items, slice.seek)}${orderBy}${window(query, slice)}`;
}

/** Counts the result's rows, and stops at `atMost`. */
export function countSql(query: Query, atMost?: number): Sql {
  const limit = atMost === undefined ? query.limit : Math.min(atMost, query.limit ?? atMost);
  const plain = !query.grouping && !query.distinct;
  if (plain && limit === undefined && !query.offset) return body(query, [sql`COUNT(*)`]);
  const items = plain
    ? [sql`1`]
    : query.outputs.map((output, index) => sql`${comparable(query, output)} AS ${identifier(`c${index}`)}`);
  return sql`SELECT COUNT(*) FROM ${parenthesised(sql`${body(query, items)}${window(query, { limit, offset: query.offset })}`)} AS counted`;
}
