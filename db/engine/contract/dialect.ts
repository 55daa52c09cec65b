import type { EngineName } from '../../base/sql/engine-traits';
import type { Sql } from '../../base/sql/fragment';
import type { JsonPath } from '../../base/syntax/syntax';
import type { Parameter, Tolerance } from '../../base/values/input';
import type { ValueType } from '../../base/values/types';

/** A piece of SQL and what it yields. */
export interface Expression {
  sql: Sql;
  type: ValueType;
  /** What it is read from. */
  source?: { model: { kind: 'table' | 'view' } };
}

/** How an engine spells things, and what it can do. Needs no connection. */
export interface Dialect extends Tolerance {
  engine: EngineName;
  /** NULL sorts before every value. */
  nullsFirst: boolean;
  /** ORDER BY looks at the whole of a long value, as a comparison does. */
  sortsWholeValues: boolean;
  /** The most values that one statement can bind. */
  maxParameters: number;
  /** What follows LIMIT to mean all rows. */
  noLimit: string;
  /** Follows an INSERT's columns, where a column that the database numbers takes no value otherwise. */
  overrideIdentity?: string;
  random: Sql;
  /** Follows a lock clause, to pass over rows that others hold. Empty where there is no such thing. */
  skipLocked(server: { product: string; version: string }): Sql;
  /** Follows a table's name, to have it read from end to end and not along an index. */
  fullScan: Sql;
  /** Follows GROUP BY, where the groups would otherwise be sorted. */
  unsorted: Sql;

  quote(name: string): string;
  /** `position` counts from 1. */
  placeholder(position: number, parameter: Parameter): string;
  /** Never called for NULL. */
  literal(parameter: Parameter): string;

  /** In a form that can be compared, sorted and grouped. */
  comparable(expression: Expression): Sql;
  /** A value in the form in which it can be compared with `expression`, where not every value can. */
  operand?(expression: Expression, value: Sql): Sql;
  /** What ORDER BY goes by, where a comparison would go by something else. */
  rank(expression: Expression): Sql | null;
  asText(expression: Expression): Sql;
  /** LIKE that ignores ASCII case, and nothing but case. `escape` is empty or an ESCAPE clause. */
  likeIgnoringCase(expression: Expression, pattern: Sql, escape: Sql, anchored: boolean): Sql;
  inSet(expression: Expression, member: Sql): Sql;
  /** The scalar at `path` as text. NULL for JSON null and for nothing. */
  jsonText(expression: Expression, path: JsonPath): Sql;
  /** The number at `path`, else NULL. */
  jsonNumber(expression: Expression, path: JsonPath): Sql;
  jsonHas(expression: Expression, path: JsonPath): Sql;
  /** A date, `YYYY-MM` text, or an integer. */
  datePart(part: 'DATE' | 'MONTH' | 'YEAR', expression: Expression): Sql;
  countDistinct(columns: Sql[]): Sql;
  byteSize(expression: Expression): Sql;
  round(number: Sql, scale: number): Sql;
}

export function operandOf(expression: Expression, value: Sql, dialect: Dialect): Sql {
  return dialect.operand?.(expression, value) ?? value;
}

/** `$."a"[0]`, the path syntax of MySQL and SQLite. */
export function dollarPath(path: JsonPath): string {
  const step = (key: string | number) => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `.${JSON.stringify(key)}`;
  };
  return `$${path.map(step).join('')}`;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
