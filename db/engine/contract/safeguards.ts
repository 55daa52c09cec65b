import type { Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Column, Model } from '../../model/types/types';
import type { ServerInfo } from './driver';
import type { Session } from './session';

/** The rows that a transaction has written, by the engine's own count: cascades and the work of triggers included. */
export interface WriteCount {
  rows: number;
  /** Where they are, if the engine tells. */
  tables?: string[];
}

/** Null where the account may not read the count. One that is `patient` waits for a figure that is not ready yet. */
export type WriteCounter = (patient: boolean) => Promise<WriteCount | null>;

/** Tells a table from an earlier one of the same name. */
export interface TableIdentity {
  /** Changes when the table is re-created, truncated or rebuilt. */
  id: string;
  /** Where an engine has no id for a table, the id is its file's, and this changes with any change of the schema. */
  schemaVersion?: string;
}

/** How to write rows that the table held although its constraints forbid them. */
export interface Unchecked {
  before: Sql[];
  after: Sql[];
  /** It lifts CHECK constraints too, and not only foreign keys. */
  liftsChecks: boolean;
  silencesTriggers?: boolean;
}

/** Some rows of a table, for a statement that looks at them. */
export interface RowsAt {
  /** The columns that find them. */
  key: Sql;
  table: Sql;
  where: Sql;
  /** Finds one of them by its key. */
  whereKey: (key: Cell[]) => Sql;
}

/** A value that its usual reading does not hold whole. `form` holds the rest. The journal keeps it as it is. */
export interface ExactValue {
  key: Cell[];
  form: string;
  /** Not even `form` holds all of it. */
  incomplete?: boolean;
}

/** For columns whose values can lose something when they are read and written back. */
export interface ExactForm {
  /** False for a cell that is sure to be whole. */
  suspect(cell: Exclude<Cell, null>): boolean;
  read(session: Session, rows: RowsAt, column: Column): Promise<ExactValue[]>;
  /** What to set the column to, in turn, once it holds the value's usual reading. */
  restore(form: string, column: Column): Sql[];
  /** Statements to run around that UPDATE. */
  around?: [before: Sql, after: Sql];
}

/** What an engine offers for making sure that a change wrote what it says, and can be undone. */
export interface Safeguards {
  /** The count can include a second try at an insert or an update, so it tells only of cascades. */
  countsRetries?: boolean;
  /** Call it once the transaction has begun. */
  countWrites(session: Session, info: ServerInfo): Promise<WriteCounter>;
  /** Null where it cannot be told. */
  identify(session: Session, model: Model, info: ServerInfo): Promise<TableIdentity | null>;
  /** Null where this account has no way. */
  unchecked(session: Session, info: ServerInfo): Promise<Unchecked | null>;
  /** Joins INSERTs into a statement whose foreign keys are checked only at its end. */
  insertTogether?(inserts: Sql[]): Sql;
  /** Tables of other databases that a delete from the model, or a change of its key, would cascade into. */
  outsideChildren?(session: Session, model: Model, info: ServerInfo): Promise<string[]>;
  exactForm?(session: Session, column: Column, info: ServerInfo): Promise<ExactForm | null>;
  /** The most bytes that one value can have when it is written. */
  largestValue?(session: Session): Promise<number>;
}
