import { messageOf } from '@/db/base/errors/errors';
import { isObject as isPlainObject, parseJson, stringifyJson, type ExactNumber } from '@/db/base/errors/json';

export type Scalar = null | boolean | number | string | ExactNumber;
export type Json = Scalar | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function isObject(json: Json | undefined): json is JsonObject {
  return isPlainObject(json);
}

export function isScalar(json: Json | undefined): json is Scalar {
  return json !== undefined && !Array.isArray(json) && !isObject(json);
}

export function isStrings(json: Json | undefined): json is string[] {
  return Array.isArray(json) && json.every((item) => typeof item === 'string');
}

/** A key's value. Plain indexing would find `constructor` in every object. */
export function own(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

export function hasOnly(object: JsonObject, keys: readonly string[]): boolean {
  return Object.keys(object).every((key) => keys.includes(key));
}

/** An object of the entries that have a value. */
export function objectOf(entries: readonly (readonly [string, Json | undefined])[]): JsonObject {
  return Object.fromEntries(entries.filter((entry): entry is [string, Json] => entry[1] !== undefined));
}

/** A copy with some keys set, or removed where the value is undefined. */
export function patched(object: JsonObject, changes: Record<string, Json | undefined>): JsonObject {
  return objectOf(Object.entries({ ...object, ...changes }));
}

export function readJson(text: string): Json {
  return parseJson(text) as Json;
}

export function isSame(a: Json | undefined, b: Json | undefined): boolean {
  return a === undefined || b === undefined ? a === b : stringifyJson(a) === stringifyJson(b);
}

/** A condition document, or why the text is not one. */
export function readDocument(text: string): { document: JsonObject } | { problem: string } {
  if (text.trim() === '') return { document: {} };
  try {
    const document = readJson(text);
    return isObject(document) ? { document } : { problem: 'Conditions are a JSON object, such as {"id": 1}.' };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}
