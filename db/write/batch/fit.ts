import { RowsmithError } from '../../base/errors/errors';
import { isObject, stringifyJson } from '../../base/errors/json';
import { digitsOf, isNumberText, sameNumber, withoutTrailingZeros } from '../../base/values/digits';
import { isGeometry, SHAPES } from '../../base/values/geometry/shapes';
import { quoted, toParameter } from '../../base/values/input';
import { isMoney } from '../../base/values/money';
import { suggest } from '../../base/values/suggest';
import type { Cell, Kind, UnixTime } from '../../base/values/types';
import { toUnixTime, writesUnixTime } from '../../base/values/unix-time';
import type { Dialect } from '../../engine/contract/dialect';
import type { Writes } from '../../engine/contract/writes';
import { fromJsonList, isArray } from '../../engine/dialects/postgres/literals';
import { requireMoney } from '../../engine/dialects/postgres/money';
import type { Column } from '../../model/types/types';

export interface WriteTarget {
  dialect: Dialect;
  writes: Writes;
}

/** The value does not fit, for the reason given. */
class Misfit extends Error {}

function refuse(reason: string): never {
  throw new Misfit(reason);
}

const withFraction = (text: string, fraction: string) => (fraction ? `${text}.${fraction}` : text);

type Fitter = (cell: Exclude<Cell, null>, column: Column, target: WriteTarget, input: unknown) => Cell;

const fitInteger: Fitter = (cell, { bits, unsigned, type }) => {
  const { sign, whole, fraction } =
    typeof cell === 'bigint' ? { sign: '', whole: cell, fraction: '' } : digitsOf(String(cell));
  if (fraction) refuse('is not a whole number');
  const value = typeof whole === 'bigint' ? whole : BigInt(`${sign}${whole || '0'}`);
  if (bits === undefined)
    return value === 0n || (value >= 1901n && value <= 2155n) ? value : refuse('is not a year from 1901 to 2155');
  const [least, most] = unsigned
    ? [0n, (1n << BigInt(bits)) - 1n]
    : [-(1n << BigInt(bits - 1)), (1n << BigInt(bits - 1)) - 1n];
  return value >= least && value <= most
    ? value
    : refuse(`is out of range for ${type}, which holds ${least} to ${most}`);
};

const fitDecimal: Fitter = (
  cell,
  { precision, scale = precision === undefined ? undefined : 0, unsigned, type },
  { dialect },
) => {
  const text = String(cell);
  if (/[a-df-z]/i.test(text)) return cell;
  const { sign, whole, fraction } = digitsOf(text);
  if (scale !== undefined && fraction.length > Math.max(0, scale))
    refuse(`would be rounded: ${type} keeps ${scale} decimal places`);
  if (whole.length > Math.max(0, (precision ?? Infinity) - (scale ?? 0)) || (sign && unsigned))
    refuse(`is out of range for ${type}`);
  const integer = `${sign}${whole || '0'}`;
  // With no declared scale, PostgreSQL keeps the zeros that were typed.
  if (!dialect.looseTypes)
    return withFraction(integer, fraction.padEnd(scale ?? /\.(\d*)$/.exec(text)?.[1]?.length ?? 0, '0'));
  if (!fraction && BigInt.asIntN(64, BigInt(integer)) === BigInt(integer)) return BigInt(integer);
  return sameNumber(String(Number(text)), text)
    ? Number(text)
    : refuse('would be rounded: SQLite keeps about 15 digits of a decimal');
};

const fitFloat: Fitter = (cell, { bits, unsigned, type, scale }, { dialect }, input) => {
  if (typeof cell !== 'number') return Number(cell);
  if (!Number.isFinite(cell)) return cell;
  if ((unsigned && cell < 0) || (bits === 32 && !Number.isFinite(Math.fround(cell))))
    refuse(`is out of range for ${type}`);
  // The digits that were typed must be those that the stored number gives back.
  const typed = typeof input === 'string' ? input.trim() : stringifyJson(input);
  const { whole, fraction } = digitsOf(typed);
  const significant = withoutTrailingZeros((whole + fraction).replace(/^0+/, '')).length;
  const kept = sameNumber(cell.toPrecision(Math.min(100, Math.max(1, significant))), typed);
  if (!kept || fraction.length > (Number(typed) === cell ? Infinity : (scale ?? Infinity)))
    refuse(`would be rounded: ${type} does not keep that many digits`);
  // PostgreSQL prints a four-byte float with the fewest digits that identify it.
  return bits === 32 && dialect.specialValues ? shortest(cell) : cell;
};

