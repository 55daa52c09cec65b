import { RowsmithError } from '../../../base/errors/errors';
import { isExactNumber } from '../../../base/errors/json';
import { wallClock } from '../../../base/values/calendar';
import { shownType } from '../../../base/values/casts';
import { quoted } from '../../../base/values/input';
import { isMoney, namesCurrency, readMoney } from '../../../base/values/money';
import { possibleMarks, readNumber, withAsciiDigits } from '../../../base/values/spelled-numbers';
import type { Kind } from '../../../base/values/types';
import { isUnixTime, writesUnixTime } from '../../../base/values/unix-time';
import type { Dialect } from '../../../engine/contract/dialect';
import type { Column } from '../../../model/types/types';
import type { Spelling } from '../types';
import { possibleOrders, readMoment, readTime, type Moment } from './dates';

export interface Reading extends Spelling {
  column: Column;
  dialect: Dialect;
  /** The application's. */
  timezone: string;
  /** Numbers come from a spreadsheet, which shows 15 digits of them. */
  fromSheet: boolean;
  warn: (warning: string) => void;
}

const TRUTHS = new Map([
  ...['true', 't', 'yes', 'y', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', 'off', '0'].map((word) => [word, false] as const),
]);
const ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** PostgreSQL's types that have a value whose text is empty. */
const HOLDS_EMPTY = /(?:^|\.)(?:hstore|ltree|tsquery|tsvector|xml|"char"|bit varying(?:\(\d+\))?)$/;

/** Kinds whose every text is a value, the empty one too. */
export const holdsAnyText = ({ kind, type }: Column, { looseTypes }: Dialect) =>
  kind === 'text' || kind === 'set' || (kind === 'other' && (looseTypes || type === 'tsvector'));

const misread = (text: string, reason: string) => new RowsmithError('INVALID_VALUE', `${quoted(text)} ${reason}`);

function numberOf(text: string, { column, decimal }: Reading): unknown {
  if (decimal === ',' ? /^-?\d+$/.test(text) : /^-?\d+(?:\.\d\d?)?$/.test(text)) return text;
  const truth = column.kind === 'integer' ? TRUTHS.get(text.toLowerCase()) : undefined;
  if (truth !== undefined) return truth;
  if (decimal === undefined && possibleMarks(text).length > 1)
    return misread(text, 'could have either decimal mark. Choose one with --decimal.');
  // A spreadsheet shortens a long id to 1.23457E+15 when it saves CSV, and the digits are gone.
  if (column.kind === 'integer' && /^\d[.,]\d{1,5}E\+(?:1[1-9]|[2-9]\d)$/.test(text))
    return misread(text, 'has been rounded by a spreadsheet. Save the column as text.');
  const number = readNumber(text, decimal ?? '.');
  if (number !== null || readNumber(text, decimal === ',' ? '.' : ',') === null) return number ?? text;
  return misread(text, `is not a number in this column, whose decimal mark is "${decimal ?? '.'}".`);
}

/** With no decimal mark chosen, an amount that names its currency is read as the server would write it. */
function moneyOf(text: string, reading: Reading): unknown {
  const money = readMoney(text);
  if (!money || (reading.decimal === undefined && namesCurrency(text))) return text;
  const sign = money.amounts[0].startsWith('-') ? '-' : '';
  const amount = numberOf(money.hasLetters ? sign + money.digits : text, reading);
  if (!money.hasLetters || typeof amount !== 'string') return amount;
  // The server has yet to check the letters, and gets the digits in a form that has one meaning.
  const clear = amount.includes('.') ? `${money.digits}0` : money.digits.replace(/[.,]/, '');
  return money.amounts.length === 1 ? text : text.replace(money.digits, clear);
}

/** An instant, for a column that keeps no offset: as the application's clock showed it. */
function onOwnClock({ day, clock, offset }: Moment, { column, timezone, warn }: Reading): string | null {
  const [whole = '', fraction] = (clock ?? '').split('.');
  const instant = new Date(`${day}T${whole}${offset ?? ''}`);
  if (Number.isNaN(instant.getTime())) return null;
  warn(`"${column.name}" keeps no time zone, so times that have one are converted to ${timezone}.`);
  return wallClock(instant, timezone) + (fraction === undefined ? '' : `.${fraction}`);
}

function momentOf(text: string, reading: Reading): unknown {
  const { column, dialect, dateOrder } = reading;
  if ((column.kind === 'date' ? /^\d{4}-\d\d-\d\d$/ : /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/).test(text)) return text;
  const possible = possibleOrders(text);
  const moment = readMoment(text, dateOrder ?? (possible.length === 0 ? 'dmy' : undefined));
  if (!moment && possible.length === 0) return text;
  if (!moment && dateOrder) return misread(text, `is not a date in this column, which has the ${ORDERS[dateOrder]}.`);
  if (!moment) return misread(text, 'needs the order of its day and month. Choose one with --date-order.');
  const { day, clock, offset } = moment;
  if (!text.includes(day.slice(0, 4))) reading.warn(`"${column.name}" has years of two digits, taken as 1930 to 2029.`);
  if (column.kind === 'date')
    return /[1-9]/.test(clock ?? '') ? misread(text, 'has a time of day, which a date column would drop.') : day;
  if (offset === null) return `${day} ${clock ?? '00:00:00'}`;
  if (writesUnixTime(column)) return `${day} ${clock ?? ''}${offset}`;
  // SQLite keeps the text, and an application that stores offsets there has its own way to spell them.
  if (dialect.looseTypes && text.startsWith(day)) return text;
  return dialect.specialValues && column.zoned
    ? `${day} ${clock ?? ''}${offset}`
    : (onOwnClock(moment, reading) ?? text);
}

/** The member that `text` names, in whatever case. */
function memberOf(text: string, { values = [] }: Column): string {
  if (values.includes(text)) return text;
  const [member, another] = values.filter((value) => value.toLowerCase() === text.trim().toLowerCase());
  return member !== undefined && another === undefined ? member : text;
}

type TextReader = (text: string, reading: Reading) => unknown;

const READERS: Partial<Record<Kind, TextReader>> = {
  integer: numberOf,
  decimal: numberOf,
  float: numberOf,
  date: momentOf,
  datetime: momentOf,
  time: (text) => readTime(text) ?? text,
  boolean: (text) => TRUTHS.get(text.toLowerCase()) ?? text,
  uuid: (text) => text.replace(/^\{(.*)\}$/, '$1'),
  bytes: (text) => text.replace(/^\\x/, '0x'),
};

/**
 * A field in one of the public forms, or why it has none. The column's type decides how text is read. What is not
 * understood is passed on as it is, to be refused with the usual words.
 */
export function readField(field: unknown, reading: Reading): unknown {
  const { cast } = reading.column;
  if (!cast) return readPlain(field, reading);
  const text = typeof field === 'string' ? field.trim().toLowerCase() : '';
  // A timestamp that is a flag takes both a truth and a time.
  if (cast.name === 'stamp') return TRUTHS.get(text) ?? readPlain(field, reading);
  if (cast.name === 'plugin' && field === '' && !holdsAnyText(reading.column, reading.dialect)) return null;
  return readPlain(field, { ...reading, column: shownType(reading.column) });
}

/** A spreadsheet shows 15 digits of a number. Only a float has any use for the rest. */
export function asSheetShows(field: unknown, { kind }: Column): unknown {
  const isCut = typeof field === 'number' && kind !== 'float' && !Number.isInteger(field);
  return isCut ? Number(field.toPrecision(15)) : field;
}

function readPlain(field: unknown, reading: Reading): unknown {
  const { column, dialect } = reading;
  if (typeof field !== 'string') {
    const value = reading.fromSheet ? asSheetShows(field, column) : field;
    const isNumber = typeof value === 'number' || isExactNumber(value);
    // SQLite would take it, as a count of seconds or of days, but a spreadsheet means neither.
    const isDate = column.kind === 'date' || column.kind === 'datetime';
    const stray = isNumber && reading.fromSheet && isDate && !isUnixTime(quoted(value), column);
    return stray ? new RowsmithError('INVALID_VALUE', `${quoted(value)} is a number, not a date.`) : value;
  }
  if (column.kind === 'set' && field !== '')
    return field
      .split(',')
      .map((text) => memberOf(text, column))
      .join(',');
  if (holdsAnyText(column, dialect) || column.values?.includes(field)) return field;
  if (field === '' && HOLDS_EMPTY.test(column.base ?? '')) return field;
  const text = withAsciiDigits(field.trim());
  // `null` is a value of its own in JSON.
  if (text === '' || text === 'NULL' || text === '\\N' || (text === 'null' && column.kind !== 'json')) return null;
  if (column.kind === 'enum') return memberOf(field, column);
  if (isMoney(column)) return moneyOf(text, reading);
  return READERS[column.kind]?.(text, reading) ?? field;
}
