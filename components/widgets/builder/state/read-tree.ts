import type { Path } from '@/db/base/errors/errors';
import { QUERY_KEYS } from '@/db/base/syntax/parse-conditions';
import { hasOnly, isObject, own, patched, type Json, type JsonObject } from './document';
import type { Places } from './places';
import { comparisonOf, isSlot, readTests } from './read-tests';
import { newGroup, newId, type Group, type Node, type Related } from './tree';

/** Deeper than this, a document stays a JSON chip. */
const DEEPEST_PATH = 64;

/** The editable tree for a condition object. Where each row came from is added to `places`. */
export function readTree(object: JsonObject, at: Path = [], places: Places = []): Group {
  const nodes = readObject(object, at, places);
  const [only] = nodes;
  return nodes.length === 1 && only?.type === 'group' && !only.negated ? only : newGroup('and', nodes);
}

function readObject(object: JsonObject, at: Path, places: Places): Node[] {
  return Object.entries(object).flatMap(([key, value]) => {
    const path = [...at, key];
    const found: Places = [];
    const nodes = path.length > DEEPEST_PATH ? undefined : readEntry(key, value, path, found);
    if (!nodes) return [placed({ id: newId(), type: 'opaque', key, value }, path, places)];
    for (const place of found) places.push(place);
    return nodes;
  });
}

function placed<T extends Node>(node: T, path: Path, places: Places): T {
  places.push({ id: node.id, path });
  return node;
}

/** An empty group means always or never, which an empty group on screen does not, so it stays JSON. */
function isFilledObject(json: Json): json is JsonObject {
  return isObject(json) && Object.keys(json).length > 0;
}

function all<T>(items: (T | undefined)[]): T[] | undefined {
  return items.length > 0 && items.every((item) => item !== undefined) ? items : undefined;
}

function readEntry(key: string, json: Json, at: Path, places: Places): Node[] | undefined {
  switch (key) {
    case '__and':
    case '__or': {
      if (!Array.isArray(json) || json.length === 0 || !json.every(isFilledObject)) return undefined;
      const members = json.map((item, index) => {
        const nodes = readObject(item, [...at, index], places);
        return nodes.length === 1 && nodes[0] ? nodes[0] : placed(newGroup('and', nodes), [...at, index], places);
      });
      return key === '__and' ? members : [placed(newGroup('or', members), at, places)];
    }
    case '__not':
      return isFilledObject(json) ? [placed({ ...readTree(json, at, places), negated: true }, at, places)] : undefined;
    case '__relations':
    case '__without':
      if (!isObject(json)) return undefined;
      return all(Object.entries(json).map(([path, where]) => readRelated(path, key, where, [...at, path], places)));
    case '__scopes':
      if (!isObject(json)) return undefined;
      return all(
        Object.entries(json).map(([name, params]) =>
          isObject(params) ? placed({ id: newId(), type: 'scope', name, params }, [...at, name], places) : undefined,
        ),
      );
    case '__search':
      return isSlot(json) ? [placed({ id: newId(), type: 'search', value: json }, at, places)] : undefined;
    case '__whereRaw': {
      const raw = (value: Json, path: Path) =>
        typeof value === 'string' ? placed({ id: newId(), type: 'raw', value }, path, places) : undefined;
      return all(Array.isArray(json) ? json.map((sql, index) => raw(sql, [...at, index])) : [raw(json, at)]);
    }
    default:
      // Other keys with two underscores may be columns, as `__v` is.
      return [...QUERY_KEYS, '__trashed', '__count'].includes(key) ? undefined : readTests(key, json, at, places);
  }
}

function readRelated(path: string, key: string, json: Json, at: Path, places: Places): Related | undefined {
  if (!isObject(json)) return undefined;
  const without = key === '__without';
  const counted = own(json, '__count');
  let count: Related['count'];
  if (counted !== undefined) {
    if (without || !isObject(counted) || !hasOnly(counted, ['op', 'value'])) return undefined;
    const op = comparisonOf(counted.op);
    if (!op || !isSlot(counted.value)) return undefined;
    count = { op, value: counted.value };
  }
  const trashed = own(json, '__trashed');
  if (trashed !== undefined && trashed !== 'with' && trashed !== 'only') return undefined;
  const where = readTree(patched(json, { __count: undefined, __trashed: undefined }), at, places);
  return placed({ id: newId(), type: 'related', path, without, count, trashed, where }, at, places);
}
