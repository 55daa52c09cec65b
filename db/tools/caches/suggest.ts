import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { suggest } from '../../base/values/suggest';
import { isNumeric } from '../../model/catalog/cache-settings';
import type { Catalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import { settingsOf } from '../../model/catalog/model-settings';
import { nounOf, snakeCase } from '../../model/catalog/naming';
import { entryOf, findColumn } from '../../model/types/lookup';
import type { Cache, Column, Model, Relation } from '../../model/types/types';
import { cacheName } from '../../write/behaviours/true-values';

const COUNT = /^(?:(.+)_(?:count|cnt)|(?:num|number_of|count|total|nb)_(.+))$/;
const SUM = /^(?:(.+)_(?:total|sum)|(?:total|sum)_(.+))$/;
/** What a child's share of a total tends to be called, likeliest first. */
const AMOUNTS = ['line_total', 'total', 'total_amount', 'amount', 'subtotal', 'total_price', 'price'];
/** Totals that name no column of the children, and the children that they tend to sum. */
const MONEY: [total: RegExp, children: RegExp][] = [
  [/^(?:amount|price|total|subtotal)$/, /(?:item|line)$/],
  [/^(?:spent|spend|sales|revenue)$/, /^(?:order|invoice|purchase|sale)$/],
  [/^paid$/, /^payment$/],
];

type Guess = Pick<Cache, 'relation' | 'sum'> & Partial<Pick<Cache, 'where'>>;

/** The relation that `words` names: `post` for `posts`, `item` for `order_items`, and `child` for the model's own kind. */
function relationNamed(model: Model, children: Relation[], words: string): Relation | undefined {
  const noun = nounOf(words);
  const own = children.filter(({ hops, origin }) => hops.length === 1 && origin !== 'convention');
  const nested = ['child', 'reply', `sub${nounOf(model.table)}`].includes(noun);
  return (
    children.find(({ name }) => nounOf(name) === noun) ??
    [...own, ...children].find(({ name }) => nounOf(name).endsWith(`_${noun}`)) ??
    children.find((relation) => nested && relation.model === model.name && relation.hops.length === 1)
  );
}

/** A count of the children that `words` names. In `published_posts`, the first word may be their status or a flag. */
function countable(catalog: Catalog, model: Model, children: Relation[], words: string): Guess | undefined {
  const whole = relationNamed(model, children, words);
  if (whole) return { relation: whole.name, sum: null };
  const [state = '', ...rest] = words.split('_');
  const relation = rest.length > 0 ? relationNamed(model, children, rest.join('_')) : undefined;
  if (!relation) return undefined;
  for (const { name, values, kind, flag } of catalog.model(relation.model).columns) {
    const isFlag = (flag === true || kind === 'boolean') && [state, `is_${state}`].includes(snakeCase(name));
    const value = isFlag ? true : values?.find((member) => member.toLowerCase() === state);
    if (value !== undefined) return { relation: relation.name, sum: null, where: stringifyJson({ [name]: value }) };
  }
  return undefined;
}

function summable(catalog: Catalog, { name, model }: Relation, wanted: string[]): Guess | undefined {
  const columns = catalog.model(model).columns.filter(isNumeric);
  const named = (words: string) => columns.find((column) => snakeCase(column.name) === words);
  // Beside a quantity, a price is that of one piece, and its sum is no total.
  const perPiece = named('quantity') ?? named('qty');
  const found = wanted.map((words) => (words === 'price' && perPiece ? undefined : named(words))).find(Boolean);
  return found && { relation: name, sum: found.name };
}

function guess(catalog: Catalog, model: Model, column: Column): Guess | undefined {
  const words = snakeCase(column.name);
  const children = model.relations.filter(
    ({ many, constraint, model: child }) => many && !constraint && !catalog.model(child).problem,
  );
  const [counted, total] = [COUNT, SUM].map((pattern) => pattern.exec(words)?.slice(1).find(Boolean));
  const count = counted && column.kind === 'integer' ? countable(catalog, model, children, counted) : undefined;
  if (count) return count;
  const summed = total ?? (['total', 'subtotal'].includes(words) ? words : undefined);
  if (!summed) return undefined;

  // `item_total` names the relation, and `revenue_total` the children's column.
  const named = relationNamed(model, children, summed);
  if (named)
    return (
      summable(catalog, named, AMOUNTS) ?? (column.kind === 'integer' ? { relation: named.name, sum: null } : undefined)
    );
  const direct = children.filter(({ hops }) => hops.length === 1);
  // A child of the model's own kind has the same column, and need not be a part of its parent.
  const others = direct.filter((relation) => relation.model !== model.name);
  const byColumn = total ? others.map((relation) => summable(catalog, relation, [summed, words])) : [];
  const [, usual] = MONEY.find(([pattern]) => pattern.test(summed)) ?? [];
  const byCustom = others
    .filter(({ name }) => usual?.test(nounOf(name)))
    .map((relation) => summable(catalog, relation, AMOUNTS));
  return (summed === 'revenue' ? [...byColumn, ...byCustom] : [...byCustom, ...byColumn]).find(Boolean);
}

/** The confirmed caches, then the columns whose names suggest one. */
export function allCaches(catalog: Catalog, config: Config): Cache[] {
  const suggested = catalog.models.flatMap((model) => {
    const settled = settingsOf(catalog, config, model).settings.caches;
    const open = (column: Column) =>
      entryOf(settled, column.name) === undefined && !model.caches.some((cache) => cache.column === column.name);
    const candidates = model.readOnly
      ? []
      : model.columns.filter(
          (column) =>
            isNumeric(column) && column.generated === undefined && !model.key.includes(column.name) && open(column),
        );
    return candidates.flatMap((column): Cache[] => {
      const found = guess(catalog, model, column);
      return found
        ? [{ model: model.name, column: column.name, where: '{}', withTrashed: false, confirmed: false, ...found }]
        : [];
    });
  });
  return [...catalog.models.flatMap(({ caches }) => caches), ...suggested];
}

/** `name` is `TABLE.COLUMN`. */
export function findCache(catalog: Catalog, config: Config, name: string): Cache {
  const all = allCaches(catalog, config);
  const found = all.find(
    ({ model, column }) =>
      name.startsWith(`${model}.`) && findColumn(catalog.model(model), name.slice(model.length + 1))?.name === column,
  );
  if (!found) throw new RowsmithError('NOT_FOUND', `There is no cache "${name}".${suggest(name, all.map(cacheName))}`);
  return found;
}
