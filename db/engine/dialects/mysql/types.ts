import { raw, Sql, sql } from '../../../base/sql/fragment';
import type { Kind, ValueType } from '../../../base/values/types';

const INTEGER_BITS: Record<string, number> = { tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 };
const SIMPLE: Record<string, Kind> = { date: 'date', year: 'integer', uuid: 'uuid', inet4: 'other', inet6: 'other' };
const UNESCAPES: Record<string, string> = { n: '\n', r: '\r', '0': '\0' };

/** Past this a sort may look at only the start of a value. */
const LONG = 500;

function members(type: string): string[] {
  return Array.from(type.matchAll(/'((?:[^']|'')*)'/g), ([, text = '']) =>
    text.replaceAll("''", "'").replace(/\\(.)/g, (_all, letter: string) => UNESCAPES[letter] ?? letter),
  );
}

/** `type` is the full spelling, such as `int(10) unsigned`; `length` is in characters. */
export function parseType(type: string, length: number | undefined): ValueType {
  const [, name = '', first, second] = /^(\w+)(?:\((\d+)(?:,(\d+))?\))?/.exec(type) ?? [];
  const unsigned = /\) unsigned|^\w+ unsigned/.test(type) || undefined;
  const bits = INTEGER_BITS[name];
  const simple = SIMPLE[name];
  if (bits) return { kind: 'integer', type, bits, unsigned, flag: type.startsWith('tinyint(1)') || undefined };
  if (simple) return { kind: simple, type };
  switch (name) {
    case 'bit':
      return { kind: 'integer', type, bits: Number(first), unsigned: true, flag: first === '1' || undefined };
    case 'decimal':
      return { kind: 'decimal', type, precision: Number(first), scale: Number(second ?? 0), unsigned };
    case 'float':
    case 'double':
      return {
        kind: 'float',
        type,
        bits: name === 'float' ? 32 : 64,
        unsigned,
        scale: second ? Number(second) : undefined,
      };
    case 'datetime':
    case 'timestamp':
      return { kind: 'datetime', type, scale: Number(first ?? 0), zoned: name === 'timestamp' || undefined };
    case 'time':
      return { kind: 'time', type, scale: Number(first ?? 0) };
    case 'enum':
    case 'set':
      return { kind: name, type, values: members(type) };
    case 'json':
      return { kind: 'json', type, large: true };
    default:
      // What is left after text is binary: blobs, geometry, vectors.
      return {
        kind: /char$|text$/.test(name) ? 'text' : 'bytes',
        type,
        length,
        large: (length ?? Infinity) > LONG || undefined,
      };
  }
}

/** Without CONCAT, MySQL reads a bound 10:11:12 as the date 2010-11-12, and gives its time: midnight. */
export const castMoment = (value: Sql, type: string, scale: number) =>
  sql`CAST(CONCAT(${value}) AS ${raw(type.toUpperCase())}(${raw(scale)}))`;
