import { isDay } from '../../../base/values/calendar';
import type { DateOrder } from '../types';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const CLOCK = String.raw`(\d{1,3}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?(?:([ap])\.?m\.?)?`;
const ZONE = String.raw`\s?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?)?`;
const MOMENT = new RegExp(String.raw`^(.*?)(?:(?:T|,?\s+(?:at\s)?)${CLOCK}${ZONE})?$`, 'i');
const TIME = new RegExp(`^${CLOCK}$`, 'i');
const NUMERIC = /^(\d{1,4})([./-])\s?(\d{1,2})\2\s?(\d{1,4})\.?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const LONGEST = 80;

export interface Moment {
  day: string;
  clock: string | null;
  /** `+02:00`, or null for a plain date and time. */
  offset: string | null;
}

/** A year of two digits is taken as spreadsheets take it: from 1930 to 2029. */
function dayOf(year = '', month = '', date = ''): string | null {
  if (year.length !== 2 && year.length !== 4) return null;
  const century = year.length === 4 ? '' : Number(year) < 30 ? '20' : '19';
  const day = `${century}${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`;
  return isDay(day) ? day : null;
}

/** 10 March 2024, Mar 10th, 2024, 10-Mar-24 and 2024-Mar-10. */
function namedDay(text: string): string | null {
  const words = text.replace(/(?<=\d)(?:st|nd|rd|th)\b/i, '').split(/[\s,./-]+/);
  const name = words.find((word) => /^[a-z]{3,}$/i.test(word));
  const month = name === undefined ? 0 : MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
  const [first = '', second = ''] = words.filter((word) => word !== name);
  if (month === 0 || words.length !== 3) return null;
  return first.length === 4 ? dayOf(first, String(month), second) : dayOf(second, String(month), first);
}

function readDay(text: string, order: DateOrder | undefined): string | null {
  const [, first = '', , second, third] = NUMERIC.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)$/.exec(text) ?? [];
  if (second === undefined) return namedDay(text);
  if (first.length === 4 || order === 'ymd') return dayOf(first, second, third);
  return order === 'dmy' ? dayOf(third, second, first) : order === 'mdy' ? dayOf(third, first, second) : null;
}

function clockOf([hours = '', minutes = '', seconds = '00', fraction, half]: (string | undefined)[]): string | null {
  if (half !== undefined && Number(hours) > 12) return null;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction === undefined ? '' : `.${fraction}`}`;
}

export function readTime(text: string): string | null {
  const parts = TIME.exec(text);
  return parts && clockOf(parts.slice(1));
}

/** A date as people write it, with its time if it has one. Null if it is none in that order. */
export function readMoment(text: string, order: DateOrder | undefined): Moment | null {
  const parts = text.length <= LONGEST ? MOMENT.exec(text.replace(WEEKDAY, '')) : null;
  const day = parts && readDay(parts[1] ?? '', order);
  const clock = parts?.[2] === undefined ? null : clockOf(parts.slice(2));
  if (!day || (parts[2] !== undefined && clock === null)) return null;
  const [, hours = '+00', minutes = '00'] = /([+-]\d\d):?(\d\d)?/.exec(parts[7] ?? '') ?? [];
  return { day, clock, offset: parts[7] === undefined ? null : `${hours}:${minutes}` };
}

/** The orders in which `text` is a date. Empty where the order makes no difference. */
export function possibleOrders(text: string): DateOrder[] {
  const found = /^(\d\d?)[./-]\s?(\d\d?)[./-]\s?\d{2,4}(?!\d)/.exec(text);
  if (!found) return [];
  const [day, first, second] = found;
  // A year of two digits comes first only in the order of ISO, with its hyphens.
  const orders: DateOrder[] = /^\d\d-\d\d-\d\d$/.test(day) ? ['dmy', 'mdy', 'ymd'] : ['dmy', 'mdy'];
  if (orders.length === 2 && Number(first) === Number(second)) return [];
  return orders.filter((order) => readDay(day, order) !== null);
}

/** "3 April 2025". */
export function dayInWords(day: string): string {
  const [year, month = 1, date] = day.split('-').map(Number);
  return `${date ?? ''} ${(MONTHS[month - 1] ?? '').replace(/^./, (letter) => letter.toUpperCase())} ${year ?? ''}`;
}
