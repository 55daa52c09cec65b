import * as z from 'zod';
import { isObject } from '../../base/errors/json';
import { suggest } from '../../base/values/suggest';

/** An object that names the nearest known key when it meets an unknown one. */
export function closed<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) => {
      const key = issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined;
      return key === undefined ? undefined : `There is no setting "${key}".${suggest(key, Object.keys(shape))}`;
    },
  });
}

export const name = z.string().min(1);
export const names = z.array(name);
export const named = <Item extends z.ZodType>(item: Item) => z.record(z.string(), item);
export const conditions = z
  .custom<Record<string, unknown>>(isObject, 'Expected a condition document, which is an object.')
  .meta({ type: 'object' });

/** For `refine`: the object has one of these keys, and no second. */
export function exactlyOne(keys: readonly string[]): [(value: object) => boolean, string] {
  return [
    (value) => keys.filter((key) => key in value).length === 1,
    `Give exactly one of ${keys.map((key) => `"${key}"`).join(', ')}.`,
  ];
}
