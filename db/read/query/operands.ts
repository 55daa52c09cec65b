import type { Path } from '../../base/errors/errors';
import { bindParameter, type Sql } from '../../base/sql/fragment';
import { verbatim } from '../../base/sql/layout';
import { LIMITS } from '../../base/syntax/limits';
import { at, checkLength, expected, fail } from '../../base/syntax/parse-error';
import { resolveRelativeDate } from '../../base/syntax/relative-date';
import type { Operand } from '../../base/syntax/syntax';
import { toParameter } from '../../base/values/input';
import { isMoney } from '../../base/values/money';
import { toUnixTime, writesUnixTime } from '../../base/values/unix-time';
import { operandOf, type Expression } from '../../engine/contract/dialect';
import { checkExpression } from '../../engine/contract/read-guard';
import { fromJsonList, isArray } from '../../engine/dialects/postgres/literals';
import { amountSql } from '../../engine/dialects/postgres/money';
import { inputText } from '../../model/casts/write';
import type { Context } from './scope';

/** An operand with no parameter left in it. `given` marks a parameter's value, which may have been typed as text. */
export type Filled = Exclude<Operand, { kind: 'param' | 'list' }> & { given?: boolean };
export type FilledList = { kind: 'list'; items: (Filled | FilledList)[]; path: Path };

/** Puts parameters' values in their places. Null when one is absent, so that its condition is left out. */
export function fill(operand: Operand, context: Context): Filled | FilledList | null {
  if (operand.kind === 'list') {
    const items = operand.items.map((item) => fill(item, context));
    return items.every((item) => item !== null) ? { ...operand, items } : null;
  }
  if (operand.kind !== 'param') return operand;
  const value = context.params.get(operand.name) ?? operand.fallback;
  if (!value) return context.strict ? fail(operand.path, `The parameter "${operand.name}" needs a value.`) : null;
  const filled = fill(value, { ...context, params: new Map() });
  return filled && { ...filled, path: operand.path, ...(filled.kind !== 'list' && { given: true }) };
}

/** The values of a list. A parameter from a query string holds them as text, separated by commas. */
export function itemsOf(operand: Filled | FilledList): Filled[] {
  if (operand.kind === 'list') return operand.items.map(single);
  if (operand.kind !== 'literal' || typeof operand.value !== 'string') return [operand];
  const values = operand.value.split(',');
  checkLength(values.length, LIMITS.list, operand.path);
  return values.map((value) => ({ ...operand, value: value.trim() }));
}

export function single(operand: Filled | FilledList): Filled {
  return operand.kind === 'list' ? fail(operand.path, 'Expected one value, but found a list.') : operand;
}

export function textOf(operand: Filled): string {
  const value = operand.kind === 'literal' ? operand.value : undefined;
  if (value === null || value === undefined) return expected(operand.path, 'text', value);
  return at(operand.path, () => String(toParameter(value, { kind: 'text', type: '' }, LENIENT).value));
}

const LENIENT = { looseTypes: false, zeroDates: false, specialValues: false };

/** A literal's value, or the date that a phrase stands for. */
export function valueOf(operand: Filled, { type }: Expression, context: Context): unknown {
  const { now, dialect } = context;
  const timezone = type.unixTime?.timeZone ?? context.timezone;
  const isDate = type.kind === 'date' || type.kind === 'datetime';
  if (operand.kind === 'date') {
    // SQLite applications keep dates in text columns too.
    if (!isDate && !(dialect.looseTypes && ['text', 'other'].includes(type.kind))) {
      fail(operand.path, `A relative date needs a date column, and this one is ${type.type || type.kind}.`);
    }
    return resolveRelativeDate(operand.phrase, now, timezone);
  }
  if (operand.kind !== 'literal') return fail(operand.path, 'Expected a value here.');
  const { value, given } = operand;
  return (given && isDate && typeof value === 'string' ? resolveRelativeDate(value, now, timezone) : null) ?? value;
}

export function bindAs(value: unknown, expression: Expression, path: Path, { dialect }: Context): Sql {
  const { type } = expression;
  const count = writesUnixTime(type) && typeof value === 'string' ? toUnixTime(value, type.unixTime) : null;
  return at(path, () => {
    const text = isMoney(type) && type.kind === 'decimal' ? inputText(value) : null;
    if (text !== null) return amountSql(text, type.secret);
    const input = isArray(type) ? fromJsonList(value, type) : (count ?? value);
    return operandOf(expression, bindParameter({ ...toParameter(input, type, dialect), secret: type.secret }), dialect);
  });
}

export function rawSql(text: string, path: Path, { allowRaw, dialect }: Context): Sql {
  if (!allowRaw) fail(path, 'Raw SQL is not allowed here.', 'FORBIDDEN');
  at(path, () => checkExpression(text, dialect.engine));
  return verbatim(text);
}
