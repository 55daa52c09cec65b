import { join, raw, sql, type Sql } from '../../../base/sql/fragment';
import type { UnixTime } from '../../../base/values/types';
import { offsetAt, SIZES } from '../../../base/values/unix-time';
import type { Expression } from '../../contract/dialect';

const MONTH = 28 * 86_400;
const LAST_SECOND = 2 ** 31;

const inUnit = (milliseconds: Sql, { unit }: UnixTime) =>
  unit === 'seconds' ? sql`${milliseconds} / 1000.0` : milliseconds;

/** A number in the column's unit. NULL where its size has to tell its own, and is that of no Unix time. */
export function numberAsUnixTime(value: Sql, form: UnixTime): Sql {
  if (!form.bothUnits) return value;
  const below = (size: number) => sql`WHEN abs(${value} + 0.0) < ${raw(size)} THEN`;
  const inSeconds = sql`${below(SIZES.seconds)} NULL ${below(SIZES.milliseconds)} ${value} * 1000`;
  return inUnit(sql`CASE ${inSeconds} ${below(SIZES.end)} ${value} END`, form);
}

/** A date's text in the column's unit, or NULL. Without an offset it is UTC, as `CURRENT_TIMESTAMP` writes it. */
export function textAsUnixTime(value: Sql, form: UnixTime): Sql {
  return inUnit(sql`round((julianday(${value}) - 2440587.5) * 86400000)`, form);
}

/** A value of any form in the unit of `form`. */
export function asUnixTime(value: Sql, form: UnixTime): Sql {
  return sql`CASE typeof(${value}) WHEN 'text' THEN ${textAsUnixTime(value, form)} ELSE ${numberAsUnixTime(value, form)} END`;
}

export function asUnixSeconds({ sql: value, type: { unixTime } }: Expression): Sql {
  const form = unixTime ?? { unit: 'seconds', timeZone: 'UTC', bothUnits: true };
  return sql`${asUnixTime(value, form)}${raw(form.unit === 'seconds' ? '' : ' / 1000.0')}`;
}

const knownChanges = new Map<string, [second: number, offset: number][]>();

/** Each offset that a zone has from 1970 to 2038, in seconds, after the second at which it starts. */
function clockChanges(timeZone: string): [second: number, offset: number][] {
  const known = knownChanges.get(timeZone);
  if (known) return known;
  const offset = (second: number) => offsetAt(second * 1000, timeZone) / 1000;
  const changes: [number, number][] = [[0, offset(0)]];
  for (let start = 0; start < LAST_SECOND; start += MONTH) {
    const old = changes.at(-1)?.[1];
    let [before, after] = [start, start + MONTH];
    if (offset(after) === old) continue;
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offset(middle) === old) before = middle;
      else after = middle;
    }
    changes.push([after, offset(after)]);
  }
  knownChanges.set(timeZone, changes);
  return changes;
}

/** Unix seconds moved to a zone's clock. SQLite knows no zones, so the statement lists the offsets. */
export function onClock(seconds: Sql, timeZone: string): Sql {
  if (timeZone === 'UTC') return seconds;
  const [first, ...later] = clockChanges(timeZone);
  if (later.length === 0) return sql`${seconds} + ${raw(first?.[1] ?? 0)}`;
  const cases = later.toReversed().map(([second, offset]) => raw(`WHEN utc >= ${second} THEN ${offset}`));
  return sql`(SELECT utc + CASE ${join(cases, ' ')} ELSE ${raw(first?.[1] ?? 0)} END FROM (SELECT ${seconds} AS utc))`;
}
