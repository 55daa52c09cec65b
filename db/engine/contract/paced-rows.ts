import { makeRoomFor } from '../../base/values/garbage';
import type { Cell } from '../../base/values/types';
import type { Result } from './driver';

/** A batch of a stream ends once it holds about this many bytes, however few rows that is. */
export const BATCH_BYTES = 2 ** 21;

/** Roughly what some cells take, in memory and in the journal. */
export function sizeOf(cells: Cell[]): number {
  let size = 0;
  for (const cell of cells)
    size += typeof cell === 'string' ? cell.length + 3 : typeof cell === 'object' && cell ? cell.length * 2 : 8;
  return size;
}

/** A running statement, whose rows the client adds to `result` as they come. */
export interface Arriving {
  result: Result;
  done: Promise<void>;
}

/** Gives a statement's rows in batches, and stops reading from the server while a full batch waits to be taken. */
export async function* pacedRows(
  start: (onRow: (row: Cell[]) => void) => Arriving,
  socket: { pause(): void; resume(): void },
  batchSize: number,
): AsyncGenerator<Result> {
  const state = { ended: false, rows: 0, bytes: 0 };
  /** The lengths of the batches that are full. */
  const full: number[] = [];
  let wake: (() => void) | undefined;
  const { result, done } = start((row) => {
    state.bytes += sizeOf(row);
    if (++state.rows < batchSize && state.bytes < BATCH_BYTES) return;
    full.push(state.rows);
    state.rows = state.bytes = 0;
    socket.pause();
    wake?.();
  });
  const onEnd = () => {
    state.ended = true;
    wake?.();
  };
  done.then(onEnd, onEnd);

  for (;;) {
    if (!state.ended && full.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    if (full.length === 0) break;
    const rows = result.rows.splice(0, full.shift());
    if (rows.length === 1) makeRoomFor(sizeOf(rows[0] ?? []));
    // The next batch arrives while this one is dealt with, unless rows are so large that two would be too much.
    const readsAhead = rows.length > 1;
    if (readsAhead && full.length === 0) socket.resume();
    yield { ...result, rows };
    if (!readsAhead && full.length === 0) socket.resume();
  }
  await done;
  yield result;
}
