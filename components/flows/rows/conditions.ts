import { isObject, parseJson, stringifyJson } from '@/db/base/errors/json';
import { paramsOf } from '@/db/base/syntax/parse-params';
import type { Value } from '@/db/base/values/types';
import type { Scope } from '@/db/model/types/types';
import type { Params } from '../../kit/navigation/urls';
import type { SortKey } from '../../widgets/grid/sort';

type Document = Record<string, unknown>;

export type Trash = 'without' | 'with' | 'only';

/** The keys that the grid's own controls set. They are no part of the filter. */
const VIEW_KEYS = ['__orderBy', '__trashed'];

/** Null when the text is not a JSON object. The server says why. */
function read(conditions: string): Document | null {
  try {
    const document = parseJson(conditions);
    return isObject(document) ? document : null;
  } catch {
    return null;
  }
}

/** Sets a key, or with undefined removes it. Text that cannot be read stays as it is, to be mended. */
function withKey(conditions: string, key: string, value: unknown): string {
  const document = read(conditions);
  if (!document) return conditions;
  return stringifyJson(
    Object.fromEntries(Object.entries({ ...document, [key]: value }).filter(([, kept]) => kept !== undefined)),
  );
}

export function sortOf(conditions: string): SortKey[] {
  return [read(conditions)?.__orderBy]
    .flat()
    .filter(isObject)
    .flatMap((keys) => Object.entries(keys))
    .map(([column, direction]) => ({ column, direction: String(direction).toLowerCase() === 'desc' ? 'desc' : 'asc' }));
}

export function withSort(conditions: string, sort: readonly SortKey[]): string {
  const keys = sort.map(({ column, direction }) => ({ [column]: direction }));
  return withKey(conditions, '__orderBy', keys.length > 1 ? keys : keys[0]);
}

export function trashOf(conditions: string): Trash {
  const trash = read(conditions)?.__trashed;
  return trash === 'with' || trash === 'only' ? trash : 'without';
}

export const withTrash = (conditions: string, trash: Trash) =>
  withKey(conditions, '__trashed', trash === 'without' ? undefined : trash);

/** Narrows the filter to the rows where a column has this value. */
export function withValue(conditions: string, column: string, value: Value): string {
  const document = read(conditions) ?? {};
  if (!Object.hasOwn(document, column)) return withKey(conditions, column, value);
  return withKey(conditions, '__and', [...[document.__and ?? []].flat(), { [column]: value }]);
}

/** How many conditions the filter has at its top level. */
export function filterSize(conditions: string): number {
  const document = read(conditions);
  if (!document) return 1;
  const sizes = Object.entries(document).map(([key, value]) =>
    VIEW_KEYS.includes(key) ? 0 : ['__and', '__or'].includes(key) ? [value].flat().length : 1,
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}

export function withoutFilter(conditions: string): string {
  return stringifyJson(
    Object.fromEntries(Object.entries(read(conditions) ?? {}).filter(([key]) => VIEW_KEYS.includes(key))),
  );
}

export const paramsIn = (conditions: string) => paramsOf(read(conditions));

/** The values that the document takes, or undefined when it is given none. */
export function usedParams(conditions: string, params: Params): Params | undefined {
  const names = Object.keys(params).length > 0 ? paramsIn(conditions).map(({ name }) => name) : [];
  const used = Object.entries(params).filter(([name]) => names.includes(name));
  return used.length > 0 ? Object.fromEntries(used) : undefined;
}

/** Uses a scope, whose parameters become the query's own. */
export function withScope(conditions: string, name: string, params: Scope['params']): string {
  const scopes = read(conditions)?.__scopes;
  const values = Object.fromEntries(params.map(({ name: $param, ...rest }) => [$param, { $param, ...rest }]));
  return withKey(conditions, '__scopes', { ...(isObject(scopes) && scopes), [name]: values });
}

export const withColumnSet = (conditions: string, name: string) =>
  withKey(withKey(conditions, '__select', undefined), '__columns', name);

/** Follows a scope or a column set to its new name, or with undefined stops using it. */
export function withRenamed(conditions: string, kind: 'scope' | 'columnSet', from: string, to?: string): string {
  const { __scopes: scopes, __columns: columnSet } = read(conditions) ?? {};
  if (kind === 'columnSet') return columnSet === from ? withKey(conditions, '__columns', to) : conditions;
  if (!isObject(scopes) || !Object.hasOwn(scopes, from)) return conditions;
  const { [from]: values, ...others } = scopes;
  const kept = to === undefined ? others : { ...others, [to]: values };
  return withKey(conditions, '__scopes', Object.keys(kept).length > 0 ? kept : undefined);
}

/** Every piece of raw SQL in the document, at any depth. */
export function rawSqlOf(conditions: string): string[] {
  const within = (value: unknown, raw: boolean): string[] => {
    if (Array.isArray(value)) return value.flatMap((item) => within(item, raw));
    if (!isObject(value)) return raw && typeof value === 'string' ? [value] : [];
    return Object.entries(value).flatMap(([key, inner]) => within(inner, key === 'raw' || key === '__whereRaw'));
  };
  return within(read(conditions), false);
}
