import { sql } from '../../base/sql/fragment';
import { OPERATORS, type OperatorName } from '../../base/syntax/operators';
import type { UnixTime } from '../../base/values/types';
import { fromUnixTime } from '../../base/values/unix-time';
import { numberAsUnixTime, textAsUnixTime } from '../../engine/dialects/sqlite/unix-sql';
import type { Filled, FilledList } from './operands';
import { and, or, type Predicate } from './predicate';
import type { Scope, Term } from './scope';

type Operand = Filled | FilledList;
type Apply = (term: Term, operator: OperatorName, operand: Operand, scope: Scope) => Predicate;

const itemsIn = (operand: Operand): Filled[] => (operand.kind === 'list' ? operand.items.flatMap(itemsIn) : [operand]);
const isDate = (item: Filled) => item.kind === 'date' || (item.kind === 'literal' && typeof item.value === 'string');

/**
 * The catalog looks at only some of a column's values, and may be older than they are. To SQLite every number is
 * earlier than every text, so a write must not rely on there being none.
 */
function unseenForm({ type: { kind } }: Term, operand: Operand, { context }: Scope): UnixTime | undefined {
  const applies = context.strict && context.dialect.looseTypes && (kind === 'datetime' || kind === 'date');
  if (!applies || !itemsIn(operand).some(isDate)) return undefined;
  return { unit: 'milliseconds', timeZone: context.timezone, bothUnits: true, writesText: true };
}

/** Numbers as the dates that they stand for, where that is exact. */
function asDates(operand: Operand, form: UnixTime): Operand {
  if (operand.kind === 'list') return { ...operand, items: operand.items.map((item) => asDates(item, form)) };
  if (operand.kind !== 'literal' || !Number.isInteger(operand.value)) return operand;
  return { ...operand, value: fromUnixTime(Number(operand.value), form) ?? operand.value };
}

/**
 * A test on a SQLite column that may hold both Unix times and text, as one test for each. Null where
 * the forms make no difference. `apply` compiles a test on values of one form.
 */
export function applyToUnixTimes(
  term: Term,
  operator: OperatorName,
  operand: Operand,
  scope: Scope,
  apply: Apply,
): Predicate | null {
  const form = term.type.unixTime ?? unseenForm(term, operand, scope);
  if (!form || operator === 'null' || OPERATORS[operator].operand === 'text' || operand.kind === 'column') return null;
  const asStored = { ...term, type: { ...term.type, unixTime: undefined } };
  const given = form.bothUnits || form.writesText ? asDates(operand, form) : operand;
  const saysNoDate = (item: Filled) => item.kind === 'raw' || (item.kind === 'literal' && item.value === null);
  // Such a number is no date by its size, and so can only mean itself.
  const isStray = form.bothUnits === true && !itemsIn(given).some(isDate);
  if (isStray || itemsIn(given).every(saysNoDate)) return apply(asStored, operator, operand, scope);

  const type = { ...term.type, unixTime: { unit: form.unit, timeZone: form.timeZone } };
  const numbers = apply({ ...term, type, sql: numberAsUnixTime(term.sql, form) }, operator, given, scope);
  const text = form.writesText ? asStored : { ...term, type, sql: textAsUnixTime(term.sql, form) };
  // Without the hint the planner expects much text, and reads the table in order. That suits only an open range.
  const isNarrow = !form.writesText && ['=', 'in', 'between'].includes(operator);
  const isText = isNarrow ? sql`likelihood(${term.sql} >= '', 0.001)` : sql`${term.sql} >= ''`;
  return or(
    and({ sql: sql`typeof(${term.sql}) <> 'text'` }, numbers),
    and({ sql: isText }, apply(text, operator, given, scope)),
  );
}
