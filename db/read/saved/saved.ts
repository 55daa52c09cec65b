import { RowsmithError } from '../../base/errors/errors';
import { parseJson, stringifyJson } from '../../base/errors/json';
import { parseConditions } from '../../base/syntax/parse';
import { QUERY_KEYS } from '../../base/syntax/parse-conditions';
import { paramsOf } from '../../base/syntax/parse-params';
import { suggest } from '../../base/values/suggest';
import type { Config } from '../../model/catalog/config';
import { entryOf } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { compileQuery } from '../query/compile';
import { Scope, sourceOf, type Context } from '../query/scope';
import { conditionsOf, ifKnown } from './walk';

type Document = Record<string, unknown>;

export type SavedKind = 'query' | 'scope' | 'columnSet';

export interface SavedQuery {
  name: string;
  model: string;
  /** JSON text. */
  conditions: string;
}

export function savedQueries({ queries = {} }: Config): SavedQuery[] {
  return Object.entries(queries).map(([name, query]) => ({
    ...query,
    name,
    conditions: stringifyJson(query.conditions),
  }));
}

export function savedQuery(config: Config, name: string): SavedQuery {
  const found = savedQueries(config).find((query) => query.name === name);
  if (found) return found;
  const advice = suggest(name, Object.keys(config.queries ?? {}));
  throw new RowsmithError('NOT_FOUND', `rowsmith.json has no saved query "${name}".${advice}`);
}

function scopeOf(context: Context, model: Model, name: string, document: Document): Document {
  const filter = Object.fromEntries(
    Object.entries(document).filter(([key]) => !QUERY_KEYS.includes(key) && key !== '__trashed'),
  );
  if (Object.keys(filter).length === 0)
    throw new RowsmithError('INVALID_QUERY', 'A scope is a set of conditions, and this query has none.');
  // Used as it will be, which also catches a scope that would use itself.
  const scopes = { ...model.scopes, [name]: { conditions: stringifyJson(filter), params: paramsOf(filter) } };
  compileQuery(context, { ...model, scopes }, { __scopes: { [name]: {} } });
  return filter;
}

function columnSetOf(context: Context, model: Model, document: Document, shown: string[]): string[] {
  const { select, columnSet } = parseConditions(document);
  const selected = select.map(({ name, alias }) => (alias === undefined ? name : `${name} as ${alias}`));
  const chosen = columnSet === undefined ? selected : (entryOf(model.columnSets, columnSet) ?? []);
  const columns = chosen.length > 0 ? chosen : shown;
  const { __joins, __groupBy } = document;
  compileQuery(context, model, { __joins, __groupBy, __select: columns });
  return columns;
}

/** What rowsmith.json is to hold, once it is sure to work. `shown` stands in when the document selects no columns. */
export function valueToSave(
  context: Context,
  { kind, name, model }: { kind: SavedKind; name: string; model: Model },
  document: Document,
  shown: string[],
): unknown {
  if (kind === 'scope') return scopeOf(context, model, name, document);
  if (kind === 'columnSet') return columnSetOf(context, model, document, shown);
  compileQuery(context, model, document);
  return { model: model.name, conditions: document };
}

/** The saved documents that would stop working without this scope or column set. */
export function usersOf(context: Context, config: Config, kind: SavedKind, model: Model, name: string): string[] {
  const documents = [
    ...savedQueries(config).map((query) => ({ ...query, title: `the query "${query.name}"` })),
    ...context.catalog.models.flatMap(({ name: owner, scopes, access }) => [
      ...Object.entries(scopes).map(([key, { conditions }]) => ({
        model: owner,
        conditions,
        title: `the scope "${key}"`,
      })),
      ...(access ? [{ model: owner, conditions: access, title: `the access scope of "${owner}"` }] : []),
    ]),
  ];
  const uses = (document: Omit<SavedQuery, 'name'>) => {
    const [owner, syntax] = [context.catalog.model(document.model), parseConditions(parseJson(document.conditions))];
    if (kind === 'columnSet') return owner === model && syntax.columnSet === name;
    return conditionsOf(syntax, new Scope(context, sourceOf(owner))).some(
      ([condition, scope]) => condition.kind === 'scope' && condition.name === name && scope.subject.model === model,
    );
  };
  return documents.filter((document) => ifKnown(() => uses(document))).map(({ title }) => title);
}
