const CLOCK = /^(\d{1,2})(?::([0-5]\d)(?::([0-5]\d)(\.\d{1,9})?)?)?\s?([ap]m)?$/i;
const DAY_SECONDS = 86_400;

const two = (number: number | string) => String(number).padStart(2, '0');

/** `9:05` or `2:30 pm` as `HH:MM:SS`, or null if it is no time of day. */
export function readClock(text: string): string | null {
  const [, digits, minutes, seconds = '00', fraction = '', half] = CLOCK.exec(text.trim()) ?? [];
  const hours = Number(digits);
  if (!(half ? hours >= 1 && hours <= 12 : minutes !== undefined && hours <= 23)) return null;
  const full = half ? (hours % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : hours;
  return `${two(full)}:${minutes ?? '00'}:${seconds}${fraction.replace(/\.?0*$/, '')}`;
}

/** Seconds since midnight as a time of day, or null if the day has no such second. */
export function clockAt(seconds: number): string | null {
  if (!Number.isInteger(seconds) || seconds < 0 || seconds >= DAY_SECONDS) return null;
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map(two).join(':');
}

export const secondsAt = (clock: string) => clock.split(':').reduce((total, part) => total * 60 + Number(part), 0);
