import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export const LARGE = 2 ** 22;

let allowed = false;
type Collect = (options?: { type: 'minor' }) => void;
let collect: Collect | undefined;

/** For Rowsmith's own process. Inside an application, collecting garbage is the application's business. */
export function allowCollections(): void {
  allowed = true;
}

/**
 * Call it before a value of `bytes` is copied. V8 lets a dozen dead copies of a large one pile up: rows of 16 MB took up
 * to 680 MB to undo. A collection takes some 20 ms, so it is made only for values that take about as long to copy.
 */
export function makeRoomFor(bytes: number): void {
  if (bytes < LARGE || !allowed) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as Collect;
  }
  collect();
  // The buffers that one collection finds dead are freed in the background, which the next one waits for.
  collect({ type: 'minor' });
}

/** A long text in pieces of about `length` characters, never cut between the halves of a surrogate pair. */
export function* slices(text: string, length: number): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + length;
    if ((text.charCodeAt(end) & 0xfc00) === 0xdc00) end++;
    yield text.slice(start, end);
  }
}
