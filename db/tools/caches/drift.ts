import { identifier, join, raw, sql, type Sql } from '../../base/sql/fragment';
import { readConditions } from '../../base/syntax/parse';
import { parseFilter } from '../../base/syntax/parse-conditions';
import type { Session } from '../../engine/contract/session';
import { tableName } from '../../model/types/lookup';
import { compileCondition, visibility } from '../../read/query/conditions';
import { and, clause, TRUE, type Predicate } from '../../read/query/predicate';
import { Scope, sourceOf, type Context } from '../../read/query/scope';
import type { CacheQuery } from '../../write/behaviours/true-values';

/** Looking a child up by its parent costs about this many times what passing it in a scan does. */
const LOOKUP_COST = 8;

/** The parents that a condition document means. Trashed ones count unless it says otherwise: a restore would show their drift. */
export function parentFilter(query: CacheQuery, context: Context, conditions: string): Predicate {
  const { condition, trashed = 'with' } = parseFilter(readConditions(conditions), []);
  const scope = new Scope({ ...context, strict: true }, sourceOf(query.model));
  return and(compileCondition(condition, scope) ?? TRUE, visibility(scope, trashed, []));
}

/** Whether so few parents are meant that looking up their children beats a scan of all children. */
async function areFew(session: Session, { model, hops, context }: CacheQuery, where: Predicate): Promise<boolean> {
  const children = context.catalog.model(hops[0].model).estimate ?? 0;
  // With no condition, few parents can still own few of the children, if those have other owners too.
  if (where === TRUE) return hops[0].morph !== undefined && (model.estimate ?? Infinity) * LOOKUP_COST < children;
  const limit = Math.max(100, Math.ceil((model.estimate ?? 0) / LOOKUP_COST));
  const { rows } = await session.run(
    sql`SELECT COUNT(*) FROM (SELECT 1 FROM ${tableName(model)}${clause('WHERE', where)} LIMIT ${raw(limit + 1)}) AS meant`,
  );
  return Number(rows[0]?.[0]) <= limit;
}

/** The parents whose stored value is wrong: their `columns`, then the stored value, then the true one. */
export async function driftSql(session: Session, query: CacheQuery, where: Predicate, columns: string[]): Promise<Sql> {
  const { model, column, hops, tolerance } = query;
  const own = (name: string) => identifier(model.table, name);
  const meant = sql`SELECT ${join(hops[0].from.map(own))} FROM ${tableName(model)}${clause('WHERE', where)}`;
  const few = await areFew(session, query, where);
  const totals = query.select(
    few ? (anchors) => ({ sql: sql`(${join(anchors.map((anchor) => anchor.sql))}) IN (${meant})` }) : null,
  );

  const [stored, total] = [own(column.name), sql`COALESCE(true_values.total, 0)`];
  const slack = column.bits === 32 && tolerance > 0 ? sql` + ABS(${total}) * 1e-7` : raw('');
  const differs =
    tolerance > 0 ? sql`ABS(${stored} - ${total}) >= ${raw(tolerance)}${slack}` : sql`${stored} <> ${total}`;
  const on = hops[0].from.map((name, index) => sql`true_values.${identifier(`k${index}`)} = ${own(name)}`);
  // The condition is applied apart, where a bare name in raw SQL cannot be taken for a column of the totals.
  const parents =
    where === TRUE
      ? tableName(model)
      : sql`(SELECT * FROM ${tableName(model)}${clause('WHERE', where)}) AS ${identifier(model.table)}`;
  return sql`SELECT ${join([...columns.map(own), stored, total])}
FROM ${parents}
LEFT JOIN (${totals}) AS true_values ON ${join(on, ' AND ')}
WHERE ${stored} IS NULL OR ${differs}`;
}
