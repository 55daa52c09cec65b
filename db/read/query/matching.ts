import { bind, bindParameter, join, sql, type Sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { Parameter } from '../../base/values/input';
import type { Cell, ValueType } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import type { Term } from './scope';

/** A shorter list is left as it is, since people read it. */
const LONG_LIST = 64;
const KEYS_A_RANGE = 32;
const DIGITS = /^-?[\d.]+$/;

const isDecimal = (value: Cell, { kind }: ValueType, { looseTypes }: Dialect) =>
  kind === 'decimal' && !looseTypes && typeof value === 'string' && DIGITS.test(value);

/** Whether a column holds only whole numbers, and compares with them as numbers. */
export const isCounting = ({ kind, type, bits }: ValueType, { looseTypes }: Dialect) =>
  kind === 'integer' && bits !== undefined && !looseTypes && !type.startsWith('bit');

export const isSafeWhole = (cell: Cell) =>
  (typeof cell === 'number' || typeof cell === 'bigint') && Number.isSafeInteger(Number(cell));

/** A cell that came from a column of this type, on its way back. */
export function bindCell(value: Cell, type: ValueType, dialect: Dialect): Sql {
  return bindParameter({ value, decimal: isDecimal(value, type, dialect), secret: type.secret });
}

/** Like `bindCell`, for the many cells of one column. */
export function storeBinder(type: ValueType, dialect: Dialect): (value: Cell) => Parameter {
  const [holdsDecimals, { secret }] = [isDecimal('0', type, dialect), type];
  let last: Parameter | undefined;
  return (value) => {
    if (typeof value === 'string' && value === last?.value) return last;
    return (last = { value, decimal: holdsDecimals && isDecimal(value, type, dialect), secret });
  };
}

/** For a long list of integers: a few ranges where they follow one another, as ids tend to. */
function amongIntegers({ sql: name }: Term, tuples: Cell[][]): Sql {
  const sorted = new Float64Array(tuples.map((tuple) => Number(tuple[0])));
  if (sorted.some((key, at) => key < (sorted[at - 1] ?? key))) sorted.sort();
  const ranges: [number, number][] = [];
  let last: [number, number] | undefined;
  for (const key of sorted) {
    if (last && key <= last[1] + 1) last[1] = key;
    else ranges.push((last = [key, key]));
  }
  if (ranges.length <= Math.min(LONG_LIST, sorted.length / KEYS_A_RANGE)) {
    const tests = ranges.map(([from, to]) => sql`${name} BETWEEN ${bind(BigInt(from))} AND ${bind(BigInt(to))}`);
    return sql`(${join(tests, ' OR ')})`;
  }
  const keys = tuples.map(([value = null]) => bind(value));
  return sql`${name} IN (${join(keys)})`;
}

/** The rows whose `columns` hold one of `tuples`, of which there must be at least one. */
export function matchingSql(columns: Term[], tuples: Cell[][], dialect: Dialect): Sql {
  const [only] = columns;
  const names = join(columns.map((column) => column.sql));
  if (only && columns.length === 1) {
    const integers = tuples.length > LONG_LIST && isCounting(only.type, dialect) && !only.type.secret;
    if (integers && tuples.every((tuple) => isSafeWhole(tuple[0] ?? null))) return amongIntegers(only, tuples);
    return sql`${names} IN (${join(tuples.map(([cell = null]) => bindCell(cell, only.type, dialect)))})`;
  }
  const bound = tuples.map((tuple) =>
    join(columns.map(({ type }, index) => bindCell(tuple[index] ?? null, type, dialect))),
  );
  return sql`(${names}) IN (${join(bound.map((tuple) => sql`(${tuple})`))})`;
}

/** Equal for tuples that the database takes as equal in these columns, so that rows can be paired up in memory. */
export function matchKey(tuple: Cell[], columns: Pick<Term, 'type'>[]): string {
  const parts = tuple.map((cell, index) => {
    const text = String(toValue(cell));
    const collation = columns[index]?.type.collation ?? '';
    if (collation === 'nocase') return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    return collation.endsWith('_ci') || columns[index]?.type.type === 'citext' ? text.toLowerCase().trimEnd() : text;
  });
  return parts.length === 1 ? (parts[0] ?? '') : JSON.stringify(parts);
}

/** The distinct tuples that can match anything, in lists short enough to bind. */
export function tupleBatches(tuples: Cell[][], dialect: Dialect): Cell[][][] {
  const seen = new Set<unknown>();
  const idOf = (tuple: Cell[]) => (tuple.length === 1 ? toValue(tuple[0] ?? null) : matchKey(tuple, []));
  const distinct = tuples.filter((tuple) => !tuple.includes(null) && seen.size < seen.add(idOf(tuple)).size);
  const width = distinct[0]?.length ?? 1;
  // PostgreSQL nests one level deeper for each tuple of several columns.
  const size = width === 1 ? Math.floor(dialect.maxParameters * 0.9) : 2000;
  return Array.from({ length: Math.ceil(distinct.length / size) }, (_, index) =>
    distinct.slice(index * size, (index + 1) * size),
  );
}
