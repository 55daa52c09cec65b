import type { Path } from '../errors/errors';
import { suggest } from '../values/suggest';
import { LIMITS } from './limits';
import { checkLength, choiceAt, expected, fail, itemsAt, objectAt, textAt } from './parse-error';
import { parseOperand, parseTests } from './parse-tests';
import type { Condition, Filter, RelationTest, Trashed } from './syntax';

const CONDITION_KEYS = ['__and', '__or', '__not', '__relations', '__without', '__search', '__scopes', '__whereRaw'];

/** The keys that shape a whole query, and so stand only at its top. */
export const QUERY_KEYS = [
  ...['__joins', '__select', '__columns', '__groupBy', '__having', '__orderBy', '__inOrder', '__with', '__withCount'],
  ...['__limit', '__offset', '__paginate', '__page', '__cursorPaginate', '__cursor'],
];

const ALL_KEYS = [...CONDITION_KEYS, ...QUERY_KEYS, '__trashed', '__count'];

/** Counts conditions across the whole document. */
export interface Budget {
  used: number;
}

/** ` Did you mean "__or"?` for a name that looks like one of the language's own keys. */
export function suggestKey(name: string): string {
  return suggest(name, ALL_KEYS);
}

function parseCount(spec: unknown, path: Path): RelationTest['count'] {
  return parseTests('__count', spec, path).map((test) => {
    return test.kind === 'test' && !test.jsonPath ? test : fail(path, 'Write a count as {"op": ">=", "value": 3}.');
  });
}

function parseRelations(value: unknown, without: boolean, path: Path, depth: number, budget: Budget): Condition[] {
  return Object.entries(objectAt(value, path, 'an object of relation paths')).map(([relation, spec]) => {
    const place = [...path, relation];
    checkLength(relation.split('.').length, LIMITS.clauses, place);
    const { __count: count, ...rest } = objectAt(spec, place, 'conditions on the related rows, or {}');
    const filter = parseFilter(rest, place, depth + 1, budget);
    const counted = count === undefined ? undefined : parseCount(count, [...place, '__count']);
    return { kind: 'relation', relation, without, filter, count: counted, path: place };
  });
}

function parseScopes(value: unknown, path: Path): Condition[] {
  return Object.entries(objectAt(value, path, 'an object of scope names')).map(([name, given]) => {
    const place = [...path, name];
    const entries = Object.entries(objectAt(given, place, "the scope's parameters, or {}"));
    return {
      kind: 'scope',
      name,
      params: entries.map(([key, item]) => [key, parseOperand(item, [...place, key])]),
      path: place,
    };
  });
}

function parseEntry(key: string, value: unknown, path: Path, depth: number, budget: Budget): Condition[] {
  switch (key) {
    case '__and':
    case '__or': {
      if (!Array.isArray(value)) expected(path, 'a list of conditions', value);
      const items = itemsAt(value, path, LIMITS.conditions).map(([item, place]) =>
        parseGroup(item, place, depth + 1, budget),
      );
      return [{ kind: key === '__or' ? 'or' : 'and', items, path }];
    }
    case '__not':
      return [{ kind: 'not', item: parseGroup(value, path, depth + 1, budget), path }];
    case '__relations':
    case '__without':
      return parseRelations(value, key === '__without', path, depth, budget);
    case '__search':
      return [{ kind: 'search', operand: parseOperand(value, path, 0), path }];
    case '__scopes':
      return parseScopes(value, path);
    case '__whereRaw':
      return itemsAt(value, path, LIMITS.clauses).map(([item, place]) => ({
        kind: 'raw',
        sql: textAt(item, place, 'SQL'),
        path: place,
      }));
    case '__count':
      return fail(path, '"__count" stands directly inside a relation of "__relations" or "__without".');
    default:
      if (key === '__trashed' || QUERY_KEYS.includes(key))
        fail(path, `"${key}" cannot stand here. Move it to the top of the document.`);
      // Any other key may be a column, even one that starts with two underscores, as `__v` does.
      return parseTests(key, value, path);
  }
}

/** An object whose keys all have to hold. */
export function parseGroup(value: unknown, path: Path, depth: number, budget: Budget): Condition {
  if (depth > LIMITS.depth) fail(path, `Conditions may be nested ${LIMITS.depth} deep at most.`, 'LIMIT_EXCEEDED');
  const entries = Object.entries(objectAt(value, path, 'an object of conditions'));
  const items = entries.flatMap(([key, spec]) => {
    const parsed = withKeyAdvice(key, [...path, key], () => parseEntry(key, spec, [...path, key], depth, budget));
    budget.used += parsed.length;
    if (budget.used > LIMITS.conditions)
      fail([], `A query may hold ${LIMITS.conditions} conditions at most.`, 'LIMIT_EXCEEDED');
    return parsed;
  });
  return { kind: 'and', items, path };
}

/** A mistyped `__key` is first taken for a column. If it is no good as one, the typing is the likelier fault. */
function withKeyAdvice(key: string, path: Path, parse: () => Condition[]): Condition[] {
  try {
    return parse();
  } catch (error) {
    if (!key.startsWith('__') || ALL_KEYS.includes(key)) throw error;
    return fail(path, `There is no key "${key}".${suggestKey(key)}`);
  }
}

/** Conditions on one model's rows, with `__trashed` but with nothing that shapes a query. */
export function parseFilter(value: unknown, path: Path, depth = 0, budget: Budget = { used: 0 }): Filter {
  const { __trashed: trashed, ...conditions } = objectAt(value, path, 'an object of conditions');
  return {
    condition: parseGroup(conditions, path, depth, budget),
    trashed: trashed === undefined ? undefined : choiceAt<Trashed>(trashed, ['with', 'only'], [...path, '__trashed']),
  };
}
