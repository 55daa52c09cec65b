import { RowsmithError, type ErrorCode, type Path } from '../errors/errors';
import { isObject } from '../errors/json';
import { quoted } from '../values/input';
import { suggest } from '../values/suggest';

/** `__or[1].title`, or `["unit.price"].op`. */
export function formatPath(path: Path): string {
  const step = (key: string | number) =>
    typeof key === 'string' && /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return path.map(step).join('').replace(/^\./, '');
}

export function fail(path: Path, message: string, code: ErrorCode = 'INVALID_QUERY'): never {
  throw new RowsmithError(code, path.length > 0 ? `At ${formatPath(path)}: ${message}` : message, { path });
}

/** Gives a place to any error from `work` that has none. */
export function at<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RowsmithError) || error.path) throw error;
    return fail(path, error.message, error.code === 'LIMIT_EXCEEDED' ? error.code : 'INVALID_QUERY');
  }
}

export function expected(path: Path, wanted: string, found: unknown): never {
  return fail(path, `Expected ${wanted}, but found ${found === undefined ? 'nothing' : quoted(found)}.`);
}

export function objectAt(value: unknown, path: Path, wanted = 'an object'): Record<string, unknown> {
  return isObject(value) ? value : expected(path, wanted, value);
}

export function textAt(value: unknown, path: Path, wanted = 'a name'): string {
  return typeof value === 'string' && value !== '' ? value : expected(path, wanted, value);
}

export function checkLength(length: number, limit: number, path: Path): void {
  if (length > limit) fail(path, `There are ${length} items, and the limit is ${limit}.`, 'LIMIT_EXCEEDED');
}

/** A list's items with their places. Anything else is a list of one. */
export function itemsAt(value: unknown, path: Path, limit: number): [unknown, Path][] {
  if (!Array.isArray(value)) return [[value, path]];
  checkLength(value.length, limit, path);
  return value.map((item: unknown, index) => [item, [...path, index]]);
}

export function checkKeys(object: object, known: readonly string[], path: Path, noun = 'key'): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined) fail([...path, unknown], `There is no ${noun} "${unknown}".${suggest(unknown, known)}`);
}

export function choiceAt<Choice extends string>(value: unknown, choices: readonly Choice[], path: Path): Choice {
  const found = choices.find((choice) => typeof value === 'string' && choice === value.toLowerCase());
  return found ?? expected(path, choices.map((choice) => `"${choice}"`).join(' or '), value);
}
