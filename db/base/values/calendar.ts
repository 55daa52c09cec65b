const DAY = /^(\d{4})-(\d{2})-(\d{2})$/;

function utc(year: number, month: number, day: number): Date {
  const date = new Date(0);
  // `Date.UTC` would take the years 0 to 99 as 1900 to 1999.
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

/** Whether `text` is `YYYY-MM-DD` and that day exists. */
export function isDay(text: string): boolean {
  const match = DAY.exec(text);
  return match !== null && utc(Number(match[1]), Number(match[2]), Number(match[3])).toISOString().startsWith(text);
}

/** Years outside 0 to 9999 come back in a form that `isDay` refuses. */
export function addDays(day: string, days: number): string {
  const [year = 0, month = 1, date = 1] = day.split('-').map(Number);
  return utc(year, month, date + days)
    .toISOString()
    .slice(0, -14);
}

/** Stops at the end of a shorter month: a month after 31 January is the last day of February. */
export function addMonths(day: string, months: number): string {
  const [year = 0, month = 1, date = 1] = day.split('-').map(Number);
  const last = utc(year, month + months + 1, 0).getUTCDate();
  return utc(year, month + months, Math.min(date, last))
    .toISOString()
    .slice(0, -14);
}

/** What a clock in `timeZone` shows at `instant`, as `YYYY-MM-DD HH:MM:SS`. */
export function wallClock(instant: Date, timeZone: string): string {
  if (timeZone === 'UTC') return instant.toISOString().slice(0, 19).replace('T', ' ');
  // Swedish writes dates the way SQL does.
  return instant.toLocaleString('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
}
