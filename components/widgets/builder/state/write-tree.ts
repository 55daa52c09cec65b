import type { Path } from '@/db/base/errors/errors';
import { isComparison } from '@/db/base/syntax/operators';
import { isObject, objectOf, own, type Json, type JsonObject } from './document';
import type { Places } from './places';
import { isSql } from './read-tests';
import { isComplete, type Group, type Node, type Test } from './tree';

const SHARED_KEYS = ['__relations', '__without', '__scopes'];

/** The condition object for a tree, without its half-filled rows. Where each row went is added to `places`. */
export function writeTree(group: Group, at: Path = [], places: Places = []): JsonObject {
  if (!isComplete(group)) return {};
  return writeAll(isPlainAnd(group) ? group.children : [group], at, places);
}

function isPlainAnd(node: Node): boolean {
  return node.type === 'group' && node.join === 'and' && !node.negated;
}

/** The key that a node is written under, and below it the name that it takes where several nodes share that key. */
function addressOf(node: Node): [key: string, name?: string] {
  switch (node.type) {
    case 'group':
      return [node.negated ? '__not' : `__${node.join}`];
    case 'test':
      return [node.field];
    case 'related':
      return [node.without ? '__without' : '__relations', node.path];
    case 'scope':
      return ['__scopes', node.name];
    case 'search':
      return ['__search'];
    case 'raw':
      return ['__whereRaw'];
    case 'opaque':
      return [node.key];
  }
}

/** Nodes joined by AND share one object. One whose key is taken goes to `__and`. */
function writeAll(nodes: Node[], at: Path, places: Places): JsonObject {
  const entries = new Map<string, Json>();
  const rest: JsonObject[] = [];
  const closed = new Set<string>();
  const complete = nodes.filter(isComplete);
  for (const node of complete) {
    const [key, name] = addressOf(node);
    const held = entries.get(key);
    const shares = name !== undefined && !closed.has(key) && isObject(held) && own(held, name) === undefined;
    const needsList = key === '__and' && (node.type === 'group' || complete.length > 1);
    if (needsList || (held !== undefined && !shares)) {
      const path = [...at, '__and', rest.length];
      places.push({ id: node.id, path });
      rest.push(writeMember(node, path, places));
      continue;
    }
    const path = name === undefined ? [...at, key] : [...at, key, name];
    places.push({ id: node.id, path });
    const json = writeNode(node, path, places);
    if (name === undefined && SHARED_KEYS.includes(key)) closed.add(key);
    entries.set(key, name === undefined ? json : { ...(isObject(held) ? held : {}), [name]: json });
  }
  if (rest.length > 0) entries.set('__and', rest);
  return Object.fromEntries(entries);
}

function writeMember(node: Node, at: Path, places: Places): JsonObject {
  return node.type === 'group' ? writeTree(node, at, places) : writeAll([node], at, places);
}

function writeNode(node: Node, at: Path, places: Places): Json {
  switch (node.type) {
    case 'group':
      if (node.negated) return writeTree({ ...node, negated: false }, at, places);
      return node.children.filter(isComplete).map((child, index) => writeMember(child, [...at, index], places));
    case 'test':
      return writeTest(node);
    case 'related': {
      const count = node.count && { op: node.count.op, value: node.count.value ?? null };
      return {
        ...writeTree(node.where, at, places),
        ...objectOf([
          ['__count', count],
          ['__trashed', node.trashed],
        ]),
      };
    }
    case 'scope':
      return node.params;
    default:
      return node.value ?? null;
  }
}

function writeTest({ operator, column, path, slots }: Test): Json {
  const [value = null, second = null] = slots;
  const inside: JsonObject = path ? { path } : {};
  if (column !== undefined) return { ...inside, op: operator, column };
  if (!path) {
    if (operator === '=' && value !== null && !isSql(value)) return value;
    if (operator === 'null' && value === true) return null;
    if (operator === 'in' && Array.isArray(value)) return value;
  }
  if (isComparison(operator)) return { ...inside, op: operator, value };
  return { ...inside, [operator]: operator === 'between' ? [value, second] : value };
}
