import { isDay, wallClock } from './calendar';
import type { UnixTime, ValueType } from './types';

const DAY = 86_400_000;
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d)?)(?:\.(\d+))? ?(?:(Z)|([+-]\d\d):?(\d\d)?)?)?$/;
const [YEAR_1000, YEAR_10000] = [Date.UTC(1000, 0, 2), Date.UTC(10_000, 0, 1)];

/** Where only its size can tell a number's unit: from 1973 to 2128 in seconds, and then to 9999 in milliseconds. */
export const SIZES = { seconds: 1e8, milliseconds: 5e9, end: YEAR_10000 } as const;

/** Whether a date that is written to the column becomes a number. */
export const writesUnixTime = (type: ValueType): type is ValueType & { unixTime: UnixTime } =>
  type.unixTime !== undefined && !type.unixTime.writesText;

/** Whether a number from a file can be meant as a Unix time. With fewer digits it is more likely a year or a day. */
export function isUnixTime(text: string, { unixTime, unfilled }: ValueType): boolean {
  return unixTime
    ? /^(?:0|-?\d{9,}(?:\.\d+)?)$/.test(text)
    : unfilled === true && /^(?:\d{10}|-?\d{12,13})$/.test(text);
}

/** How many milliseconds the clocks of a time zone are ahead of UTC at an instant. */
export function offsetAt(instant: number, timeZone: string): number {
  const clock = Date.parse(`${wallClock(new Date(instant), timeZone).replace(' ', 'T')}Z`);
  // Outside the years of four digits there is no clock to read.
  return Number.isNaN(clock) ? 0 : clock - Math.floor(instant / 1000) * 1000;
}

/** The first instant at which a zone's clocks show a time. One that they skip is taken as if they had not been moved. */
function instantOnClock(clock: number, timeZone: string): number {
  const [early, late] = [clock - offsetAt(clock - DAY, timeZone), clock - offsetAt(clock + DAY, timeZone)];
  return [early, late].find((instant) => instant + offsetAt(instant, timeZone) === clock) ?? early;
}

/** A date as a count of the column's unit, which may have a fraction. Null if the text is no date. */
export function toUnixTime(text: string, { unit, timeZone }: UnixTime): number | null {
  const [, day = '', time = '00:00', fraction = '', utc, hours, minutes = '00'] = MOMENT.exec(text) ?? [];
  const clock = Date.parse(`${day}T${time}${hours === undefined ? 'Z' : `${hours}:${minutes}`}`);
  if (!isDay(day) || Number.isNaN(clock)) return null;
  const whole = (utc ?? hours) ? clock : instantOnClock(clock, timeZone);
  return unit === 'seconds' ? whole / 1000 + Number(`0.${fraction}`) : whole + Number(`0.${fraction}e3`);
}

function instantOf(count: number, { unit, bothUnits }: UnixTime): number {
  if (!bothUnits) return unit === 'seconds' ? count * 1000 : count;
  return Math.abs(count) < SIZES.seconds ? NaN : Math.abs(count) < SIZES.milliseconds ? count * 1000 : count;
}

/** The date that a number stands for, or null. In the hour that clocks show twice, the second one has its offset. */
export function fromUnixTime(count: number, form: UnixTime): string | null {
  const instant = Math.round(instantOf(count, form));
  if (!(instant >= YEAR_1000 && instant < YEAR_10000)) return null;
  const date = new Date(instant);
  const text = wallClock(date, form.timeZone) + (instant % 1000 === 0 ? '' : date.toISOString().slice(19, 23));
  if (form.timeZone === 'UTC' || toUnixTime(text, { ...form, unit: 'milliseconds' }) === instant) return text;
  const offset = offsetAt(instant, form.timeZone);
  return `${text}${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}
