import { join, sql, type Sql } from '../../base/sql/fragment';
import { parseConditions } from '../../base/syntax/parse';
import { parseFilter } from '../../base/syntax/parse-conditions';
import { fail } from '../../base/syntax/parse-error';
import { parseOperand } from '../../base/syntax/parse-tests';
import type { QuerySyntax } from '../../base/syntax/syntax';
import type { Dialect } from '../../engine/contract/dialect';
import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { compileCondition, compileFilter, visibility } from './conditions';
import { planEager, type EagerPlan } from './eager-plan';
import { Grouping } from './grouping';
import { compileJoin } from './joins';
import { compileOrdering, type Ordering } from './ordering';
import { compileOutputs, isWithheld, type Output } from './outputs';
import { and, TRUE, type Predicate } from './predicate';
import { Scope, sourceOf, tableSql, type Context } from './scope';

export interface CompileOptions {
  /** Values for `{$param}`. */
  params?: Record<string, unknown>;
  /** Writes must set this. An absent parameter is then an error, and so is a relation whose constraint is not applied. */
  strict?: boolean;
  /** Default: true. */
  allowRaw?: boolean;
  now?: Date;
  timezone?: string;
}

/** A document resolved against the catalog: every clause of its statement, not yet put together. */
export interface Query extends Pick<QuerySyntax, 'limit' | 'offset' | 'pageSize' | 'cursor' | 'random'> {
  model: Model;
  scope: Scope;
  outputs: Output[];
  /** With the hidden columns that `outputs` leaves out. */
  allOutputs: Output[];
  distinct: boolean;
  from: Sql;
  where: Predicate;
  grouping: Grouping | null;
  ordering: Ordering;
  eager: EagerPlan[];
  /** It has conditions or joins of the user's, so the table's size says nothing of the result's. */
  narrowed: boolean;
  /** The user's own conditions leave some row out, as far as can be told without running them. */
  filtered: boolean;
}

export function createContext(catalog: Catalog, dialect: Dialect, options: CompileOptions = {}): Context {
  const { params = {}, strict = false, allowRaw = true, now = new Date(), timezone = 'UTC' } = options;
  const operands = Object.entries(params).flatMap(([name, value]) => {
    const operand = value === undefined ? null : parseOperand(value, ['$param', name]);
    return operand ? [[name, operand] as const] : [];
  });
  return {
    catalog,
    dialect,
    params: new Map(operands),
    strict,
    writing: strict,
    warnings: new Set(),
    allowRaw,
    now,
    timezone,
    within: [],
  };
}

/** The rows of `model` that a document of conditions alone means. Columns are qualified by `alias`. */
export function compileWhere(context: Context, model: Model, conditions: unknown, alias = model.table): Predicate {
  return compileFilter(parseFilter(conditions, []), new Scope(context, { ...sourceOf(model), alias }));
}

function isGrouped(syntax: QuerySyntax, outputs: Output[]): boolean {
  const grouped = syntax.groupBy.length > 0 || outputs.some(({ aggregate }) => aggregate);
  if (syntax.having && !grouped) fail(['__having'], '"__having" needs "__groupBy", or an aggregate in "__select".');
  return grouped;
}

/** The query with every column of its rows, hidden ones too. */
export const withHidden = (query: Query): Query => ({ ...query, outputs: query.allOutputs });

/** Needs no connection. Anything unknown or malformed is an error that gives its place. */
export function compileQuery(context: Context, model: Model, conditions: unknown): Query {
  const syntax = parseConditions(conditions);
  // In ORDER BY a bare name could be taken for an alias.
  const qualified = [syntax.joins, syntax.select, syntax.groupBy, syntax.withCount].some((list) => list.length > 0);
  const renamed = Object.values(model.attributes).map((name) => name.toLowerCase());
  const shadows = model.columns.some(({ name }) => renamed.includes(name.toLowerCase()));
  const scope = new Scope(context, sourceOf(model), undefined, qualified || shadows || syntax.columnSet !== undefined);
  const joins = syntax.joins.map((item) => compileJoin(item, scope));
  const { outputs, distinct } = compileOutputs(syntax, scope);
  const wanted = compileCondition(syntax.condition, scope) ?? TRUE;
  const where = and(wanted, visibility(scope, syntax.trashed, []));
  const grouping = isGrouped(syntax, outputs) ? new Grouping(syntax, outputs, scope) : null;
  const ordering = compileOrdering(syntax, { outputs, distinct, grouping }, scope);
  const eager = planEager(syntax.with, { outputs, distinct, grouping }, scope);
  const { limit, offset, pageSize, cursor, random, trashed } = syntax;
  const filtered = wanted !== TRUE || syntax.joins.some(({ type }) => type === 'inner');
  const narrowed = filtered || joins.length > 0 || trashed === 'only' || model.access !== null;
  const from = sql`${tableSql(scope.subject)}${join(joins, '')}`;
  const visible = outputs.filter(
    ({ implied, source, column }) => !(implied && source && column && isWithheld(source.model, column)),
  );
  return {
    model,
    scope,
    outputs: visible.length > 0 ? visible : outputs,
    allOutputs: outputs,
    distinct,
    from,
    where,
    grouping,
    ordering,
    eager,
    narrowed,
    filtered,
    limit,
    offset,
    pageSize,
    cursor,
    random,
  };
}