function shortest(single: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(single.toPrecision(digits));
    if (Math.fround(candidate) === single) return candidate;
  }
  return Number(single.toPrecision(9));
}

function fitClock(clock: string, { scale = 0, type }: Column, { writes }: WriteTarget): string {
  const [, hours = '', minutes = '', seconds = '00', digits = ''] =
    /^(-?\d+):(\d+)(?::(\d+)(?:\.(\d+))?)?/.exec(clock) ?? [];
  const fraction = withoutTrailingZeros(digits);
  if (fraction.length > scale) refuse(`would be rounded: ${type} keeps ${scale} digits of a second`);
  const padded = hours.replace(/\d+/, (number) => String(Number(number)).padStart(2, '0'));
  return withFraction(`${padded}:${minutes}:${seconds}`, writes.fraction(fraction, scale));
}

function fitUnixTime(text: string, form: UnixTime): Cell {
  const count = toUnixTime(text, form) ?? refuse('is not a date that has a Unix time');
  return Number.isInteger(count) ? BigInt(count) : refuse(`would be rounded: the column keeps whole ${form.unit}`);
}

const fitMoment: Fitter = (cell, column, target) => {
  const { dialect } = target;
  if (writesUnixTime(column) && typeof cell === 'string')
    return isNumberText(cell) ? Number(cell) : fitUnixTime(cell, column.unixTime);
  if (dialect.looseTypes) return typeof cell === 'string' && /^[\d.]+$/.test(cell) ? Number(cell) : cell;
  const [, day, clock = '00:00', offset] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+))?(.*)$/.exec(String(cell)) ?? [];
  if (day === undefined || offset?.endsWith('BC')) return cell;
  if (column.kind === 'date')
    return /[1-9]/.test(clock) ? refuse('has a time of day, which a date column would drop') : day;
  if (column.zoned && dialect.zeroDates && !day.startsWith('0000') && (day < '1969-12-31' || day > '2106-02-07')) {
    refuse('is out of range for a timestamp, which starts in 1970');
  }
  return `${day} ${fitClock(clock, column, target)}${offset ?? ''}`;
};

const fitTime: Fitter = (cell, column, target) => {
  if (target.dialect.looseTypes) return cell;
  if (column.zoned) return String(cell).replace(/^[\d:.]+/, (clock) => fitClock(clock, column, target));
  if (/\d[Z+-]/.test(String(cell))) refuse('has a time zone, which the column would drop');
  const [clock, hours] = [fitClock(String(cell), column, target), parseInt(String(cell), 10)];
  const inRange = target.dialect.zeroDates
    ? Math.abs(hours) <= 838
    : !clock.startsWith('-') && hours <= 24 && clock <= '24:00:00';
  return inRange ? clock : refuse(`is out of range for ${column.type}`);
};

const fitText: Fitter = (cell, column, { writes }) => {
  if (typeof cell !== 'string') return cell;
  const { length = Infinity } = column;
  const count = cell.length > length ? Array.from(cell).length : 0;
  if (count > length) refuse(`is too long: it has ${count} characters, and the column holds ${length}`);
  const problem = writes.textProblem?.(cell, column);
  return problem ? refuse(problem) : cell;
};

