// What the journal keeps besides old and new values. It is stored as it is, so fields may only be added.
import type { Kind } from '../../base/values/types';
import type { TableIdentity } from '../../engine/contract/safeguards';
import type { EncodedRows } from './row-codec';

/** A table as it was when a change was applied. */
export interface Shape {
  columns: { name: string; type: string; kind: Kind }[];
  identity: TableIdentity | null;
}

/** The parents that a batch's old rows pointed at along one relation. */
export interface ParentNote {
  model: string;
  identity: TableIdentity | null;
  /** The child's columns, and those of the parent that they hold. */
  columns: string[];
  references: string[];
  /** A foreign key guarded the relation. */
  constrained: boolean;
  /** The parent's columns that tell it from another row with the same number. */
  marks: Mark[];
  /** The values of `references`, a row for each parent. */
  parents: EncodedRows;
  /** For each parent, a hash of each mark, or 0 for NULL. Null where the parent was missing already. */
  hashes: (number[] | null)[];
}

export interface Mark {
  column: string;
  /** `lasting` is set once for a row's life, `naming` is its label or part of a unique key, and `plain` is any other. */
  kind: 'lasting' | 'unique' | 'naming' | 'plain';
}

/** The values of one column that their usual reading does not hold whole. */
export interface ExactNote {
  column: string;
  /** The rows' old keys. */
  keys: EncodedRows;
  forms: string[];
}

export interface UndoNotes {
  parents?: ParentNote[];
  /** Some old row had no parent although a foreign key demands one. */
  orphans?: boolean;
  /** Some old row broke a CHECK constraint. */
  brokenChecks?: boolean;
  exact?: ExactNote[];
}
