import { RowsmithError } from '../../base/errors/errors';
import { LARGE } from '../../base/values/garbage';
import type { Cell } from '../../base/values/types';
import { sizeOf } from '../../engine/contract/paced-rows';
import type { Model } from '../../model/types/types';
import { hashRow, picker, type Batch, type BatchHead, type Row } from './batch';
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

  /** Notes the existing rows that a batch writes. `onRow` is told each one's key, and whether the stage had it already. */
  claimRows(
    model: Model,
    { operation, beforeColumns, rows }: Batch,
    onRow: (key: Cell[], again: boolean) => void,
  ): void {
    const keyOf = model.key.length > 0 ? picker(beforeColumns, model.key) : (row: Row) => [hashRow(row)];
    const [own, other] = operation === 'update' ? [this.updated, this.deleted] : [this.deleted, this.updated];
    const subject = `A row of "${model.name}"`;
    for (const [before] of operation === 'insert' ? [] : rows) {
      const key = keyOf(before);
      if (model.key.length > 0 && key.includes(null))
        throw new RowsmithError('READ_ONLY', `${subject} has NULL in its key, so it cannot be told apart.`);
      if (other.has(model, key))
        throw new RowsmithError(
          'CONFLICT',
          `${subject} would be both changed and deleted. Apply the two one after the other.`,
        );
      const again = !own.add(model, key);
      this.repeats ||= again;
      onRow(key, again);
    }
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
