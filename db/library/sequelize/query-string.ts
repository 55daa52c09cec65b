import qs from 'qs';
import { messageOf } from '../../base/errors/errors';
import { isObject, parseJson } from '../../base/errors/json';
import { LIMITS } from '../../base/syntax/limits';
import { parseConditions } from '../../base/syntax/parse';
import { at, fail } from '../../base/syntax/parse-error';
import type { Conditions } from './outlines';

const MOST_PARAMETERS = 1000;
const NAME_LISTS = ['__with', '__withCount', '__select', '__groupBy'];
const GROUPS = ['__relations', '__without', '__scopes'];

/** Gives their type to the few values that the language does not take as text. */
function typed(value: unknown, path: (string | number)[]): unknown {
  const [key = '', parent = ''] = [path.at(-1), path.at(-2)].map((step) => String(step ?? ''));
  if (Array.isArray(value)) return value.map((item, index) => typed(item, [...path, index]));
  if (isObject(value))
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, typed(item, [...path, name])]));
  if (typeof value !== 'string') return value;
  if (key === 'null' && parent !== '' && /^(?:true|false|1|0)$/.test(value)) return value === 'true' || value === '1';
  if (GROUPS.includes(parent) && value === '') return {};
  if (key.startsWith('__') && key !== '__search' && /^[[{]/.test(value)) return at(path, () => parseJson(value));
  return NAME_LISTS.includes(key) ? value.split(',') : value;
}

function queryOf(given: string | URL | URLSearchParams): string {
  if (typeof given !== 'string') return 'search' in given ? given.search.slice(1) : given.toString();
  return /^(?:[/?]|https?:\/\/)/.test(given) ? (/\?([^#]*)/s.exec(given)?.[1] ?? '') : given;
}

/**
 * Reads `status=draft&views[op]=>&views[value]=10&__orderBy[id]=desc`, or a URL that ends so, as a condition document.
 * It checks only the form. What the request may name is up to the `columns` of the query.
 */
export function conditionsFromQueryString(request: string | URL | URLSearchParams): Conditions {
  if (typeof request !== 'string' && !(request instanceof URL || request instanceof URLSearchParams))
    fail([], 'Expected a query string or a URL, such as request.url.', 'USAGE');
  const text = queryOf(request);
  if (text.length > LIMITS.size) fail([], `The query string is over ${LIMITS.size} characters long.`, 'LIMIT_EXCEEDED');
  // The parser would leave it out, and a condition is never dropped.
  if ([...new URLSearchParams(text).keys()].some((key) => key.includes('__proto__')))
    fail([], '"__proto__" cannot be a name.');
  let parsed: unknown;
  try {
    parsed = qs.parse(text, {
      plainObjects: true,
      depth: LIMITS.depth,
      strictDepth: true,
      arrayLimit: MOST_PARAMETERS,
      parameterLimit: MOST_PARAMETERS,
      throwOnLimitExceeded: true,
    });
  } catch (error) {
    fail([], `The query string is too large. ${messageOf(error)}`, 'LIMIT_EXCEEDED');
  }
  const conditions = typed(parsed, []) as Conditions;
  parseConditions(conditions);
  return conditions;
}
