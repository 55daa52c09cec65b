import type { Cell } from '../../../base/values/types';
import { picker, type Batch } from '../../batch/batch';
import { namedKey, rowName } from '../../batch/presentation';
import type { StagedBatch } from '../../batch/stage';
import type { Draft } from '../draft';

const MAX_VIOLATIONS = 100;
const MAX_DOUBTS = 3;

/** The key by which each row is known now. Null for a new row that the database will number. */
export function keysOf({ operation, key, beforeColumns, afterColumns, rows }: Batch): (Cell[] | null)[] {
  if (operation !== 'insert') return rows.map(([before]) => before).map(picker(beforeColumns, key));
  const isGiven = key.length > 0 && key.every((name) => afterColumns.includes(name));
  const keyOf = picker(afterColumns, key);
  return rows.map(([, after]) => (isGiven ? keyOf(after) : null));
}

/** Gives the function that notes why a constraint on `columns` would refuse the row at some place in a staged batch. */
export function reporter(draft: Draft, staged: StagedBatch, batch: Batch, columns: string[]) {
  const model = draft.catalog.model(batch.model);
  let keys: (Cell[] | null)[] | undefined;
  let doubts = 0;
  return (place: number, reason: string): void => {
    if (draft.violations.length >= MAX_VIOLATIONS) return;
    const cells = (keys ??= keysOf(batch))[place];
    const key = cells ? namedKey(model, batch.key, cells) : null;
    const earlier = draft.stage.batches
      .slice(0, draft.stage.batches.indexOf(staged))
      .filter((other) => other.operation === 'insert' && other.model === model.name);
    const isNew = batch.operation === 'insert' && !draft.undoing;
    const row = key && !isNew ? rowName(key) : `New row ${earlier.reduce((sum, { count }) => sum + count, place + 1)}`;
    const written = columns.filter((name) => batch.afterColumns.includes(name));
    // An undo may switch foreign keys off, so it cannot leave this to the engine.
    if (model.triggers.length === 0 || draft.undoing)
      draft.violations.push({ model: model.name, key, row, columns: written.length > 0 ? written : columns, reason });
    else if (doubts++ < MAX_DOUBTS)
      draft.warnings.add(`${row} of "${model.name}" will be refused, unless a trigger mends it. ${reason}`);
  };
}
