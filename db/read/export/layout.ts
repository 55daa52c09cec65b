import { LARGE, makeRoomFor, slices } from '../../base/values/garbage';
import type { Value } from '../../base/values/types';
import type { Related } from '../query/eager';

export type ExportedRow = (Value | Related)[];

/** How rows become the text of a file. */
export interface Layout<Item = ExportedRow> {
  head: string;
  /** `index` counts from 0. */
  row: (row: Item, index: number) => string;
  tail: (count: number) => string;
  /** Ends a file whose rows failed, where it would otherwise pass for a whole one. No parser accepts it. */
  broken?: string;
}

const CHUNK = 64 * 1024;

/** The text in pieces of a bounded size. Nothing is given before the first rows are, so an early failure leaves nothing. */
export async function* layOut<Item>(layout: Layout<Item>, batches: AsyncIterable<Item[]>): AsyncGenerator<string> {
  let [text, count, begun] = [layout.head, 0, false];
  try {
    for await (const rows of batches) {
      // Each row is taken off its list, which the steps before this one still hold while the next is read.
      for (rows.reverse(); rows.length > 0;) {
        text += layout.row(rows.pop() as Item, count++);
        if (text.length < CHUNK) continue;
        yield* text.length < LARGE ? [text] : inPieces(text);
        [text, begun] = ['', true];
      }
    }
  } catch (error) {
    if (begun && layout.broken) yield layout.broken;
    throw error;
  }
  yield text + layout.tail(count);
}

/** Related rows stand as JSON text. */
export function textOf(value: NonNullable<ExportedRow[number]>): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Whoever takes a piece makes a copy of it, to send it on. */
function* inPieces(text: string): Generator<string> {
  makeRoomFor(text.length);
  yield* slices(text, CHUNK);
}
