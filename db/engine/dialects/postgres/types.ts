import type { Kind, ValueType } from '../../../base/values/types';

const FIXED: Record<string, Omit<ValueType, 'type'>> = {
  smallint: { kind: 'integer', bits: 16 },
  integer: { kind: 'integer', bits: 32 },
  bigint: { kind: 'integer', bits: 64 },
  real: { kind: 'float', bits: 32 },
  'double precision': { kind: 'float', bits: 64 },
  boolean: { kind: 'boolean' },
  date: { kind: 'date' },
  uuid: { kind: 'uuid' },
  json: { kind: 'json', large: true },
  jsonb: { kind: 'json', large: true },
  bytea: { kind: 'bytes', large: true },
};
const TEXT = /^(?:text|citext|name|bpchar|character(?: varying)?)$/;

/** `type` is the column's own spelling, `base` that of the type under its domains. */
export function parseType(type: string, base: string): ValueType {
  const [, first, second] = /\((\d+)(?:,(-?\d+))?\)/.exec(base) ?? [];
  const name = base.replace(/\(.*\)/, '');
  const size = first === undefined ? undefined : Number(first);
  const fixed = Object.hasOwn(FIXED, name) ? FIXED[name] : undefined;
  if (fixed) return { ...fixed, type };
  if (name === 'numeric') return { kind: 'decimal', type, precision: size, scale: second ? Number(second) : undefined };
  if (TEXT.test(name)) return { kind: 'text', type, length: size, large: (size ?? Infinity) > 500 || undefined };
  if (/^time(?:stamp)? with(?:out)? time zone$/.test(name)) {
    const kind: Kind = name.startsWith('timestamp') ? 'datetime' : 'time';
    return { kind, type, scale: size ?? 6, zoned: name.includes(' with ') || undefined };
  }
  return { kind: 'other', type, base, large: /\[\]$|^xml$|vector$/.test(name) || undefined };
}
