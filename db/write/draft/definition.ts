import type { Plan, Progress } from '../batch/types';
import type { PlannerDraft } from './boundary';
import type { Step } from './steps';
import type { Shapes } from './undoing/shapes';

/** The most that the journal keeps of one change, in bytes. */
export const JOURNAL_LIMIT = 2 ** 30;

/** A kind of change. Its `plan` only reads, and tells the draft what to write. It may be run several times. */
export interface ChangeDefinition {
  title: string;
  /** The model that `counts` is for. Null counts every table. */
  model: string | null;
  plan(draft: PlannerDraft): Promise<void>;
  /** Works its rows out afresh when it is applied, so it is not held to the plan that was approved. */
  live?: boolean;
  /** It runs the user's code, which reads back what it has written. See `Digest` and `PlannedReader`. */
  isAction?: boolean;
  /** What to say when its apply finds other rows than its plan did. */
  outdated?: string;
  /** The id of the change that it undoes. */
  undoes?: string;
  /** Runs once the change has been applied. It must not throw, and gives warnings. */
  afterCommit?(): Promise<string[]>;
  /** Why it will have no undo. */
  cannotUndo?: string;
}

export type Summary = Pick<Plan, 'title' | 'model' | 'counts' | 'tables' | 'warnings' | 'statements' | 'cannotUndo'> & {
  /** Empty for a change that an earlier release applied, and absent in a plan. */
  shapes?: Shapes;
};

/** Where a change's old and new values are kept. */
export interface Recorder {
  readonly id: string;
  write(step: Step): void;
  /** Returns once all that was written is safely on disk. The commit comes next. */
  prepare(summary: Summary): void;
  /** What became of all that was written since the last commit. */
  settle(outcome: 'committed' | 'rolled-back' | 'unknown'): void;
}

export interface PlanOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  journalLimit?: number;
}

export interface ApplyOptions extends PlanOptions {
  recorder: Recorder;
  /** Of the plan that the user approved. */
  digest?: string;
  /** Consent to apply a change that is too large for the journal, or that turns out to write more than it lists. */
  withoutUndo?: boolean;
}
