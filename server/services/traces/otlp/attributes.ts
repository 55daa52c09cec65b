import { isObject } from '../../../../db/base/errors/json';
import type { Cell } from '../../../../db/base/values/types';

export type Attribute = Cell | Attribute[] | { [key: string]: Attribute };
export type Attributes = Map<string, Attribute>;

const DEEPEST = 10;

/** The objects under a repeated field, which may be left out. */
export function listAt(message: unknown, field: string): Record<string, unknown>[] {
  const list = (isObject(message) ? message[field] : undefined) ?? [];
  if (!Array.isArray(list) || !list.every(isObject)) throw new SyntaxError(`"${field}" must be a list of objects`);
  return list;
}

function valueOf(value: unknown, depth: number): Attribute {
  if (!isObject(value) || depth > DEEPEST) return null;
  const { stringValue, boolValue, intValue, doubleValue, bytesValue, arrayValue, kvlistValue } = value;
  if (typeof stringValue === 'string') return stringValue;
  if (typeof boolValue === 'boolean') return boolValue;
  if (typeof intValue === 'number') return Number.isInteger(intValue) ? BigInt(intValue) : intValue;
  if (typeof intValue === 'string') return /^-?\d{1,20}$/.test(intValue) ? BigInt(intValue) : intValue;
  if (typeof doubleValue === 'number' || typeof doubleValue === 'string') return Number(doubleValue);
  if (typeof bytesValue === 'string') return Buffer.from(bytesValue, 'base64');
  if (arrayValue) return listAt(arrayValue, 'values').map((item) => valueOf(item, depth + 1));
  return kvlistValue ? Object.fromEntries(attributesOf(kvlistValue, 'values', depth + 1)) : null;
}

export function attributesOf(message: unknown, field = 'attributes', depth = 0): Attributes {
  const attributes: Attributes = new Map();
  for (const { key, value } of listAt(message, field))
    if (typeof key === 'string') attributes.set(key, valueOf(value, depth));
  return attributes;
}

export function textOf(value: Attribute): string {
  if (value instanceof Uint8Array) return `0x${Buffer.from(value).toString('hex')}`;
  if (value === null || typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return `[${value.map(nested).join(', ')}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${nested(item)}`)
    .join(', ')}}`;
}

const nested = (value: Attribute) => (typeof value === 'string' ? JSON.stringify(value) : textOf(value));

/** The first of these attributes that is there. The conventions have renamed most. */
export function firstOf(attributes: Attributes, ...names: string[]): string | undefined {
  const value = names.map((name) => attributes.get(name)).find((found) => found != null);
  return value === undefined ? undefined : textOf(value);
}

/** As `firstOf`, for what the span holds in a field of its own and so need not list again. */
export function take(attributes: Attributes, ...names: string[]): string | undefined {
  const value = firstOf(attributes, ...names);
  for (const name of names) attributes.delete(name);
  return value;
}
