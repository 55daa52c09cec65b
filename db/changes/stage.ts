import { decodeBatch, encodeBatch, type Batch, type BatchHead } from './batch';
import { NewKeys } from './new-keys';
import { RowSet } from './row-set';
import type { Spool } from './spool';
import type { UndoNotes } from './undoing/types';

/** A batch that has been put aside. */
export interface Frame extends BatchHead {
  count: number;
  /** It has its `notes`. */
  noted: boolean;
  /** It puts back rows that plain statements would not. */
  irregular: boolean;
  read: () => Batch;
}

/** Writes that were all worked out from one state of the database. Most changes have one stage. */
export class Stage {
  readonly frames: Frame[] = [];
  readonly updated = new RowSet();
  readonly deleted = new RowSet();
  readonly newKeys = new NewKeys();
  /** Some row is updated by two batches. */
  repeats = false;

  constructor(readonly spool: Spool) {}

  add(batch: Batch): void {
    const { rows, notes, restores, ...head } = batch;
    const irregular = Boolean(restores?.orphans ?? restores?.brokenChecks ?? restores?.exact);
    const facts = { count: rows.length, noted: notes !== undefined, irregular };
    this.frames.push(frameOf({ ...head, ...facts }, this.spool.put(encodeBatch(batch))));
  }

  addNotes(frame: Frame, notes: UndoNotes): void {
    Object.assign(frame, { noted: true, read: withNotes(frame.read, this.spool.put(JSON.stringify(notes))) });
  }

  /** In the order of writing. */
  ordered(): Frame[] {
    return this.frames.toSorted((a, b) => a.rank - b.rank);
  }
}

/** Apart from `add`, whose scope holds the rows and would keep them in memory. */
function frameOf(head: Omit<Frame, 'read'>, text: () => string): Frame {
  // A frame's rank may be changed until it is written.
  const frame: Frame = { ...head, read: () => ({ ...decodeBatch(text()), rank: frame.rank }) };
  return frame;
}

function withNotes(read: () => Batch, text: () => string): () => Batch {
  return () => ({ ...read(), notes: JSON.parse(text()) as UndoNotes });
}
