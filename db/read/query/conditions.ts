import { messageOf, RowsmithError, type Path } from '../../base/errors/errors';
import { parseJson } from '../../base/errors/json';
import { bind, join, raw, sql, type Sql } from '../../base/sql/fragment';
import { indent, parenthesised } from '../../base/sql/layout';
import { parseFilter } from '../../base/syntax/parse-conditions';
import { at, fail } from '../../base/syntax/parse-error';
import type { Condition, Filter, Operand, RelationTest, Trashed } from '../../base/syntax/syntax';
import { suggest } from '../../base/values/suggest';
import { entryOf } from '../../model/types/lookup';
import type { Hop } from '../../model/types/types';
import { applyOperator, compileSearch, compileTest } from './column-tests';
import { compareTerms, isNull } from './comparisons';
import { INTEGER } from './functions';
import { fill, rawSql } from './operands';
import { and, clause, not, or, TRUE, type Predicate } from './predicate';
import { columnTerm, tableSql, type Context, type Scope, type Source, type Term } from './scope';
import { checkConstraints } from './unapplied';

/** Compiles a document from `rowsmith.json` on the scope's subject. Its faults are reported where it is used. */
function compileStored(text: string, title: string, context: Context, scope: Scope, path: Path): Predicate | null {
  if (context.within.includes(title)) fail(path, `${title} uses itself.`);
  try {
    const { condition, trashed } = parseFilter(parseJson(text), []);
    if (trashed) fail(['__trashed'], 'It belongs in the query, not here.');
    return compileCondition(
      condition,
      scope.isolated({ ...context, allowRaw: true, within: [...context.within, title] }),
    );
  } catch (error) {
    if (!(error instanceof RowsmithError)) throw error;
    return fail(path, `${title} cannot be used. ${messageOf(error)}`);
  }
}

function compileScope({ name, params, path }: Condition & { kind: 'scope' }, scope: Scope): Predicate | null {
  const { model } = scope.subject;
  const stored = entryOf(model.scopes, name);
  if (!stored) fail(path, `"${model.name}" has no scope "${name}".${suggest(name, Object.keys(model.scopes))}`);
  const known = stored.params.map((param) => param.name);
  const values = new Map<string, Operand>();
  for (const [key, operand] of params) {
    if (!known.includes(key))
      fail(operand.path, `The scope "${name}" has no parameter "${key}".${suggest(key, known)}`);
    const value = fill(operand, scope.context);
    if (value) values.set(key, value);
  }
  return compileStored(
    stored.conditions,
    `The scope "${name}" of "${model.name}"`,
    { ...scope.context, params: values, stored: false },
    scope,
    path,
  );
}

/** What holds of every row that is read from the scope's subject: its access rule, and that it is not in the trash. */
export function visibility(scope: Scope, trashed: Trashed | undefined, path: Path): Predicate {
  const { model } = scope.subject;
  if (model.problem) fail(path, `"${model.name}" cannot be read. ${model.problem}`, 'DATABASE_ERROR');
  if (trashed === 'only' && !model.softDelete)
    fail([...path, '__trashed'], model.trashProblem ?? `"${model.name}" has no trash.`);
  const strict = { ...scope.context, params: new Map(), strict: true, stored: false };
  const access =
    !scope.context.ignoreAccess &&
    model.access &&
    compileStored(model.access, `The access scope of "${model.name}"`, strict, scope, path);
  const trash = model.softDelete && trashed !== 'with' && isNull(scope.own(model.softDelete), trashed !== 'only');
  return and(access || TRUE, trash || TRUE);
}

function hasType({ morph }: Hop, side: 'from' | 'to', source: Source): Predicate {
  return morph?.side === side ? { sql: sql`${columnTerm(source, morph.column).sql} = ${bind(morph.type)}` } : TRUE;
}

function sameKeys(hop: Hop, from: Source, to: Source, scope: Scope): Predicate[] {
  return hop.to.map((name, index) =>
    compareTerms(columnTerm(to, name), '=', columnTerm(from, hop.from[index] ?? ''), scope),
  );
}

/** Ties the two ends of a hop. */
export function link(hop: Hop, from: Source, to: Source, scope: Scope): Predicate {
  return and(...sameKeys(hop, from, to, scope), hasType(hop, 'from', from), hasType(hop, 'to', to));
}

/**
 * The tables along `hops`, joined, with what is hidden left out. Nothing ties the first to a parent yet.
 * `trashed` is for the last, and `table` may spell each in another way.
 */
export function joinHops(
  hops: readonly Hop[],
  outer: Scope,
  trashed: Trashed | undefined,
  path: Path,
  table = tableSql,
) {
  const sources: Source[] = [];
  for (const hop of hops) sources.push(outer.sourceFor(outer.context.catalog.model(hop.model), sources));
  const [first, last] = [sources[0] as Source, sources.at(-1) as Source];
  const scopeOf = (source: Source) => {
    const scope = outer.nested(source);
    scope.passed.push(...sources.filter((other) => other !== source));
    return scope;
  };
  const joins = hops.slice(1).map((hop, index) => {
    const [from, to] = [sources[index] as Source, sources[index + 1] as Source];
    return sql`\nJOIN ${table(to)} ON ${indent(link(hop, from, to, outer).sql)}`;
  });
  const visible = sources.map((source, index) => {
    const { withTrashed, where } = hops[index] as Hop;
    const inner = scopeOf(source);
    const title = `The relation to "${source.model.name}"`;
    const narrowed = where && compileStored(where, title, { ...inner.context, stored: true }, inner, path);
    const wanted = (source === last ? trashed : undefined) ?? (withTrashed ? 'with' : undefined);
    return and(visibility(inner, wanted, path), narrowed || TRUE);
  });
  const from = sql`${table(first)}${join(joins, '')}`;
  return { first, scope: scopeOf(last), from, visible: and(hasType(hops[0] as Hop, 'to', first), ...visible) };
}

