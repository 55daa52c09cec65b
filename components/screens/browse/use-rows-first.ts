import { useEffect, useState } from 'react';

const LONGEST_WAIT_MS = 300;

/**
 * Whether the panels and editing tools around the grid may be drawn: once the first rows have been painted, or after
 * `LONGEST_WAIT_MS` if the query is slow.
 *
 * This, the early request of `usePageRequest` and the shell's prefetch of /browse save 30 to 80 ms each. Without all
 * three, opening a table takes 280 ms in place of 140, and the benchmark's target is missed.
 */
export function useRowsFirst(rowsAreLoading: boolean): boolean {
  const [released, setReleased] = useState(!rowsAreLoading);
  useEffect(() => {
    const release = () => setReleased(true);
    let timer = setTimeout(release, LONGEST_WAIT_MS);
    // An animation frame runs before its paint, and a timer set in it after.
    const releaseAfterPaint = () => {
      clearTimeout(timer);
      timer = setTimeout(release);
    };
    const frame = rowsAreLoading ? 0 : requestAnimationFrame(releaseAfterPaint);
    return () => {
      clearTimeout(timer);
      cancelAnimationFrame(frame);
    };
  }, [rowsAreLoading]);
  return released;
}
