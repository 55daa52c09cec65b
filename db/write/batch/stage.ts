import { LARGE } from '../../base/values/garbage';
import { sizeOf } from '../../engine/contract/paced-rows';
import { type Batch, type BatchHead } from './batch';
import { NewKeys } from './new-keys';
import { RowSet } from './row-set';
import type { Spool } from './spool';
import type { UndoNotes } from './undo-notes';

/** A batch that has been put aside. */
export interface StagedBatch extends BatchHead {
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
  readonly batches: StagedBatch[] = [];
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
    this.batches.push({ ...head, ...facts, read: this.spool.putBatch(batch) });
  }

  addNotes(staged: StagedBatch, notes: UndoNotes): void {
    Object.assign(staged, { noted: true, read: withNotes(staged.read, this.spool.put(JSON.stringify(notes))) });
  }

  /** Those that have yet to be written, in the order of writing. */
  ordered(): StagedBatch[] {
    return this.batches.filter(({ alreadyWritten }) => !alreadyWritten).sort((a, b) => a.rank - b.rank);
  }
}

/** Apart from `addNotes`, whose scope holds the notes and would keep them in memory. */
function withNotes(read: () => Batch, text: () => string): () => Batch {
  return () => ({ ...read(), notes: JSON.parse(text()) as UndoNotes });
}
