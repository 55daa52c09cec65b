import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import type { Batch } from '../batch/batch';
import type { Draft } from './draft';

/** Rows on their way into a change. Each row's `before` is whole, and its `after` holds `columns`. */
export interface PendingRows extends Pick<Batch, 'columns' | 'rows'> {
  model: Model;
  operation: 'insert' | 'update';
}

/** Something that the application would do whenever rows are written, so Rowsmith does it too. */
export interface Behaviour {
  /** May add columns to rows that are about to be inserted, or that really change. */
  prepare?(draft: Draft, pending: PendingRows): Promise<void> | void;
  /**
   * Looks at a stage before it is written. What it returns is run once the stage has been, and may add rows to a next
   * one. In a plan nothing has been written, and `draft.overlay` tells what would have. An undo is followed too.
   */
  follow?(draft: Draft): Promise<(() => Promise<void>) | undefined>;
  /** Whether `follow` may read the model's batches. */
  watches?(draft: Draft, model: Model): boolean;
}

/** No slug or identifier at all, as opposed to one that was given. */
export const isBlank = (cell: Cell | undefined) => cell === undefined || cell === null || cell === '';

/** Gives each of the pending rows its cell in a column, which is added if they do not write it yet. */
export function setColumn(pending: PendingRows, name: string, cells: Cell[]): void {
  const position = pending.columns.indexOf(name);
  if (position < 0) pending.columns = [...pending.columns, name];
  pending.rows = pending.rows.map(([before, after], index) => {
    const cell = cells[index] ?? null;
    return [before, position < 0 ? [...after, cell] : after.with(position, cell)];
  });
}

/** For what a behaviour has to remember while one change is worked out. */
export function perDraft<State>(create: (draft: Draft) => State): (draft: Draft) => State {
  const states = new WeakMap<Draft, State>();
  return (draft) => {
    const state = states.get(draft) ?? create(draft);
    states.set(draft, state);
    return state;
  };
}
