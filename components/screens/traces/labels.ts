import type { Source } from '@/server/base/stacks/types';

export const SOURCE_LABELS: Record<Source, string> = {
  sequelize: 'Sequelize',
  otel: 'OpenTelemetry',
  clockwork: 'Clockwork',
  telescope: 'Telescope',
  log: 'Laravel log',
  pasted: 'Pasted',
  rowsmith: 'Rowsmith',
};

/** How often the page asks what is new. */
export const POLL_MS = 1000;

/** Three digits at most, in the unit that fits. */
export function formatTime(milliseconds: number): string {
  if (milliseconds < 1) return `${Number(milliseconds.toFixed(2))} ms`;
  if (milliseconds < 999.5) return `${Number(milliseconds.toPrecision(3))} ms`;
  if (milliseconds < 600_000) return `${Number((milliseconds / 1000).toPrecision(3))} s`;
  return `${Math.round(milliseconds / 60_000)} min`;
}

const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const day = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });

/** The time of day, with the date unless it is today. */
export function formatMoment(instant: number): string {
  return (new Date(instant).toDateString() === new Date().toDateString() ? clock : day).format(instant);
}

export const WARNING_NAMES = { 'n+1': 'N+1', duplicate: 'Duplicate', deprecated: 'Deprecated' };
