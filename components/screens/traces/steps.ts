import type { KeyboardEvent } from 'react';

const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** The row of a list that a key moves to, or -1 for a key that moves nothing. */
export function stepOf(event: KeyboardEvent, from: number, count: number): number {
  const step = STEPS[event.key];
  if (step === undefined) return -1;
  event.preventDefault();
  return Math.max(0, Math.min(count - 1, from + step));
}
