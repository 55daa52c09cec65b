import { isExactNumber, jsonNumber } from '../../base/errors/json';
import { join, raw, sql, type Sql } from '../../base/sql/fragment';
import type { Comparison } from '../../base/syntax/operators';
import { at, fail } from '../../base/syntax/parse-error';
import { addDays, isDay } from '../../base/values/calendar';
import type { Kind } from '../../base/values/types';
import { asUnixSeconds } from '../../engine/dialects/sqlite/unix-sql';
import { bindAs, rawSql, valueOf, type Filled } from './operands';
import { and, FALSE, not, or, TRUE, type Predicate } from './predicate';
import type { Scope, Term } from './scope';

const FAMILIES: Kind[][] = [
  ['integer', 'decimal', 'float'],
  ['date', 'datetime'],
  ['text', 'enum', 'set'],
];

const binary = (left: Sql, operator: Comparison, right: Sql): Predicate => ({
  sql: sql`${left} ${raw(operator === '!=' ? '<>' : operator)} ${right}`,
});

export function isNull(term: Pick<Term, 'sql'>, wanted = true): Predicate {
  return { sql: sql`${term.sql} ${raw(wanted ? 'IS NULL' : 'IS NOT NULL')}` };
}

/** Whether `value` is a day and the column can hold times within it. */
function meansWholeDay(term: Term, value: unknown, operand: Filled, { context }: Scope): value is string {
  const { kind } = term.type;
  // In SQLite, frameworks write a time into date columns too.
  const timed = kind === 'datetime' || (context.dialect.looseTypes && (kind === 'date' || operand.kind === 'date'));
  return timed && typeof value === 'string' && isDay(value);
}

function compareWithDay(term: Term, operator: Comparison, day: string, operand: Filled, scope: Scope): Predicate {
  const bound = (value: string) => bindAs(value, term, operand.path, scope.context);
  const [from, before] = [binary(term.sql, '>=', bound(day)), binary(term.sql, '<', bound(day))];
  const next = addDays(day, 1);
  // The last day that a database can hold has no next.
  const upTo = isDay(next)
    ? binary(term.sql, '<', bound(next))
    : binary(term.sql, '<=', bound(`${day} 23:59:59.999999`));
  const after = isDay(next) ? binary(term.sql, '>=', bound(next)) : not(upTo);
  return { '=': and(from, upTo), '!=': or(before, after), '<': before, '<=': upTo, '>': after, '>=': from }[operator];
}

/** In a column with no type, `"5"` from a form could mean the text or the number. */
function asNumberToo(term: Term, value: unknown, { context }: Scope): unknown {
  const untyped = context.dialect.looseTypes && term.type.kind === 'other';
  return untyped && typeof value === 'string' && /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(value)
    ? jsonNumber(value)
    : undefined;
}

/** Whether two of SQLite's date columns may spell one instant in two ways. A join on one unit keeps its index. */
function differInForm({ type: { unixTime: a } }: Term, operator: Comparison, { type: { unixTime: b } }: Term): boolean {
  return (a ?? b) !== undefined && (operator !== '=' || a?.unit !== b?.unit);
}

/** Compares two columns. Those of unlike kinds would be an error on one engine and a silent conversion on another. */
export function compareTerms(
  left: Term,
  operator: Comparison,
  right: Term,
  { context: { dialect } }: Scope,
): Predicate {
  const kinds = [left.type.kind, right.type.kind];
  if (differInForm(left, operator, right)) return binary(asUnixSeconds(left), operator, asUnixSeconds(right));
  if (left.type.kind !== right.type.kind && kinds.includes('enum') && kinds.includes('text')) {
    return binary(dialect.asText(left), operator, dialect.asText(right));
  }
  return binary(dialect.comparable(left), operator, dialect.comparable(right));
}

function compareWithColumn(
  term: Term,
  operator: Comparison,
  operand: Filled & { name: string },
  scope: Scope,
): Predicate {
  const other = at(operand.path, () => scope.resolve(operand.name, term.aggregate));
  const kinds = [term.type.kind, other.type.kind];
  const alike =
    kinds[0] === kinds[1] ||
    kinds.includes('other') ||
    FAMILIES.some((family) => kinds.every((kind) => family.includes(kind)));
  if (!alike) fail(operand.path, `A column of ${term.type.kind} cannot be compared with one of ${other.type.kind}.`);
  const [units, otherUnits] = [term, other].map(({ type: { cast } }) => (cast?.name === 'money' ? cast.scale : 0));
  if (units !== otherUnits && !scope.context.stored)
    fail(operand.path, 'These columns are stored in different units, so they cannot be compared.');
  return compareTerms(term, operator, other, scope);
}

export function compare(term: Term, operator: Comparison, operand: Filled, scope: Scope): Predicate {
  const { context } = scope;
  if (operand.kind === 'column') return compareWithColumn(term, operator, operand, scope);
  const left = context.dialect.comparable(term);
  if (operand.kind === 'raw') return binary(left, operator, rawSql(operand.sql, operand.path, context));

  const value = valueOf(operand, term, context);
  const isEquality = operator === '=' || operator === '!=';
  if (value === null) {
    return isEquality
      ? isNull(term, operator === '=')
      : fail(operand.path, `Nothing is "${operator}" NULL. Use {"null": true}.`);
  }
  if (meansWholeDay(term, value, operand, scope)) return compareWithDay(term, operator, value, operand, scope);
  const number = asNumberToo(term, value, scope);
  if (number !== undefined && isEquality) return among(term, [operand], operator === '!=', scope);
  return binary(left, operator, bindAs(number ?? value, term, operand.path, context));
}

/** `in` and `notIn`. A null in the list means NULL, where in SQL it would match nothing, or stop all from matching. */
export function among(term: Term, operands: Filled[], negated: boolean, scope: Scope): Predicate {
  const { context } = scope;
  const listed: Sql[] = [];
  const apart: Predicate[] = [];
  for (const operand of operands) {
    const value = valueOf(operand, term, context);
    if (value === null || meansWholeDay(term, value, operand, scope)) {
      apart.push(compare(term, negated ? '!=' : '=', operand, scope));
      continue;
    }
    const number = asNumberToo(term, value, scope);
    for (const form of number === undefined ? [value] : [value, number])
      listed.push(bindAs(form, term, operand.path, context));
  }
  const list = { sql: sql`${context.dialect.comparable(term)} ${raw(negated ? 'NOT IN' : 'IN')} (${join(listed)})` };
  if (negated) return and(listed.length > 0 ? list : TRUE, ...apart);
  return or(listed.length > 0 ? list : FALSE, ...apart);
}

export function between(term: Term, low: Filled, high: Filled, scope: Scope): Predicate {
  const { context } = scope;
  const plain = [low, high].flatMap((operand) => {
    const value = operand.kind === 'literal' ? valueOf(operand, term, context) : null;
    const special = value === null || meansWholeDay(term, value, operand, scope) || term.type.kind === 'other';
    return special ? [] : [bindAs(value, term, operand.path, context)];
  });
  if (plain.length === 2) return { sql: sql`${context.dialect.comparable(term)} BETWEEN ${join(plain, ' AND ')}` };
  return and(compare(term, '>=', low, scope), compare(term, '<=', high, scope));
}

export function isNumeric(operand: Filled): boolean {
  return operand.kind === 'literal' && (typeof operand.value === 'number' || isExactNumber(operand.value));
}
