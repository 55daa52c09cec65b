import { messageOf, RowsmithError } from '../../base/errors/errors';
import { parseJson } from '../../base/errors/json';
import { identifier, join, sql, type Sql } from '../../base/sql/fragment';
import { parseFilter } from '../../base/syntax/parse-conditions';
import { realColumn } from '../../model/types/lookup';
import type { Cache, Column, Model, Relation } from '../../model/types/types';
import { compileCondition, joinHops } from '../../read/query/conditions';
import { and, clause, TRUE, type Predicate } from '../../read/query/predicate';
import { columnTerm, Scope, sourceOf, tableSql, type Context, type Source, type Term } from '../../read/query/scope';

/** Where a column has no declared scale and holds floats, this many places count. */
const FLOAT_SCALE = 6;

export const cacheName = ({ model, column }: Cache) => `${model}.${column}`;

/** A cache with its names looked up. */
export class CacheQuery {
  readonly model: Model;
  readonly column: Column;
  readonly hops: Relation['hops'];
  /** The places that count when the stored and the true value are compared, or null for all of them. */
  readonly scale: number | null;
  /** The two may differ by this much: more than 0 only where numbers are kept as floats. */
  readonly tolerance: number;
  readonly context: Context;

  constructor(
    readonly cache: Cache,
    context: Context,
  ) {
    this.context = { ...context, ignoreAccess: true, strict: true, params: new Map() };
    this.model = context.catalog.model(cache.model);
    this.column = realColumn(this.model, cache.column);
    this.hops = context.catalog
      .follow(this.model, cache.relation)
      .relations.flatMap(({ hops }) => hops) as Relation['hops'];
    const inexact = this.column.kind === 'float' || (context.dialect.looseTypes && this.column.kind === 'decimal');
    this.scale = this.column.kind === 'integer' ? 0 : (this.column.scale ?? (inexact ? FLOAT_SCALE : null));
    this.tolerance = inexact ? 0.5 * 10 ** -(this.scale ?? 0) : 0;
  }

  /** The children's columns that the value depends on, or null when that cannot be told. */
  watched(): string[] | null {
    const { scope, wanted, summed } = this.children(tableSql);
    const { columns } = scope.subject.model;
    const names = [...wanted.sql.parts, ...(summed?.sql.parts ?? [])].flatMap((part) =>
      typeof part === 'object' && 'identifier' in part ? [part.identifier] : [],
    );
    const used = columns.filter(({ name }) => names.includes(name));
    const opaque =
      /"(?:__whereRaw|__scopes|raw)"/.test(this.cache.where) || used.some(({ generated }) => generated !== undefined);
    return opaque ? null : used.map(({ name }) => name);
  }

  /**
   * One row for each parent that has children: the values by which they point at it, as `k0`, `k1`…, then the true
   * value, as `total`. `narrow` limits it to some parents.
   */
  select(narrow: ((anchors: Term[]) => Predicate) | null, table: (source: Source) => Sql = tableSql): Sql {
    const { dialect } = this.context;
    // For all parents, one pass over the table beats a walk along the foreign key, unless that index holds all that is needed.
    const { softDelete } = this.context.catalog.model(this.hops[0].model);
    const needsRows =
      this.cache.sum !== null || this.cache.where !== '{}' || (softDelete !== null && !this.cache.withTrashed);
    const scans = !narrow && needsRows && this.hops.length === 1;
    const { first, from, visible, wanted, summed } = this.children(
      scans ? (source) => sql`${tableSql(source)}${dialect.fullScan}` : table,
    );

    const anchors = this.hops[0].to.map((name) => columnTerm(first, name));
    const sum = summed && sql`COALESCE(SUM(${summed.sql}), 0)`;
    const exact = this.scale === null || summed?.type.kind === 'integer';
    const total = sum ? (exact ? sum : dialect.round(sum, this.scale)) : sql`COUNT(*)`;
    const keys = anchors.map((anchor, index) => sql`${anchor.sql} AS ${identifier(`k${index}`)}`);
    const where = clause('WHERE', and(narrow?.(anchors) ?? TRUE, visible, wanted));
    return sql`SELECT ${join(keys)}, ${total} AS total\nFROM ${from}${where}\nGROUP BY ${join(anchors.map((anchor) => anchor.sql))}${dialect.unsorted}`;
  }

  private children(table: (source: Source) => Sql) {
    const { where, withTrashed, sum } = this.cache;
    try {
      const hops = this.hops.map((hop) => ({ ...hop, withTrashed: withTrashed || hop.withTrashed }));
      const joined = joinHops(
        hops,
        new Scope(this.context, sourceOf(this.model)),
        withTrashed ? 'with' : undefined,
        [],
        table,
      );
      const wanted = compileCondition(parseFilter(parseJson(where), ['where']).condition, joined.scope) ?? TRUE;
      return { ...joined, wanted, summed: sum === null ? null : joined.scope.own(sum) };
    } catch (cause) {
      throw new RowsmithError(
        'INVALID_CONFIG',
        `The cache ${cacheName(this.cache)} cannot be worked out. ${messageOf(cause)}`,
        { cause },
      );
    }
  }
}
