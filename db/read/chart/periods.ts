import { addDays, addMonths, isDay } from '../../base/values/calendar';
import type { Term } from '../query/scope';

export type Period = 'day' | 'month' | 'year';

/** Only DATE, MONTH and YEAR compute a value from one column, so their kind tells them apart. */
export function periodOf({ type, column, source, aggregate, subquery }: Term): Period | null {
  if (aggregate || subquery) return null;
  if (type.kind === 'date') return 'day';
  if (column) return type.type.startsWith('year') ? 'year' : null;
  return source ? (type.kind === 'text' ? 'month' : 'year') : null;
}

const CALENDAR: Record<Period, { isValid: (label: string) => boolean; next: (label: string) => string }> = {
  day: { isValid: isDay, next: (day) => addDays(day, 1) },
  month: { isValid: (month) => isDay(`${month}-01`), next: (month) => addMonths(`${month}-01`, 1).slice(0, 7) },
  year: { isValid: (year) => /^[1-9]\d{3}$/.test(year), next: (year) => String(Number(year) + 1) },
};

/** In time's order, followed by what is no date: NULL, or a zero date. */
export function inTimeOrder(period: Period, labels: string[]): [dates: string[], others: string[]] {
  const { isValid } = CALENDAR[period];
  return [labels.filter(isValid).sort(), labels.filter((label) => !isValid(label))];
}

/** Every period from the first of the sorted `dates` to the last, or null when that is more than `most`. */
export function everyPeriod(period: Period, dates: string[], most: number): string[] | null {
  const all = dates.slice(0, 1);
  for (let last = all[0]; last !== undefined && last !== dates.at(-1); all.push(last)) {
    if (all.length >= most) return null;
    last = CALENDAR[period].next(last);
  }
  return all;
}
