import * as z from 'zod';
import { stringifyJson } from '../../base/errors/json';
import { parseFilter } from '../../base/syntax/parse-conditions';
import type { Condition } from '../../base/syntax/syntax';
import { requireColumn } from '../types/lookup';
import type { Cache, Column, Model } from '../types/types';
import type { Catalog } from './catalog';
import { closed, conditions, exactlyOne, name } from './config-shapes';
import { requireUnconstrained } from './hops';

const definition = closed({ count: name, sum: name, where: conditions, withTrashed: z.boolean() })
  .partial()
  .refine(...exactlyOne(['count', 'sum']));

/** `false` says that a column is no cache, whatever its name suggests. */
export const cacheSettings = z.union([definition, z.literal(false)]);

export const isNumeric = ({ kind }: Column) => kind === 'integer' || kind === 'decimal' || kind === 'float';

function reachesOtherModels(condition: Condition): boolean {
  if (condition.kind === 'not') return reachesOtherModels(condition.item);
  return 'items' in condition ? condition.items.some(reachesOtherModels) : condition.kind === 'relation';
}

export function declareCache(
  catalog: Catalog,
  model: Model,
  columnName: string,
  settings: z.infer<typeof definition>,
): Cache {
  const column = requireColumn(model, columnName);
  if (model.readOnly) throw new Error(`"${model.name}" cannot hold a cache. ${model.readOnly}`);
  if (!isNumeric(column) || column.generated !== undefined || model.key.includes(column.name)) {
    throw new Error(`"${column.name}" cannot hold a cache: it must be a plain column of numbers.`);
  }
  const dot = settings.sum?.lastIndexOf('.') ?? 0;
  if (dot < 0) throw new Error('Write a sum as "relation.column".');
  const relation = settings.count ?? settings.sum?.slice(0, dot) ?? '';
  const { relations, target } = catalog.follow(model, relation);
  relations.forEach(requireUnconstrained);
  if (relations.at(-1)?.branches) throw new Error(`"${relation}" leads to several models. Name one of its branches.`);
  const summed = settings.sum === undefined ? null : requireColumn(target, settings.sum.slice(dot + 1));
  if (summed && !isNumeric(summed)) throw new Error(`"${summed.name}" cannot be summed: it is ${summed.type}.`);

  const { where = {}, withTrashed = false } = settings;
  const filter = parseFilter(where, ['where']);
  if (filter.trashed) throw new Error('Use "withTrashed" beside "where", not "__trashed" inside it.');
  // We could not tell which changes to the other model affect it.
  if (reachesOtherModels(filter.condition))
    throw new Error("A cache's condition can only be on the children's own columns.");
  return {
    model: model.name,
    column: column.name,
    relation,
    sum: summed?.name ?? null,
    where: stringifyJson(where),
    withTrashed,
    confirmed: true,
  };
}