/** A subquery over the rows that `hops` lead to from the scope's subject, or null when its condition is left out. */
function subquery(hops: Hop[], scope: Scope, { condition, trashed }: Filter) {
  const [hop] = hops as [Hop];
  const joined = joinHops(hops, scope, trashed, condition.path);
  const wanted = compileCondition(condition, joined.scope);
  if (!wanted) return null;
  const where = and(
    ...sameKeys(hop, scope.subject, joined.first, scope),
    hasType(hop, 'from', scope.subject),
    joined.visible,
    wanted,
  );
  const select = (what: Sql) => parenthesised(sql`SELECT ${what}\nFROM ${joined.from}${clause('WHERE', where)}`);
  // Along several hops, one row can be reached in more than one way.
  const key = hops.length > 1 ? joined.scope.subject.model.key.map((name) => joined.scope.own(name).sql) : [];
  return {
    any: select(sql`1`),
    count: select(key.length > 0 ? scope.context.dialect.countDistinct(key) : sql`COUNT(*)`),
  };
}

/** One subquery, or for a polymorphic relation one for each target that the condition can be asked of. */
function subqueries(relation: string, scope: Scope, filter: Filter) {
  const { relations } = at(filter.condition.path, () => scope.context.catalog.follow(scope.subject.model, relation));
  checkConstraints(scope.context, scope.subject.model, relations, filter.condition.path);
  const lead = relations.slice(0, -1).flatMap((step) => step.hops);
  const failures: unknown[] = [];
  const found = (relations.at(-1)?.branches ?? relations.slice(-1)).flatMap(({ hops }) => {
    try {
      return [subquery([...lead, ...hops], scope, filter)];
    } catch (error) {
      failures.push(error);
      return [];
    }
  });
  if (found.length === 0) throw failures[0];
  return found.filter((item) => item !== null);
}

function countOf(parts: { count: Sql }[], scope: Scope): Term {
  const total = join(
    parts.map(({ count }) => count),
    ' + ',
  );
  return {
    sql: parts.length > 1 ? sql`(${total})` : total,
    type: INTEGER,
    nullable: false,
    source: scope.subject,
    subquery: true,
  };
}

/** How many rows `relation` leads to. */
export function countRelated(relation: string, scope: Scope, path: Path): Term {
  return countOf(subqueries(relation, scope, { condition: { kind: 'and', items: [], path } }), scope);
}

/** As subqueries, never as joins, so that no row comes twice. */
function compileRelation({ relation, without, filter, count }: RelationTest, scope: Scope): Predicate | null {
  const parts = subqueries(relation, scope, filter);
  if (parts.length === 0) return null;
  if (!count)
    return (without ? and : or)(
      ...parts.map(({ any }) => ({ sql: sql`${raw(without ? 'NOT EXISTS' : 'EXISTS')} ${any}` })),
    );
  const counted = present(
    count.map(({ operator, operand }) => {
      const filled = fill(operand, scope.context);
      return filled && applyOperator(countOf(parts, scope), operator, filled, scope);
    }),
    and,
  );
  return counted && (without ? not(counted) : counted);
}

/** A group is left out when all that it held was. */
function present(predicates: (Predicate | null)[], combine: typeof and): Predicate | null {
  const kept = predicates.filter((predicate) => predicate !== null);
  return kept.length === 0 && predicates.length > 0 ? null : combine(...kept);
}

/** Null when the condition is left out for want of a parameter. `resolve` looks names up, as HAVING does in its own way. */
export function compileCondition(
  condition: Condition,
  scope: Scope,
  resolve = (name: string) => scope.resolve(name),
): Predicate | null {
  switch (condition.kind) {
    case 'and':
    case 'or':
      return present(
        condition.items.map((item) => compileCondition(item, scope, resolve)),
        condition.kind === 'or' ? or : and,
      );
    case 'not': {
      const inner = compileCondition(condition.item, scope, resolve);
      return inner && not(inner);
    }
    case 'test': {
      const { subject, operand, path } = condition;
      // `{"raw": "…"}` may stand alone in a group too, unless the model has a column of that name.
      const text = subject === 'raw' && operand.kind === 'literal' && !scope.column(subject) ? operand.value : null;
      return typeof text === 'string'
        ? { sql: rawSql(text, path, scope.context) }
        : compileTest(condition, scope, resolve);
    }
    case 'relation':
      return compileRelation(condition, scope);
    case 'search':
      return compileSearch(condition.operand, scope);
    case 'scope':
      return compileScope(condition, scope);
    case 'raw':
      return { sql: rawSql(condition.sql, condition.path, scope.context) };
  }
}

/** The rows of the scope's subject that a filter means. What the user wrote is one operand, so no OR escapes the rest. */
export function compileFilter({ condition, trashed }: Filter, scope: Scope): Predicate {
  const visible = visibility(scope, trashed, condition.path);
  return and(compileCondition(condition, scope) ?? TRUE, visible);
}
