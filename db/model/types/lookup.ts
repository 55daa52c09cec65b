import { RowsmithError } from '../../base/errors/errors';
import { identifier, Sql } from '../../base/sql/fragment';
import { suggest } from '../../base/values/suggest';
import { attributeOf } from './attributes';
import { reportDeprecation } from './deprecations';
import type { Column, Model, Relation } from './types';

/** An own entry of a record whose keys come from outside, where `constructor` is a name like any other. */
export function entryOf<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Sets an entry whose name comes from outside, and may be `__proto__`. */
export function defineEntry<T>(record: Record<string, T>, name: string, value: T): void {
  Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** By its real name only. */
export function realColumn(model: Model, name: string): Column {
  const column = model.columns.find((candidate) => candidate.name === name);
  if (!column) throw unknownColumn(model, name);
  return column;
}

/** By any name that a user may give it. The use of a deprecated one is reported. */
export function findColumn(model: Model, name: string): Column | undefined {
  const successor = entryOf(model.deprecated, name);
  if (successor !== undefined) reportDeprecation(model.name, name, successor);
  const real = entryOf(model.otherNames, name) ?? name;
  return model.columns.find((column) => column.name === real);
}

export function unknownColumn(model: Model, name: string, otherNames: string[] = []): RowsmithError {
  if (entryOf(model.computed, name))
    return new RowsmithError('INVALID_QUERY', `"${name}" is computed for display. Use the columns that it is made of.`);
  const own = model.columns.flatMap((column) => [attributeOf(model, column.name), column.name]);
  const names = [...own, ...Object.keys(model.aliases), ...otherNames];
  return new RowsmithError('INVALID_QUERY', `"${model.name}" has no column "${name}".${suggest(name, names)}`);
}

export function requireColumn(model: Model, name: string): Column {
  const column = findColumn(model, name);
  if (!column) throw unknownColumn(model, name);
  return column;
}

export function requireRelation(model: Model, name: string): Relation {
  const relation = model.relations.find((candidate) => candidate.name === name);
  if (relation) return relation;
  const names = model.relations.map((candidate) => candidate.name);
  throw new RowsmithError('INVALID_QUERY', `"${model.name}" has no relation "${name}".${suggest(name, names)}`);
}

export function tableName(model: Pick<Model, 'schema' | 'table'>): Sql {
  return identifier(model.schema, model.table);
}
