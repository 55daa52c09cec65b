import { addDays, addMonths, wallClock } from '../values/calendar';

const SECONDS: Record<string, number> = { second: 1, minute: 60, hour: 3600 };
const DAYS: Record<string, number> = { day: 1, week: 7 };
const MONTHS: Record<string, number> = { month: 1, year: 12 };
const NEARBY = new Map([
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
]);
const STEPS: Record<string, number> = { last: -1, this: 0, next: 1 };
const UNIT = '(second|minute|hour|day|week|month|year)s?';

/** Phrases to offer. Any number and unit can stand in those that have one. */
export const RELATIVE_DATES = [
  'now',
  'today',
  'yesterday',
  'tomorrow',
  '2 hours ago',
  '7 days ago',
  '30 days ago',
  '3 months ago',
  '1 year ago',
  'in 7 days',
  'first day of this month',
  'last day of this month',
  'first day of last month',
  'last day of last month',
  'first day of next month',
  'first day of this year',
  'first day of last year',
];

function edge(today: string, which: string, step: number, unit: string): string {
  if (unit === 'week') {
    const monday = addDays(today, step * 7 - ((new Date(today).getUTCDay() + 6) % 7));
    return which === 'first' ? monday : addDays(monday, 6);
  }
  const months = MONTHS[unit] ?? 1;
  const first = addMonths(unit === 'year' ? `${today.slice(0, 4)}-01-01` : `${today.slice(0, 7)}-01`, step * months);
  return which === 'first' ? first : addDays(addMonths(first, months), -1);
}

/**
 * What a phrase means at `now` in a time zone: a day, or a day and a time for "now" and for units below a day.
 * Null when it is not understood.
 */
export function resolveRelativeDate(text: string, now: Date, timeZone: string): string | null {
  const phrase = text.trim().toLowerCase().replace(/\s+/g, ' ');
  const clock = wallClock(now, timeZone);
  const today = clock.slice(0, 10);
  const nearby = NEARBY.get(phrase);
  if (phrase === 'now') return clock;
  if (nearby !== undefined) return addDays(today, nearby);

  const [, which, step = '', period = ''] =
    /^(first|last) day of (last|this|next) (week|month|year)$/.exec(phrase) ?? [];
  if (which) return edge(today, which, STEPS[step] ?? 0, period);

  const past = new RegExp(`^(\\d{1,5}) ${UNIT} ago$`).exec(phrase);
  const [, digits, unit = ''] = past ?? new RegExp(`^(?:in )?([+-]?\\d{1,5}) ${UNIT}$`).exec(phrase) ?? [];
  if (digits === undefined || !(past || /^in \d|^[+-]/.test(phrase))) return null;
  const count = past ? -Number(digits) : Number(digits);
  const [seconds, days] = [SECONDS[unit], DAYS[unit]];
  if (seconds) return wallClock(new Date(now.getTime() + count * seconds * 1000), timeZone);
  return days ? addDays(today, count * days) : addMonths(today, count * (MONTHS[unit] ?? 1));
}
