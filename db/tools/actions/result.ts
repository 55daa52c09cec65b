import { isExactNumber } from '../../base/errors/json';
import { toValue } from '../../base/values/convert';
import type { Value } from '../../base/values/types';
import { PendingKey } from './pending-key';

/** What an action returned, as JSON can hold it. */
export type Result = Value | Result[] | { [name: string]: Result };

/** Never fails, since it runs when the work has been done. */
export function toResult(value: unknown, around: unknown[] = []): Result {
  if (value === undefined || typeof value === 'function' || typeof value === 'symbol') return null;
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return toValue(value as Value);
  if (value instanceof PendingKey) return value.real ? value.value : '(new)';
  if (value instanceof Date) return value.toJSON();
  if (value instanceof Error) return value.message;
  if (isExactNumber(value)) return value.value;
  if (around.includes(value) || around.length > 20) return '…';
  const inner = (item: unknown) => toResult(item, [...around, value]);
  if (Array.isArray(value) || value instanceof Set) return Array.from(value as Iterable<unknown>, inner);
  const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return Object.fromEntries(entries.map(([name, item]) => [String(name), inner(item)]));
}
