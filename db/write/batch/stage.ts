import { LARGE } from '../../base/values/garbage';
import { sizeOf } from '../../engine/contract/paced-rows';
import { type Batch, type BatchHead } from './batch';
import { NewKeys } from './new-keys';
import { RowSet } from './row-set';
import type { Spool } from './spool';
import type { UndoNotes } from './undo-notes';

/** A batch that has been put aside. */
export interface Frame extends BatchHead {
  count: number;
  /** It has its `notes`. */
  noted: boolean;
  /** It is too large to be in memory together with others. */
  large: boolean;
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
    const large = rows.length === 1 && sizeOf(rows.flat(2)) > LARGE;
    const facts = { count: rows.length, large, noted: notes !== undefined, irregular };
    this.frames.push(frameOf({ ...head, ...facts }, this.spool.putBatch(batch)));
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
function frameOf(head: Omit<Frame, 'read'>, read: () => Batch): Frame {
  // A frame's rank may be changed until it is written.
  const frame: Frame = { ...head, read: () => ({ ...read(), rank: frame.rank }) };
  return frame;
}

function withNotes(read: () => Batch, text: () => string): () => Batch {
  return () => ({ ...read(), notes: JSON.parse(text()) as UndoNotes });
}
