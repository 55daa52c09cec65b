import type { PhpClass } from './classes';

/** What only running the application could tell. */
export const UNKNOWN = { unknown: true } as const;

/** An object of a class, as `new` or `$this` gives it. An enum's case has a `value`. */
export class Instance {
  constructor(
    readonly of: PhpClass,
    readonly value?: PhpValue,
  ) {}
}

/** A call of a method whose source is not read. `code` is how it is written. */
export interface Step {
  name: string;
  args: Arguments;
  code: string;
}

/** A relation or a query: the call that makes it, if any, and the calls on it. */
export class Chain {
  readonly steps: Step[] = [];

  constructor(readonly relationCall?: RelationCall) {}
}

/** Such as `hasMany(…)`. `caller` is the method that the call is in, which Eloquent names some keys after. */
export type RelationCall = Step & { caller: string };

export type PhpArray = Map<string | number, PhpValue>;
export type PhpValue = string | number | boolean | null | PhpArray | Instance | Chain | typeof UNKNOWN;

/** A call's arguments, by position or by name. */
export type Arguments = PhpArray;

/** The arguments in the order of these parameters. Null for those that are left out. */
export const inOrder = (args: Arguments, parameters: string[]): PhpValue[] =>
  parameters.map((name, index) => args.get(name) ?? args.get(index) ?? null);

export const isArray = (value: PhpValue | undefined): value is PhpArray => value instanceof Map;

/** Adds one array's entries to another, as `array_merge` and `...` do. */
export function merge(into: PhpArray, entries: Iterable<[string | number, PhpValue]>): PhpArray {
  let next = Math.max(-1, ...[...into.keys()].filter((key) => typeof key === 'number')) + 1;
  for (const [key, value] of entries) into.set(typeof key === 'number' ? next++ : key, value);
  return into;
}

/** Undefined unless it is an array of nothing but strings. */
export function stringsOf(value: PhpValue): string[] | undefined {
  const items = isArray(value) ? [...value.values()] : undefined;
  return items?.every((item) => typeof item === 'string') ? items : undefined;
}

/** The entry at a path of keys, or null. */
export function entryAt(value: PhpValue, ...path: string[]): PhpValue {
  return path.reduce<PhpValue>((inner, key) => (isArray(inner) ? (inner.get(key) ?? null) : null), value);
}
