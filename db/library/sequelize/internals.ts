import type { Model, ModelStatic, Sequelize, Transaction } from 'sequelize';
import { RowsmithError } from '../../base/errors/errors';
import { isObject } from '../../base/errors/json';
import { raw, type Sql } from '../../base/sql/fragment';
import type { InTransaction, ModelLike } from './outlines';

// What Sequelize 6 has beyond its published types.

export type Values = Record<string, unknown>;

export type Instance = Model<Values> & {
  constructor: ModelClass;
  _options: { include?: unknown[]; includeNames?: string[] };
  _previousDataValues: Values;
};

export type ModelClass = ModelStatic<Instance> & {
  sequelize: App;
  _scope?: { where?: unknown; attributes?: unknown[] | { exclude?: string[] } };
};

export type AppTransaction = Transaction & {
  id: string;
  connection: unknown;
  parent?: AppTransaction;
  finished?: string;
  options: { isolationLevel?: string };
};

export type App = Sequelize & {
  options: { timezone: string };
  log(message: string): void;
  constructor: typeof Sequelize & {
    _cls?: { get(name: 'transaction'): AppTransaction | undefined };
    Utils: {
      SequelizeMethod: new () => object;
      cloneDeep<T>(value: T): T;
      mapWhereFieldNames(where: unknown, model: ModelClass): unknown;
    };
    ForeignKeyConstraintError: new (options: object) => Error;
  };
};

interface Generator {
  escape(value: unknown): string;
  getWhereConditions(where: unknown, table: string | null, model: ModelClass): string;
}

/** The options of a call, as they reach the query interface. */
export interface CallOptions {
  transaction?: AppTransaction | null;
  model?: ModelClass;
  instance?: Instance;
  hooks?: boolean;
  /** Set by our hooks, since Sequelize turns `hooks` off for the statements that it runs within a call. */
  rowsmith?: 'write' | 'trash';
  silent?: boolean;
  limit?: number | null;
  truncate?: boolean;
  force?: boolean;
  ignoreDuplicates?: boolean;
  updateOnDuplicate?: string[];
  replacements?: Values;
  bind?: Values;
  fields?: string[];
  skip?: string[];
}

export const AND = Symbol.for('and');

export function modelClass(given: ModelLike): ModelClass {
  if (typeof given === 'function' && (given as Partial<ModelClass>).sequelize) return given as unknown as ModelClass;
  throw new RowsmithError('USAGE', 'Expected a Sequelize model that has been defined, such as Post.');
}

export const modelsOf = (app: App) => Object.values(app.models) as ModelClass[];

export function transactionOf(app: App, { transaction }: InTransaction): AppTransaction | null {
  const found = transaction === undefined ? app.constructor._cls?.get('transaction') : transaction;
  return (found as AppTransaction | undefined) ?? null;
}

/** Attribute names by their column's. */
export function attributesOf(model: ModelClass): Map<string, string> {
  const stored = Object.entries(model.getAttributes()).filter(
    ([, { type }]) => (type as { key?: string }).key !== 'VIRTUAL',
  );
  return new Map(stored.map(([name, { field = name }]) => [field, name]));
}

/** The names that the catalog may know the model's table by, the likeliest first. */
export function tableNamesOf(model: ModelClass): string[] {
  const table = model.getTableName();
  if (typeof table === 'string') return [table];
  return [`${table.schema}${table.delimiter}${table.tableName}`, `${table.schema}.${table.tableName}`];
}

const generatorOf = (app: App) => app.getQueryInterface().queryGenerator as Generator;

/** `fn()`, `literal()` and the like. */
export const isExpression = (app: App, value: unknown) => value instanceof app.constructor.Utils.SequelizeMethod;

export const expressionSql = (app: App, value: unknown): Sql => raw(generatorOf(app).escape(value));

/** A `where` whose keys are columns, as Sequelize itself spells it. */
export function whereSql(model: ModelClass, where: unknown, table: string | null = null): Sql {
  return raw(`(${generatorOf(model.sequelize).getWhereConditions(where, table, model) || '1 = 1'})`);
}

/** `value` with each `Date` in it replaced. */
export function withoutDates(value: unknown, spell: (date: Date) => string, depth = 0): unknown {
  if (value instanceof Date) return spell(value);
  // Whatever lies deeper is refused when it is parsed.
  if (depth > 100) return value;
  if (Array.isArray(value)) return value.map((item) => withoutDates(item, spell, depth + 1));
  if (!isObject(value)) return value;
  if (Object.getOwnPropertySymbols(value).length > 0)
    throw new RowsmithError('INVALID_QUERY', 'Conditions take no Op symbols. Write {"op": ">", "value": 1} or "__or".');
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutDates(item, spell, depth + 1)]));
}
