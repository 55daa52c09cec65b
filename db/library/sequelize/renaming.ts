import { isObject } from '../../base/errors/json';
import { emptyTable } from '../../engine/contract/driver';
import { buildCatalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import { describeSequelize } from '../../model/catalog/sequelize-application';
import { entryOf, findColumn } from '../../model/types/lookup';
import type { Column } from '../../model/types/types';
import { AND, attributesOf, tableNamesOf, type ModelClass, type Values } from './internals';

/** For each of a model's other names, what gives its attribute, and reports the name if it is deprecated. */
type Aliases = Map<string, () => string | undefined>;

const aliasesByModel = new WeakMap<object, Aliases>();

function aliasesOf(model: ModelClass | null | undefined): Aliases | undefined {
  // A scoped model inherits from the one that was defined.
  return model
    ? (aliasesByModel.get(model) ?? aliasesOf(Object.getPrototypeOf(model) as ModelClass | null))
    : undefined;
}

/** Works out a model's other names, and gives them. It goes by the definition, since accessors cannot wait for the database. */
export function learnAliases(config: Config, owner: ModelClass): string[] {
  const attributes = attributesOf(owner);
  const name = [...tableNamesOf(owner), owner.tableName, owner.name].find((key) => entryOf(config.models, key)) ?? '';
  const { aliases, prefix, camelCase, deprecated } = entryOf(config.models, name) ?? {};
  const columns = [...attributes.keys()].map((field): Column => ({
    name: field,
    kind: 'other',
    type: '',
    nullable: true,
    default: null,
  }));
  const classes = describeSequelize({ models: { owner } } as never).classes.map((one) => ({
    ...one,
    tables: [name],
    relations: [],
  }));
  const model = buildCatalog(
    [emptyTable({ name, table: name, kind: 'table', columns })],
    { models: { [name]: { aliases, prefix, camelCase, deprecated } } },
    undefined,
    { classes, notes: [] },
  ).model(name);
  const others = Object.keys(model.otherNames).filter((alias) => !Object.hasOwn(owner.getAttributes(), alias));
  aliasesByModel.set(
    owner,
    new Map(others.map((alias) => [alias, () => attributes.get(findColumn(model, alias)?.name ?? '')])),
  );
  return others;
}

export const attributeNamed = (owner: ModelClass | undefined, name: string) => aliasesOf(owner)?.get(name)?.() ?? name;

/** A name, an object of values by name, or a list of those. */
export function renamed(owner: ModelClass | undefined, given: unknown): unknown {
  if (typeof given === 'string') return attributeNamed(owner, given);
  if (Array.isArray(given)) return given.map((item) => renamed(owner, item));
  if (!isObject(given)) return given;
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [attributeNamed(owner, name), value]));
}

function renamedWhere(owner: ModelClass | undefined, where: unknown): unknown {
  if (Array.isArray(where)) return where.map((item) => renamedWhere(owner, item));
  if (!isObject(where)) return where;
  const entries = Reflect.ownKeys(where).map((key): [PropertyKey, unknown] => {
    const value: unknown = Reflect.get(where, key);
    return typeof key === 'string' ? [attributeNamed(owner, key), value] : [key, renamedWhere(owner, value)];
  });
  const repeats = new Set(entries.map(([key]) => key)).size < entries.length;
  return repeats ? { [AND]: entries.map((entry) => Object.fromEntries([entry])) } : Object.fromEntries(entries);
}

export function renamedOptions(owner: ModelClass | undefined, given: unknown): unknown {
  if (!isObject(given)) return given;
  const options = { ...given };
  // Only the first of `['title', 'DESC']` or `['title', 'heading']` names an attribute.
  const leading = (item: unknown): unknown => {
    if (typeof item === 'string') return attributeNamed(owner, item);
    return Array.isArray(item) && typeof item[0] === 'string' ? item.with(0, leading(item[0])) : item;
  };
  if (options.where) options.where = renamedWhere(owner, options.where);
  for (const key of ['defaults', 'col']) if (options[key]) options[key] = renamed(owner, options[key]);
  for (const key of ['attributes', 'order', 'fields', 'updateOnDuplicate'])
    if (Array.isArray(options[key])) options[key] = options[key].map(leading);
  if (isObject(options.attributes) && options.attributes.exclude)
    options.attributes = { ...options.attributes, exclude: renamed(owner, options.attributes.exclude) };
  if (options.include)
    options.include = [options.include].flat().map((item) => renamedOptions(includedBy(owner, item), item));
  return options;
}

function includedBy(owner: ModelClass | undefined, include: unknown): ModelClass | undefined {
  const { model, association } = isObject(include) ? include : ({} as Values);
  const link = typeof association === 'string' ? entryOf(owner?.associations, association) : association;
  return (model ?? (link as { target?: unknown } | undefined)?.target) as ModelClass | undefined;
}
