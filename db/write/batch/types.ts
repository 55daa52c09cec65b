import type { GridValue, RowKey } from '../../base/values/grid-types';
import type { Value } from '../../base/values/types';

/** A value to write, or the column's default. */
export type Input = Value | { default: true };
export type Inputs = Record<string, Input>;

export type Operation = 'insert' | 'update' | 'delete';

/** Why rows are in a change: the user named them, or they follow from those that were. */
export type Cause = 'named' | 'cascade' | 'set-null' | 'key-cascade' | 'cache' | 'touch';

export interface Counts {
  inserted: number;
  updated: number;
  deleted: number;
  unchanged: number;
  skipped: number;
}

export interface TableCounts extends Pick<Counts, 'inserted' | 'updated' | 'deleted'> {
  table: string;
}

/** The public result of a command that writes. */
export interface Change {
  /** Null for a plan, and where nothing was written. */
  id: string | null;
  applied: boolean;
  /** For the named model. */
  counts: Counts;
  /** For every table touched. */
  tables: TableCounts[];
  warnings: string[];
  /** Why it has no undo. Commands leave it out of their output, where a warning says the same. */
  cannotUndo?: string;
}

/** Some rows of one table that a change treats alike. */
export interface Difference {
  model: string;
  operation: Operation;
  cause: Cause;
  /** An update has only the columns that it writes. */
  columns: string[];
  /** `before` is null for an insert, `after` for a delete. `key` is null where the database has yet to give one. */
  rows: { key: RowKey | null; before: GridValue[] | null; after: GridValue[] | null }[];
}

/** Rows whose foreign key keeps others from being deleted, or their key from being changed. */
export interface Blocker {
  model: string;
  count: number;
  /** Finds them, as JSON text. With very many parents, it finds those of the first few hundred. */
  conditions: string;
}

/** A row that is no longer as it was loaded, or as a change left it. */
export interface Conflict {
  model: string;
  key: RowKey;
  /** In words: "was deleted", "has been changed". */
  reason: string;
  /** For an edit: the present values of the loaded columns that differ. Null when the row is gone. */
  theirs: Record<string, Value> | null;
}

/** A row that a constraint would refuse: a missing parent, a duplicate of a unique value, a broken check. */
export interface RowViolation {
  model: string;
  /** Null for a new row whose key the database has yet to give. */
  key: RowKey | null;
  /** In words: "Row id 5", "New row 2". */
  row: string;
  columns: string[];
  /** A sentence. */
  reason: string;
}

/** What a change would do. It cannot be applied while it has blockers, conflicts or violations. */
export interface Plan extends Pick<Change, 'counts' | 'tables' | 'warnings'> {
  title: string;
  model: string | null;
  /** The first rows of each table and operation. */
  differences: Difference[];
  /** The first statements, with values inlined and secrets masked. */
  statements: string[];
  blockers: Blocker[];
  /** The first few. */
  conflicts: Conflict[];
  /** The first few. */
  violations: RowViolation[];
  /** Past the journal's limit: it can be applied only with consent, and not undone. */
  tooLarge: boolean;
  /** Why it will have no undo. */
  cannotUndo?: string;
  /** Stands for the rows as the plan found them. */
  digest: string;
}

export interface Progress {
  /** In words: "Reading posts". */
  step: string;
  done: number;
  total: number | null;
}
