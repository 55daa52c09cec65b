import { AGGREGATES, parseCall, splitAlias, withoutDistinct } from '@/db/base/syntax/parse-expression';
import { isObject, isStrings, type Json } from './document';

/** One entry of `__select`. */
export interface Selected {
  expression: string;
  /** Empty when it goes by its own name. */
  alias: string;
}

export interface SortKey {
  name: string;
  direction: 'asc' | 'desc';
}

export function isAggregate({ expression }: Selected): boolean {
  return AGGREGATES.some((name) => name === parseCall(expression)?.name);
}

/** What sorting, grouping and HAVING call it. */
export function nameOf({ expression, alias }: Selected): string {
  return alias || (withoutDistinct(expression) ?? expression);
}

/** A list of names, which a document may also give as a single one. Null for anything else. */
export function readNames(json: Json | undefined): string[] | null {
  const names = json === undefined ? [] : typeof json === 'string' ? [json] : json;
  return isStrings(names) ? names : null;
}

export function writeNames(names: string[]): Json | undefined {
  return names.length > 0 ? names : undefined;
}

export function readSelect(json: Json | undefined, isColumn: (name: string) => boolean): Selected[] | null {
  if (isObject(json)) {
    const items = Object.entries(json).map(([alias, expression]) => ({ alias, expression }));
    if (!items.every((item): item is Selected => typeof item.expression === 'string' && item.alias !== '')) return null;
    return items;
  }
  return (
    readNames(json)?.map((text) => (isColumn(text) ? null : splitAlias(text)) ?? { expression: text, alias: '' }) ??
    null
  );
}

export function writeSelect(items: Selected[]): Json | undefined {
  if (items.some(({ alias }) => /(^|\s)as(\s|$)|^\s|\s$/i.test(alias))) {
    return Object.fromEntries(items.map((item) => [nameOf(item), item.expression]));
  }
  return writeNames(items.map(({ expression, alias }) => (alias ? `${expression} as ${alias}` : expression)));
}

/** `groups`, and every plain column that is selected beside an aggregate, since no engine can do without them. */
export function groupsFor(items: Selected[], groups: string[]): string[] {
  if (!items.some(isAggregate)) return groups;
  const missing = items.filter(
    (item) => !isAggregate(item) && !groups.includes(item.expression) && !groups.includes(nameOf(item)),
  );
  return [...groups, ...missing.map((item) => nameOf({ ...item, alias: '' }))];
}

export function readSort(json: Json | undefined): SortKey[] | 'random' | null {
  if (json === 'random') return json;
  const objects = json === undefined ? [] : Array.isArray(json) ? json : [json];
  if (!objects.every(isObject)) return null;
  const keys = objects
    .flatMap((object) => Object.entries(object))
    .map(([name, direction]) => ({
      name,
      direction: typeof direction === 'string' ? direction.toLowerCase() : '',
    }));
  return keys.every((key): key is SortKey => key.direction === 'asc' || key.direction === 'desc') ? keys : null;
}

export function writeSort(keys: SortKey[]): Json | undefined {
  if (keys.length === 0) return undefined;
  // An object would move keys that look like numbers to its front.
  const keepsOrder = keys.length === 1 || keys.every(({ name }) => !/^\d+$/.test(name));
  const isUnique = new Set(keys.map(({ name }) => name)).size === keys.length;
  if (keepsOrder && isUnique) return Object.fromEntries(keys.map(({ name, direction }) => [name, direction]));
  return keys.map(({ name, direction }) => ({ [name]: direction }));
}
