import { defaultsToNow } from '../../base/syntax/column-types';
import type { ValueType } from '../../base/values/types';
import type { Catalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import { isUniqueAlone, plainDefault, primaryKeyOf } from '../../model/types/brief';
import type { Column, Model } from '../../model/types/types';
import { sameCell } from '../../write/batch/batch';
import { fitValue, type WriteTarget } from '../../write/batch/fit';
import { declaredModels, type DeclaredColumn, type DeclaredModel } from './declared';
import { columnOf } from './statements';

/** A declared model beside its table. */
export interface Comparison {
  declared: DeclaredModel;
  /** Absent when there is no such table. */
  model: Model | undefined;
  missing: DeclaredColumn[];
  /** What `sync` will not put right, in words. */
  differences: string[];
}

const listed = (names: string[]) => (names.length > 0 ? names.map((name) => `"${name}"`).join(', ') : 'none');

function named<Item extends { name: string }>(items: Item[], name: string, ignoreCase: boolean): Item | undefined {
  const alike = (item: Item) => ignoreCase && item.name.toLowerCase() === name.toLowerCase();
  return items.find((item) => item.name === name) ?? items.find(alike);
}

/** Equal for types that hold the same values, however they are spelled. */
function capacityOf({ kind, bits, unsigned, length, precision, scale = 0, zoned }: ValueType): string {
  return JSON.stringify([kind, bits, unsigned, length, precision, scale, zoned]);
}

function sameType(declared: DeclaredColumn, wanted: Column, found: Column): boolean {
  if (found.kind === 'enum')
    return declared.type === 'enum' || (wanted.kind === 'text' && wanted.length === found.length);
  return (declared.type === 'uuid' && found.kind === 'uuid') || capacityOf(wanted) === capacityOf(found);
}

function sameDefault(declared: DeclaredColumn, found: Column, target: WriteTarget): boolean {
  const present = plainDefault(found);
  // An expression cannot be declared, so leaving it out says nothing.
  if (
    present === undefined ||
    declared.default === undefined ||
    defaultsToNow(declared) ||
    present === declared.default
  )
    return present === declared.default;
  try {
    return sameCell(fitValue(present, found, target), fitValue(declared.default, found, target));
  } catch {
    return false;
  }
}

/** Each difference as what the database has, and what was declared. */
function* columnDifferences(declared: DeclaredColumn, found: Column, model: Model, target: WriteTarget) {
  const wanted = columnOf(declared, target);
  const either = (fact: boolean, words: string) =>
    fact ? [`is ${words}`, `not ${words}`] : [`is not ${words}`, words];
  if (found.name !== declared.name) yield [`is spelled "${found.name}"`, `"${declared.name}"`];
  if (!sameType(declared, wanted, found)) yield [`is ${found.type || 'without a type'}`, wanted.type];
  // A check on a number, or one of MySQL's, is not in the catalog.
  const told = found.values !== undefined || declared.type === 'enum';
  if (told && listed(found.values?.toSorted() ?? []) !== listed(declared.values?.toSorted() ?? []))
    yield [
      `allows ${found.values ? listed(found.values) : 'any value'}`,
      declared.values ? listed(declared.values) : 'free',
    ];
  if (found.nullable !== wanted.nullable && !declared.primary) yield either(found.nullable, 'nullable');
  // SQLite numbers any integer key, and a second numbered column cannot be declared.
  if (declared.autoIncrement && !found.autoIncrement) yield either(false, 'numbered by the database');
  const unique = isUniqueAlone(model, found.name);
  if (unique !== Boolean(declared.unique) && !declared.primary) yield either(unique, 'unique');
  if (!sameDefault(declared, found, target)) {
    const fallback = declared.default === undefined ? 'without one' : `with the default "${declared.default}"`;
    yield [found.default === null ? 'has no default' : `has the default ${found.default}`, fallback];
  }
}

function compare(declared: DeclaredModel, model: Model, target: WriteTarget): Omit<Comparison, 'declared' | 'model'> {
  const obstacle = model.problem ?? (model.kind === 'view' ? 'It is a view.' : null);
  if (obstacle) return { missing: [], differences: [`"${model.name}" cannot be synced. ${obstacle}`] };
  const { ignoresCase } = target.writes.ddl;
  const find = ({ name }: DeclaredColumn) => named(model.columns, name, ignoresCase.columns);
  const differences: string[] = [];
  if (model.name !== declared.name) differences.push(`"${declared.name}" is "${model.name}" in the database.`);
  for (const column of declared.columns) {
    const found = column.implied ? undefined : find(column);
    for (const [has, wants] of found ? columnDifferences(column, found, model, target) : [])
      differences.push(`"${model.name}"."${column.name}" ${has} in the database, but is declared ${wants}.`);
  }

  const key = declared.columns.filter(({ primary }) => primary).map((column) => find(column)?.name ?? column.name);
  if (key.length > 0 && listed(key.toSorted()) !== listed(primaryKeyOf(model).toSorted()))
    differences.push(
      `The primary key of "${model.name}" is ${listed(primaryKeyOf(model))}, but is declared ${listed(key)}.`,
    );
  const matched = new Set(declared.columns.map(find));
  const extra = model.columns.filter((column) => !matched.has(column) && column.generated === undefined);
  if (extra.length > 0)
    differences.push(`"${model.name}" has columns that are not declared: ${listed(extra.map(({ name }) => name))}.`);
  return { missing: declared.columns.filter((column) => !find(column)), differences };
}

/** Sets each model that `rowsmith.json` declares beside the database. It needs no connection. */
export function compareDefinitions(config: Config, catalog: Catalog, target: WriteTarget): Comparison[] {
  const { ignoresCase } = target.writes.ddl;
  return declaredModels(config).map((declared) => {
    const model = catalog.find(declared.name) ?? named(catalog.models, declared.name, ignoresCase.tables);
    return { declared, model, ...(model ? compare(declared, model, target) : { missing: [], differences: [] }) };
  });
}