const fitOther: Fitter = (cell, column, { dialect }, input) => {
  if (typeof cell !== 'string') return cell;
  if (dialect.looseTypes) return typeof input === 'string' ? cell : Number(cell);
  const { base = '' } = column;
  if (isMoney(column)) requireMoney(cell);
  if (base === '"char"' && !/^(?:[\0-\x7f]?|\\[0-3][0-7]{2})$/.test(cell)) refuse('is too long: "char" holds one byte');
  if (/^interval[^[]*$/.test(base) && /(?::\d+\.\d{6}0*[1-9]|\.\d{6}0*[1-9]\d*\s*s)/i.test(cell))
    refuse('would be rounded: an interval keeps 6 digits of a second');
  return base === 'point' ? cell.replace(/^\s*POINT\s*\(\s*([^\s,]+)\s+([^\s,]+)\s*\)\s*$/i, '($1,$2)') : cell;
};

/** After the SRID come the byte order and the shape's code. */
function checkShape(bytes: Uint8Array, { type }: Column): void {
  const shape = SHAPES[((bytes[4] === 1 ? bytes[5] : bytes[8]) ?? 0) - 1]?.toLowerCase();
  const takesAny = type.startsWith('geom');
  if (shape && !takesAny && shape !== type) refuse(`is a ${shape}, and the column holds a ${type}`);
}

const FITTERS: Record<Kind, Fitter> = {
  integer: fitInteger,
  decimal: fitDecimal,
  float: fitFloat,
  date: fitMoment,
  datetime: fitMoment,
  time: fitTime,
  text: fitText,
  boolean: (cell) => cell,
  other: fitOther,
  enum: (cell, { values = [] }) => (values.includes(String(cell)) ? cell : refuse("is not one of the column's values")),
  uuid: (cell) =>
    String(cell)
      .toLowerCase()
      .replaceAll('-', '')
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  set(cell, { values = [] }) {
    const members = cell === '' ? [] : String(cell).split(',');
    const unknown = members.find((member) => !values.includes(member));
    if (unknown !== undefined)
      refuse(`holds "${unknown}", which is not one of the column's values.${suggest(unknown, values)}`);
    return values.filter((value) => members.includes(value)).join(',');
  },
  json(cell, column, target, input) {
    try {
      JSON.parse(String(cell));
    } catch {
      refuse('is not valid JSON. Text inside JSON needs its double quotes');
    }
    return fitText(cell, column, target, input);
  },
  bytes(cell, column, { dialect }) {
    const { length = Infinity, type } = column;
    if (!(cell instanceof Uint8Array)) return refuse('is not bytes. Write them in hex, as 0x00FF');
    if (isGeometry(column)) checkShape(cell, column);
    const padded = type.startsWith('binary(') && !dialect.looseTypes && cell.length < length;
    return cell.length > length || padded ? refuse(`has ${cell.length} bytes, and the column holds ${length}`) : cell;
  },
};

const SHORT_INTEGER = /^\d{1,9}$/;
const PLAIN_DECIMAL = /^(?:0|[1-9]\d*)\.\d+$/;

/** A short cut for what files are mostly made of. Undefined for any text that needs a closer look. */
export function fitPlain(text: string, column: Column, { dialect, writes }: WriteTarget): Cell | undefined {
  const { kind, bits = 0, precision = 0, scale, length = Infinity } = column;
  if (kind === 'integer') return bits >= 32 && SHORT_INTEGER.test(text) ? BigInt(Number(text)) : undefined;
  if (kind === 'text') {
    const fits = text.length <= length && text.isWellFormed() && !(dialect.specialValues && text.includes('\0'));
    return fits && !writes.textProblem?.(text, column) ? text : undefined;
  }
  if (kind !== 'decimal' || dialect.looseTypes || !scale || text.length > precision + 1) return undefined;
  return text[text.length - scale - 1] === '.' && PLAIN_DECIMAL.test(text) ? text : undefined;
}

/** Lists and objects as the text that their column takes. */
function asSingleValue(given: unknown, column: Column): unknown {
  if (isArray(column)) return fromJsonList(given, column);
  // An editor that has been emptied gives empty text, which neither of these has.
  if (given === '' && (isMoney(column) || isGeometry(column))) return null;
  const isMembers = column.kind === 'set' && Array.isArray(given) && given.every((item) => typeof item === 'string');
  if (isMembers) return given.join(',');
  return column.kind === 'json' && (isObject(given) || Array.isArray(given)) ? stringifyJson(given) : given;
}

/**
 * A value exactly as the column would hold it, so that it can be compared with what is there. One that the database
 * would cut, round or replace is refused, however lenient the server is.
 */
export function fitValue(given: unknown, column: Column, target: WriteTarget): Cell {
  const plain = typeof given === 'string' ? fitPlain(given, column, target) : undefined;
  if (plain !== undefined) return plain;
  const input = asSingleValue(given, column);
  if (input === null && !column.nullable) throw new RowsmithError('INVALID_VALUE', 'It cannot be NULL.');
  try {
    const { value } = toParameter(input, column, target.dialect);
    return value === null ? null : FITTERS[column.kind](value, column, target, input);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    const shown = column.secret ? 'The value' : quoted(input);
    throw new RowsmithError('INVALID_VALUE', `${shown} ${error.message.replace(/(?<![.?])$/, '.')}`);
  }
}
