import { identifier, join, sql, Sql, type Part } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Column } from '../../model/types/types';
import type { Ddl } from './ddl';
import type { Result, ServerInfo } from './driver';
import type { Safeguards } from './safeguards';
import type { Session } from './session';

/** An UPDATE that gives each row values of its own. */
export interface UpdateEach {
  /** With ONLY in front where the tables that inherit from it are to be left alone. */
  table: Sql;
  key: string[];
  columns: string[];
  /** The key's values, then the columns'. */
  rows: Sql[][];
  /** Columns to keep as they are, which the database would otherwise stamp. */
  pinned: string[];
}

export interface Violation {
  kind: 'unique' | 'missing-parent' | 'has-children' | 'foreign-key' | 'not-null' | 'check';
  /** The constraint's name, or its columns', as the engine gives it. */
  subject?: string;
  /** The value at fault, where the engine tells. */
  value?: string;
}

/** How an engine writes. */
export interface Writes {
  /** Starts a transaction. One that is `restoring` must be able to put back values that the engine would now refuse. */
  begin(restoring: boolean): Sql[];
  /** Ends a SELECT, to lock its rows. */
  lock: Sql;
  update: Sql;
  /** `rows` is a `tupleList`. */
  insert(table: Sql, columns: string[], rows: Sql): Sql;
  updateEach(update: UpdateEach): Sql;
  /** The most rows for one `updateEach`. */
  updateEachRows: number;
  /** For an engine that cannot join a list of values. Null for columns that it cannot write this way. */
  updateRun?(run: UpdateRun): Sql | null;
  /** For an engine that tells only the first key of an INSERT: those of all its `count` rows. */
  generatedKeys?(session: Session, first: bigint, count: number): Promise<Cell[][]>;
  /** Waits until no other transaction holds `name`, and holds it to the end of this one. Needless with one writer at a time. */
  lockName?(session: Session, name: string): Promise<unknown>;
  hasReturning(info: ServerInfo): boolean;
  /** Keeps the database from later generating a key that was just given by hand. */
  afterExplicitKeys?(session: Session, table: Sql, column: Column): Promise<void>;
  /** How it prints the digits after the point of a time, given without trailing zeros. */
  fraction(digits: string, scale: number): string;
  /** Why it would not keep this text as it is, for a reason of its own. */
  textProblem?(text: string, column: Column): string | null;
  /** For a type that only the engine can read: a statement that gives each text as the column would hold it. */
  castTexts?(column: Column, texts: string[]): Sql | null;
  /** Why what `castTexts` made of a text is no longer the same value. */
  castProblem?(given: string, stored: string): string | null;
  /** An expression for a column's default, where the one in the catalog may not be the whole of it. */
  exactDefault?(table: Sql, column: Column): Sql | null;
  /** Gives a value its column's type, as storing it would. `cell` is the value where it is bound, and not computed. */
  typed(value: Sql, column: Column, cell?: Cell): Sql;
  /** Runs a statement that may be larger than the engine takes at once. */
  runLarge?(session: Session, statement: Sql): Promise<Result>;
  /** After a statement has failed, its transaction takes no other until it is rolled back to a savepoint. */
  failureEndsTransaction?: boolean;
  /** Puts off the checks of deferrable constraints until the commit. */
  deferConstraints?: Sql;
  ddl: Ddl;
  safeguards: Safeguards;
  isDeadlock(error: unknown): boolean;
  isLockTimeout(error: unknown): boolean;
  violation(error: unknown): Violation | null;
}

export const nameList = (names: string[]) => join(names.map((name) => identifier(name)));

/** `(a, b), (c, d)`. Built in one pass, since it may hold tens of thousands of values. */
export function tupleList<Row>(rows: Row[], values: ((row: Row) => Part)[]): Sql {
  const parts = new Array<Part>(2 * rows.length * values.length + 1);
  let at = 0;
  for (const row of rows) {
    let before = at === 0 ? '(' : '),\n  (';
    for (const valueOf of values) {
      parts[at++] = before;
      parts[at++] = valueOf(row);
      before = ', ';
    }
  }
  parts[at] = values.length > 0 ? ')' : rows.map(() => '()').join(', ');
  return new Sql(parts);
}

/** `UPDATE … FROM (VALUES …)`, whose columns are named `column1`, `column2` and so on. */
export function updateFromValues(update: Sql, { table, key, columns }: UpdateEach, rows: Sql[][]): Sql {
  const given = (index: number) => identifier('given', `column${index + 1}`);
  const sets = columns.map((name, index) => sql`${identifier(name)} = ${given(key.length + index)}`);
  const matches = key.map((name, index) => sql`${identifier('target', name)} = ${given(index)}`);
  const tuples = rows.map((row) => sql`(${join(row)})`);
  return sql`${update} ${table} AS "target"\nSET ${join(sets)}\nFROM (VALUES\n  ${join(tuples, ',\n  ')}\n) AS "given"\nWHERE ${join(matches, ' AND ')}`;
}

/** An UPDATE of rows whose integer keys lie close together. */
export interface UpdateRun {
  table: Sql;
  key: string;
  /** The lowest key, which is not negative. */
  first: number;
  columns: Column[];
  /** The values of the row with each key from `first` on. There are holes for rows that are left alone. */
  rows: (Cell[] | undefined)[];
  pinned: string[];
  where: Sql;
}
