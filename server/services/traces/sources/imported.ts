import { createHash } from 'node:crypto';
import { isObject } from '../../../../db/base/errors/json';
import { wallClock } from '../../../../db/base/values/calendar';
import type { Span } from '../../../base/stacks/types';

/** What a source has that is new, oldest first, and how far it has then been read. */
export interface Imported {
  spans: Span[];
  mark: unknown;
}

/** How many traces are taken from a source at a time, the newest ones. */
export const NEWEST = 200;

/** The same each time that a thing is read, so that reading it again adds no second trace. */
export function traceIdOf(...parts: (string | number)[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 32);
}

/** The instant of a written time. One without an offset is on the clock of `timeZone`. */
export function instantOf(written: string, timeZone: string): number {
  const text = written.replace(' ', 'T');
  if (/(?:Z|[+-]\d\d:?\d\d)$/.test(text)) return Date.parse(text);
  const onClock = Date.parse(`${text}Z`);
  if (Number.isNaN(onClock)) return NaN;
  const offsetAt = (instant: number) =>
    Date.parse(`${wallClock(new Date(instant), timeZone).replace(' ', 'T')}Z`) - Math.floor(instant / 1000) * 1000;
  return onClock - offsetAt(onClock - offsetAt(onClock));
}

// Other programs' records are read with these, so that a missing or odd field costs only itself.
export const textAt = (value: unknown) => (typeof value === 'string' || typeof value === 'number' ? String(value) : '');
export const numberAt = (value: unknown) => (Number.isFinite(Number(value)) ? Number(value) : 0);
export const placeAt = (record: Record<string, unknown>) => ({
  file: textAt(record.file) || null,
  line: numberAt(record.line) || null,
});

/** PHP writes a list with gaps in its keys as an object. */
export function recordsAt(value: unknown): Record<string, unknown>[] {
  return typeof value === 'object' && value !== null ? Object.values(value).filter(isObject) : [];
}

/** The attributes of a request, and its headers, under OpenTelemetry's names. */
export function requestAttributes(facts: Record<string, unknown>, headers: unknown): Record<string, string> {
  const named = Object.entries(isObject(headers) ? headers : {}).map(([name, value]) => {
    return [`http.request.header.${name}`, [value].flat().map(textAt).join(', ')] as const;
  });
  const all = [...Object.entries(facts).map(([name, value]) => [name, textAt(value)] as const), ...named];
  return Object.fromEntries(all.filter(([, value]) => value !== ''));
}
