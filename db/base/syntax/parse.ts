import type { Path } from '../errors/errors';
import { isObject, parseJson } from '../errors/json';
import { LIMITS } from './limits';
import { parseFilter, parseGroup, QUERY_KEYS, type Budget } from './parse-conditions';
import { at, checkKeys, checkLength, choiceAt, expected, fail, itemsAt, objectAt, textAt } from './parse-error';
import { parseComparison, parseOperand } from './parse-tests';
import type { Join, Named, QuerySyntax, Selected, Sort } from './syntax';

type Document = Record<string, unknown>;

const JOIN_KEYS = ['type', 'table', 'as', 'localKey', 'operator', 'foreignKey', 'conditions'];

function parseNames(value: unknown, path: Path): Named[] {
  if (value === undefined) return [];
  return itemsAt(value, path, LIMITS.clauses).map(([item, place]) => ({ name: textAt(item, place), path: place }));
}

function parseJoin(value: unknown, path: Path, budget: Budget): Join {
  const join = objectAt(value, path, 'a join');
  checkKeys(join, JOIN_KEYS, path);
  const [localKey = [], foreignKey = []] = ['localKey', 'foreignKey'].map((key) =>
    parseNames(join[key], [...path, key]).map(({ name }) => name),
  );
  if (localKey.length !== foreignKey.length)
    fail(path, 'A join needs as many columns in "localKey" as in "foreignKey".');
  return {
    type: choiceAt(join.type ?? 'inner', ['inner', 'left'], [...path, 'type']),
    table: textAt(join.table, [...path, 'table']),
    as: join.as === undefined ? undefined : textAt(join.as, [...path, 'as']),
    localKey,
    operator: parseComparison(join.operator ?? '=', [...path, 'operator']),
    foreignKey,
    filter: parseFilter(join.conditions ?? {}, [...path, 'conditions'], 1, budget),
    path,
  };
}

function parseSelect(value: unknown, path: Path): Selected[] {
  if (value === undefined) return [];
  const selected = itemsAt(value, path, LIMITS.columns).flatMap(([item, place]): Selected[] => {
    if (!isObject(item)) return [{ name: textAt(item, place, 'a column or an expression'), path: place }];
    return Object.entries(item).map(([alias, text]) => {
      const inner = [...place, alias];
      return { name: textAt(text, inner, 'a column or an expression'), alias: textAt(alias, inner), path: inner };
    });
  });
  checkLength(selected.length, LIMITS.columns, path);
  return selected.length > 0 ? selected : fail(path, 'Select at least one column, or leave "__select" out.');
}

function parseOrder(value: unknown, path: Path): Sort[] {
  if (value === undefined || value === 'random') return [];
  const sorts = itemsAt(value, path, LIMITS.clauses).flatMap(([item, place]) =>
    Object.entries(objectAt(item, place, '{"column": "asc"}, a list of those, or "random"')).map(
      ([name, direction]) => {
        const inner = [...place, name];
        return { name, descending: choiceAt(direction, ['asc', 'desc'], inner) === 'desc', path: inner };
      },
    ),
  );
  checkLength(sorts.length, LIMITS.clauses, path);
  return sorts;
}

function wholeNumber(document: Document, key: string, least: number): number | undefined {
  const value = document[key];
  if (value === undefined) return undefined;
  const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  const valid = typeof number === 'number' && Number.isSafeInteger(number) && number >= least;
  return valid ? number : expected([key], `a whole number from ${least} up`, value);
}

function parseWindow(document: Document): Pick<QuerySyntax, 'limit' | 'offset' | 'pageSize' | 'cursor'> {
  const has = (key: string) => document[key] !== undefined && !(key === '__cursor' && document[key] === null);
  const [first, second] = [['__limit', '__offset'], ['__paginate'], ['__cursorPaginate']].flatMap(
    (keys) => keys.find(has) ?? [],
  );
  if (first && second) fail([second], `"${first}" and "${second}" are two ways to page. Use one.`);
  if (has('__page') && !has('__paginate')) fail(['__page'], '"__page" needs "__paginate", the size of a page.');
  if (has('__cursor') && !has('__cursorPaginate'))
    fail(['__cursor'], '"__cursor" needs "__cursorPaginate", the size of a page.');

  const perPage = wholeNumber(document, '__paginate', 1);
  if (perPage !== undefined) {
    const offset = ((wholeNumber(document, '__page', 1) ?? 1) - 1) * perPage;
    return Number.isSafeInteger(offset)
      ? { limit: perPage, offset }
      : fail(['__page'], 'No table has that many pages.');
  }
  return {
    limit: wholeNumber(document, '__limit', 0),
    offset: wholeNumber(document, '__offset', 0),
    pageSize: wholeNumber(document, '__cursorPaginate', 1),
    cursor: has('__cursor') ? textAt(document.__cursor, ['__cursor'], 'the "next" of an earlier page') : undefined,
  };
}

/** A condition document from its JSON text. No text at all is the empty document. */
export function readConditions(text: string): Document {
  if (text.length > LIMITS.size) {
    fail([], `The conditions are ${text.length} characters long, and the limit is ${LIMITS.size}.`, 'LIMIT_EXCEEDED');
  }
  return text.trim() === ''
    ? {}
    : objectAt(
        at([], () => parseJson(text)),
        [],
        'a JSON object of conditions',
      );
}

/** Checks the form of a whole condition document. It needs no catalog: names are looked up when it is compiled. */
export function parseConditions(value: unknown): QuerySyntax {
  const document = objectAt(value, [], 'a JSON object of conditions');
  const { __joins: joins = [], __having: having, __inOrder: inOrder, __columns: columnSet } = document;
  const budget = { used: 0 };
  const filter = Object.fromEntries(Object.entries(document).filter(([key]) => !QUERY_KEYS.includes(key)));
  if (columnSet !== undefined && document.__select !== undefined)
    fail(['__columns'], 'Use "__columns" or "__select", not both.');
  if (inOrder !== undefined && !Array.isArray(inOrder) && !isObject(inOrder))
    expected(['__inOrder'], 'a list of keys', inOrder);
  return {
    ...parseFilter(filter, [], 0, budget),
    joins: itemsAt(joins, ['__joins'], LIMITS.clauses).map(([join, path]) => parseJoin(join, path, budget)),
    select: parseSelect(document.__select, ['__select']),
    columnSet: columnSet === undefined ? undefined : textAt(columnSet, ['__columns'], 'the name of a column set'),
    groupBy: parseNames(document.__groupBy, ['__groupBy']),
    having: having === undefined ? undefined : parseGroup(having, ['__having'], 1, budget),
    orderBy: parseOrder(document.__orderBy, ['__orderBy']),
    random: document.__orderBy === 'random',
    inOrder: inOrder === undefined ? undefined : parseOperand(inOrder, ['__inOrder'], 2),
    with: parseNames(document.__with, ['__with']),
    withCount: parseNames(document.__withCount, ['__withCount']),
    ...parseWindow(document),
  };
}
