import { RowsmithError } from '../../base/errors/errors';
import { realColumn, requireColumn } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import type { Mapping, Mode, WriteOptions } from './types';

/** A column that the rows give. */
export interface Given {
  column: Column;
  mapping: Mapping;
  /** Its place among a row's fields, and in a whole row of the model. */
  field: number;
  position: number;
  /** A matched row takes it. */
  updates: boolean;
}

/** What an upsert does with the columns that it is given. */
export interface Layout {
  model: Model;
  mode: Mode;
  given: Given[];
  /** Empty where the rows hold no unique key, and so are all new. */
  key: string[];
  /** Where the key is unique only among some rows: which, as SQL. */
  keyCondition?: string;
}

const listed = (names: string[]) => names.map((name) => `"${name}"`).join(' + ');
const sameNames = (a: string[], b: string[]) => a.length === b.length && a.every((name) => b.includes(name));

/** The sets of columns that find at most one row, the model's own key first. */
export function uniqueKeys(model: Model): string[][] {
  const indexed = model.indexes.filter(({ unique, partial }) => unique && !partial).map(({ columns }) => columns);
  const keys = [model.key, ...indexed].filter((key) => key.length > 0);
  return keys.filter((key, index) => keys.findIndex((other) => sameNames(key, other)) === index);
}

const partialKeys = ({ indexes, columns }: Model) =>
  indexes.filter(
    (index) =>
      index.unique &&
      index.where !== undefined &&
      !index.inexact &&
      index.columns.every((part) => columns.some(({ name }) => name === part)),
  );

/** What an upsert can match on: the unique keys, and then those that are unique among some rows, such as the live ones. */
export function upsertKeys(model: Model): string[][] {
  const keys = [...uniqueKeys(model), ...partialKeys(model).map(({ columns }) => columns)];
  return keys.filter((key, index) => keys.findIndex((other) => sameNames(key, other)) === index);
}

function chooseKey(model: Model, names: string[], { key: wanted, mode }: WriteOptions): string[] {
  const keys = upsertKeys(model);
  const choices = `Its unique keys: ${keys.map(listed).join(', ')}.`;
  if (wanted === undefined) {
    const key = keys.find((columns) => columns.every((name) => names.includes(name)));
    if (key || mode !== 'update') return key ?? [];
    throw new RowsmithError('INVALID_FILE', `The rows hold no key of "${model.name}" to update by. ${choices}`);
  }
  const key = wanted.map((name) => requireColumn(model, name).name);
  if (!keys.some((columns) => sameNames(columns, key)))
    throw new RowsmithError('USAGE', `${listed(key)} is not a unique key of "${model.name}". ${choices}`);
  const missing = key.find((name) => !names.includes(name));
  if (missing !== undefined) throw new RowsmithError('INVALID_FILE', `The rows have no "${missing}" to match on.`);
  return key;
}

export function layOut(model: Model, mappings: Mapping[], options: WriteOptions): Layout {
  const names = mappings.flatMap(({ to }) => to ?? []);
  const key = chooseKey(model, names, options);
  const chosen = options.update?.map((name) => requireColumn(model, name).name);
  const missing = chosen?.find((name) => !names.includes(name));
  if (missing !== undefined) throw new RowsmithError('USAGE', `The rows have no "${missing}" to update with.`);
  const given = mappings.flatMap((mapping, field): Given[] => {
    if (!mapping.to) return [];
    const column = realColumn(model, mapping.to);
    // Other rows point at the primary key, so it is rewritten only on request.
    const wanted = chosen?.includes(column.name) ?? !model.key.includes(column.name);
    const updates = wanted && !key.includes(column.name) && column.generated === undefined;
    return [{ column, mapping, field, position: model.columns.indexOf(column), updates }];
  });
  const isTotal = uniqueKeys(model).some((columns) => sameNames(columns, key));
  const keyCondition = isTotal ? undefined : partialKeys(model).find(({ columns }) => sameNames(columns, key))?.where;
  return { model, mode: options.mode ?? 'upsert', given, key, keyCondition };
}
