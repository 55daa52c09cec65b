// What planners and behaviours may do with a change while it is worked out. All else in `Draft` is the pipeline's own.
import type { Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import type { Session } from '../../engine/contract/session';
import type { Writes } from '../../engine/contract/writes';
import type { Catalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import type { Model } from '../../model/types/types';
import type { Context } from '../../read/query/scope';
import type { Batch, RecordedBatch, Row } from '../batch/batch';
import type { DigestPart } from '../batch/digest';
import type { RowReader } from '../batch/reader';
import type { StagedBatch } from '../batch/stage';
import type { Cause, Conflict } from '../batch/types';

export interface InsertOptions {
  /** For a table without a key: columns that find the rows. */
  key?: string[];
  /** They are written after the model's other new rows. */
  last?: boolean;
}

export interface UpdateOptions extends Pick<Batch, 'quiet' | 'trashes'>, Pick<InsertOptions, 'key'> {
  cause?: Cause;
  /** It completes rows that this change has inserted, and so is not counted as an update. */
  uncounted?: boolean;
}

/** What both may do: read, warn, and update rows. */
export interface DraftBase {
  /** For statements that only read. */
  readonly session: Session;
  readonly dialect: Dialect;
  readonly writes: Writes;
  readonly context: Context;
  readonly catalog: Catalog;
  /** Whole rows. An apply locks them, and a plan shows them as its earlier stages would leave them. */
  readonly read: RowReader;
  /** False in a plan. */
  readonly applying: boolean;
  readonly warnings: Set<string>;
  /** What tells a whole row from others: its key, or where there is none, all of it. */
  identity(model: Model, row: Row): Cell[];
  /** Gives each whole row the fitted cells of `columns`. Rows that have them already are left alone. */
  update(model: Model, columns: string[], changes: [Row, Cell[]][], options?: UpdateOptions): Promise<void>;
}

/** For whoever says what a change is: an edit, an import, a chore, an action. */
export interface PlannerDraft extends DraftBase {
  readonly config: Config;
  readonly signal: AbortSignal | undefined;
  /** Throws once the change has been cancelled. */
  progress(step: string, done: number, total: number | null): void;
  /** A model whose rows can be written one by one. */
  writable(name: string): Model;
  /** `cells` must have been fitted to `columns`. The other columns get their defaults. */
  insert(model: Model, columns: string[], cells: Cell[][], options?: InsertOptions): Promise<void>;
  /** Deletes whole rows for good. What follows from that is added when the stage ends. */
  delete(model: Model, rows: Row[], options?: Pick<InsertOptions, 'key'>): Promise<void>;
  isDeleted(model: Model, row: Row): boolean;
  /** Runs after the rows are written, and is not undone. */
  alterSchema(model: string, statement: Sql): void;
  /** Counts rows that were named and are not written. */
  leaveAlone(why: 'unchanged' | 'skipped', count: number): void;
  /** A row that keeps the change from being applied. */
  conflict(conflict: Conflict): void;
  /** Throws now if something keeps the change from being applied. */
  checkApplicable(): void;
  /** For rows that the engine may change without the plan seeing them. */
  warnOfUnseen(warning: string): void;
  /** Holds the apply to something that the plan read, besides the rows that it changes. */
  reliesOn(cells: Cell[], part?: DigestPart): void;
  /** Keeps rows out of memory until they are wanted again. */
  putAside(rows: Cell[][]): () => Cell[][];
  /** Ends a stage. In an apply its rows are written. */
  flush(): Promise<void>;
  /** Flushes, and in an apply commits, so that locks are held only briefly. Cancel keeps what has been committed. */
  checkpoint(): Promise<void>;
  /** In an apply, tells of each batch as it was stored. An insert has the keys that the database gave. */
  onWritten(listener: (batch: RecordedBatch) => void): void;
  /** Says that the planner itself holds the rows that it names in this model against the constraints. */
  skipChecks(model: Model): void;
}

/** For what the application does whenever rows are written: stamps, slugs, caches. */
export interface BehaviourDraft extends DraftBase {
  readonly undoing: boolean;
  /** The batches of the stage that is about to be written. */
  readonly staged: readonly Readonly<StagedBatch>[];
  /** Gives one of those other values. Its rows must stay the same ones. */
  revise(staged: StagedBatch, batch: Batch): void;
  /** In a plan: counts rows that the apply may update, where their values cannot be worked out beforehand. */
  expectUpdates(model: Model, count: number): void;
}
