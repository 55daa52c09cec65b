import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import type { Batch } from '../batch/batch';
import type { BehaviourDraft, DraftBase } from './boundary';

/** Rows on their way into a change. Each row's `before` is whole, and its `after` holds `afterColumns`. */
export interface PendingRows extends Pick<Batch, 'afterColumns' | 'rows'> {
  model: Model;
  operation: 'insert' | 'update';
}

/** Something that the application would do whenever rows are written, so Rowsmith does it too. */
export interface Behaviour {
  /** May add columns to rows that are about to be inserted, or that really change. */
  prepare?(draft: BehaviourDraft, pending: PendingRows): Promise<void> | void;
  /**
   * Looks at a stage before it is written. What it returns is run once the stage has been, and may add rows to a next
   * one. In a plan nothing has been written, and `draft.read` shows the rows as if it had. An undo is followed too.
   */
  follow?(draft: BehaviourDraft): Promise<(() => Promise<void>) | undefined>;
}

/** No slug or identifier at all, as opposed to one that was given. */
export const isBlank = (cell: Cell | undefined) => cell === undefined || cell === null || cell === '';

/** Gives each of the pending rows its cell in a column, which is added if they do not write it yet. */
export function setColumn(pending: PendingRows, name: string, cells: Cell[]): void {
  const position = pending.afterColumns.indexOf(name);
  if (position < 0) pending.afterColumns = [...pending.afterColumns, name];
  pending.rows = pending.rows.map(([before, after], index) => {
    const cell = cells[index] ?? null;
    return [before, position < 0 ? [...after, cell] : after.with(position, cell)];
  });
}

/** For what a behaviour has to remember while one change is worked out. */
export function perDraft<State>(create: (draft: DraftBase) => State): (draft: DraftBase) => State {
  const states = new WeakMap<DraftBase, State>();
  return (draft) => {
    const state = states.get(draft) ?? create(draft);
    states.set(draft, state);
    return state;
  };
}
