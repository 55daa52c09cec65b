import { RowsmithError } from '../errors/errors';
import { isExactNumber, stringifyJson } from '../errors/json';
import { isDay } from './calendar';
import { fromHex } from './convert';
import { isNumberText } from './digits';
import { geometryBytes } from './geometry/input';
import { isGeometry } from './geometry/shapes';
import { suggest } from './suggest';
import type { Cell, Kind, ValueType } from './types';
import { isUnixTime } from './unix-time';

/** A value on its way to the database. */
export interface Parameter {
  value: Cell;
  /** `value` is the text of an exact number, which must not pass through a double. */
  decimal?: boolean;
  /** Belongs to a secret column, so traces mask it. */
  secret?: boolean;
}

/** What an engine's columns can hold beyond the standard. */
export interface Tolerance {
  /** Any column can hold any value (SQLite). */
  looseTypes: boolean;
  /** `0000-00-00` is a date (MySQL). */
  zeroDates: boolean;
  /** NaN and infinite numbers and dates, years before Christ, offsets on instants (PostgreSQL). */
  specialValues: boolean;
}

const INTEGER = /^[+-]?\d+$/;
const NOT_FINITE = /^(?:NaN|-?Infinity)$/;
const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?`;
const OFFSET = String.raw`Z|[+-]\d{2}(?::?\d{2}(?::\d{2})?)?`;
const DATETIME = new RegExp(String.raw`^(\d{4}-\d{2}-\d{2})(?:[ T]${CLOCK} ?(${OFFSET})?)?$`);
const TIME = new RegExp(String.raw`^-?\d{1,3}:[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?(?:${OFFSET})?$`);
const UUID = /^[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}$/i;
export const TRUTHS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** A value as an error message shows it. */
export function quoted(input: unknown): string {
  const text = stringifyJson(input);
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

function refuse(input: unknown, wanted: string): never {
  throw new RowsmithError('INVALID_VALUE', `${quoted(input)} is not ${wanted}`);
}

function exactNumber(text: string): Parameter {
  const plain = text.replace(/^\+/, '');
  return INTEGER.test(plain) && plain.length <= 20 ? { value: BigInt(plain) } : { value: plain, decimal: true };
}

type Reader = (text: string, type: ValueType, engine: Tolerance, input: unknown) => Parameter;

const readNumber: Reader = (text, type, engine, input) => {
  const truth = type.kind === 'integer' ? TRUTHS.get(text) : undefined;
  if (truth !== undefined) return { value: truth ? 1n : 0n };
  if (NOT_FINITE.test(text) && type.kind !== 'integer') {
    if (engine.specialValues) return { value: text };
    if (engine.looseTypes && text !== 'NaN') return { value: Number(text) };
  }
  if (!isNumberText(text.trim()) || !Number.isFinite(Number(text))) refuse(input, 'a number.');
  if (type.kind !== 'float') return exactNumber(text.trim());
  // A four-byte float holds 0.1 as 0.10000000149…, and only that finds it again.
  const narrow = type.bits === 32 ? Math.fround(Number(text)) : Number(text);
  return { value: Number.isFinite(narrow) ? narrow : Number(text) };
};

const readMoment: Reader = (text, type, engine, input) => {
  const isNumber = typeof input === 'string' ? isUnixTime(text, type) : isNumberText(text);
  if (engine.looseTypes && isNumber) return exactNumber(text);
  if (engine.specialValues && /^-?infinity$|^\d{4,}-\d\d-\d\d.* BC$|^\d{5,}-\d\d-\d\d/.test(text)) {
    return { value: text };
  }
  const [, day = '', offset] = DATETIME.exec(text) ?? [];
  const zero = engine.zeroDates && /^0000-|-00/.test(day);
  if (!zero && !isDay(day)) {
    refuse(
      input,
      type.kind === 'date' ? 'a date. Write it as 2024-03-10.' : 'a date. Write it as 2024-03-10 14:30:00.',
    );
  }
  if (offset && !engine.looseTypes && !(engine.specialValues && type.zoned)) {
    refuse(input, 'a plain date and time. The column takes no time zone, so leave it out.');
  }
  return { value: text };
};

const readText: Reader = (text, _type, engine, input) => {
  if (!text.isWellFormed()) refuse(input, 'valid Unicode text.');
  if (engine.specialValues && text.includes('\0')) refuse(input, 'text that this database can hold: it has a NUL.');
  return { value: text };
};

const readBytes: Reader = (text, type, engine, input) => {
  const bytes = fromHex(text);
  if (bytes ?? engine.looseTypes) return { value: bytes ?? text };
  if (!isGeometry(type)) refuse(input, 'bytes. Write them in hex, as 0x00FF.');
  return { value: geometryBytes(text, quoted(input)) ?? refuse(input, 'a geometry. Write it as POINT(3 4).') };
};

const READERS: Record<Kind, Reader> = {
  integer: readNumber,
  decimal: readNumber,
  float: readNumber,
  date: readMoment,
  datetime: readMoment,
  text: readText,
  set: readText,
  json: readText,
  boolean: (text, _type, _engine, input) => ({ value: TRUTHS.get(text) ?? refuse(input, 'true or false.') }),
  time: (text, _type, _engine, input) => ({
    value: TIME.test(text) ? text : refuse(input, 'a time. Write it as 14:30:00.'),
  }),
  uuid: (text, _type, _engine, input) => ({ value: UUID.test(text) ? text : refuse(input, 'a UUID.') }),
  bytes: readBytes,
  enum: (text, { values = [] }, engine, input) => {
    // A lenient MySQL server stores '' in place of a wrong member.
    if (values.includes(text) || (text === '' && engine.zeroDates)) return { value: text };
    return refuse(input, `one of the column's values.${suggest(text, values)}`);
  },
  other: (text, type, engine, input) => {
    const longInteger = /^-?[1-9]\d{15,18}$/.test(text) && !Number.isSafeInteger(Number(text));
    if (engine.looseTypes && (longInteger || typeof input !== 'string')) {
      return readNumber(text, { ...type, kind: 'integer' }, engine, input);
    }
    return readText(text, type, engine, input);
  },
};

/**
 * Reads a value in one of the public forms as the given type. It checks the kind of value, not whether it fits:
 * `1.5` is a fine thing to compare an integer with.
 */
export function toParameter(input: unknown, type: ValueType, engine: Tolerance): Parameter {
  if (input === null) return { value: null };
  if (input instanceof Uint8Array) return { value: input };
  if (isExactNumber(input)) return READERS[type.kind](input.value, type, engine, input);
  switch (typeof input) {
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
      return READERS[type.kind](String(input), type, engine, input);
    default:
      return refuse(input, 'a single value.');
  }
}
