import { useEffect, useState } from 'react';

const LONGEST_WAIT_MS = 300;

/** False until the first rows have been painted, for what would only delay them. It never waits for a slow query. */
export function useRowsFirst(rowsAreComing: boolean): boolean {
  const [released, setReleased] = useState(!rowsAreComing);
  useEffect(() => {
    const release = () => setReleased(true);
    let timer = setTimeout(release, LONGEST_WAIT_MS);
    const afterFrame = () => {
      clearTimeout(timer);
      timer = setTimeout(release);
    };
    const frame = rowsAreComing ? 0 : requestAnimationFrame(afterFrame);
    return () => {
      clearTimeout(timer);
      cancelAnimationFrame(frame);
    };
  }, [rowsAreComing]);
  return released;
}
