import type { Sql } from '../../base/sql/fragment';
import type { Declaration } from '../../base/syntax/column-types';
import type { ValueType } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import type { Session } from './session';

/** How an engine defines tables, and tells what their checks are. */
export interface Ddl {
  /** A statement that changes the schema can be rolled back. Otherwise it commits by itself, and all that came before it. */
  supportsTransactionalDdl: boolean;
  /** Names of columns, and of tables, that differ only in case are the same name. */
  ignoresCase: { columns: boolean; tables: boolean };
  /** It has `ENUM`, `SET` and `UNSIGNED`. Elsewhere a check stands in. */
  nativeLimits: boolean;
  /** ALTER TABLE can add a unique column, and one whose default is not a constant. */
  addsAnyColumn: boolean;
  /** Why it would refuse this name, or quietly change it. */
  nameProblem(name: string): string | null;
  /** The nearest type that it has, spelled as its catalog does. The members of an enum or a set are left out. */
  typeOf(column: Declaration): ValueType;
  /** Makes a column the numbered primary key. */
  numbered: Sql;
  now(column: Declaration): Sql;
  /** A constant, in the form that a default of this type takes. */
  constant(literal: Sql, type: ValueType): Sql;
  oneOf(members: Sql): Sql;
  /** A table's checks, each with its condition as SQL. */
  readChecks(session: Session, model: Model): Promise<{ name: string | null; clause: string }[]>;
}

/** `name(8,2)`, or just the name when there is no first size. */
export function sized(name: string, ...sizes: (number | undefined)[]): string {
  return sizes[0] === undefined ? name : `${name}(${sizes.map((size) => size ?? 0).join()})`;
}
