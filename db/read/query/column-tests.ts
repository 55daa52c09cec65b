import type { Path } from '../../base/errors/errors';
import { EMPTY, sql } from '../../base/sql/fragment';
import { isComparison, OPERATORS, type OperatorName } from '../../base/syntax/operators';
import { at, expected, fail } from '../../base/syntax/parse-error';
import { parseJsonPath } from '../../base/syntax/parse-tests';
import type { JsonPath, Operand, Test } from '../../base/syntax/syntax';
import { isMoney } from '../../base/values/money';
import type { Kind } from '../../base/values/types';
import { operandOf } from '../../engine/contract/dialect';
import { applyCast } from './cast-tests';
import { among, between, compare, isNull, isNumeric } from './comparisons';
import { bindAs, fill, itemsOf, single, textOf, type Filled, type FilledList } from './operands';
import { FALSE, or, type Predicate } from './predicate';
import type { Scope, Term } from './scope';
import { applyToUnixTimes } from './unix-tests';

type TextOperator = 'contains' | 'startsWith' | 'endsWith';

function bindText(text: string, term: Term, path: Path, { context }: Scope) {
  return bindAs(text, { ...term, type: { kind: 'text', type: '', secret: term.type.secret } }, path, context);
}

function checkKind(term: Term, form: string, kinds: readonly Kind[], path: Path): void {
  const { kind, type } = term.type;
  if (!kinds.includes(kind)) fail(path, `"${form}" does not apply to a column of ${type || kind}.`);
}

function matchText(term: Term, operator: TextOperator, operand: Filled, scope: Scope): Predicate {
  const text = textOf(operand);
  // Not a backslash, which each engine and mode treats in its own way.
  const special = /[%_\\]/.test(text);
  const literal = special ? text.replace(/[%_!]/g, '!$&') : text;
  const pattern = `${operator === 'startsWith' ? '' : '%'}${literal}${operator === 'endsWith' ? '' : '%'}`;
  const [bound, escape] = [bindText(pattern, term, operand.path, scope), special ? sql` ESCAPE '!'` : EMPTY];
  return { sql: scope.context.dialect.likeIgnoringCase(term, bound, escape, operator === 'startsWith') };
}

function flagOf(operand: Filled): boolean {
  const text = textOf(operand);
  return ['true', 'false', '1', '0'].includes(text)
    ? text === 'true' || text === '1'
    : expected(operand.path, 'true or false', text);
}

export function applyOperator(
  term: Term,
  operator: OperatorName,
  operand: Filled | FilledList,
  scope: Scope,
): Predicate {
  return (
    applyCast(term, operator, operand, scope, applyOperator) ??
    applyToUnixTimes(term, operator, operand, scope, applyPlain) ??
    applyPlain(asAmount(term, operator, operand), operator, operand, scope)
  );
}

/** PostgreSQL's money is compared as a number, since the server would round what it is compared with. */
function asAmount(term: Term, operator: OperatorName, { kind }: Filled | FilledList): Term {
  const withValues =
    OPERATORS[operator].operand !== 'text' && operator !== 'null' && (kind === 'literal' || kind === 'list');
  if (!isMoney(term.type) || !withValues) return term;
  return { ...term, sql: sql`${term.sql}::numeric`, type: { ...term.type, kind: 'decimal' } };
}

function applyPlain(term: Term, operator: OperatorName, operand: Filled | FilledList, scope: Scope): Predicate {
  const { dialect } = scope.context;
  const { path } = operand;
  if (operator === '=' && operand.kind === 'list') return among(term, itemsOf(operand), false, scope);
  if (isComparison(operator)) return compare(term, operator, single(operand), scope);
  switch (operator) {
    case 'in':
    case 'notIn':
      return among(term, itemsOf(operand), operator === 'notIn', scope);
    case 'between': {
      const [low, high, extra] = itemsOf(operand);
      return low && high && !extra ? between(term, low, high, scope) : fail(path, '"between" takes two values.');
    }
    case 'null':
      return isNull(term, flagOf(single(operand)));
    case 'hasKey':
      checkKind(term, operator, ['json', 'text', 'other'], path);
      return { sql: dialect.jsonHas(term, parseJsonPath(textOf(single(operand)), path)) };
    case 'inSet': {
      checkKind(term, operator, [...OPERATORS.inSet.kinds, 'other'], path);
      const member = textOf(single(operand));
      if (member === '' || member.includes(',')) fail(path, '"inSet" takes one member, which has no comma.');
      return { sql: dialect.inSet(term, bindText(member, term, path, scope)) };
    }
    default:
      if (term.type.kind === 'bytes' || term.type.kind === 'boolean') checkKind(term, operator, [], path);
      if (operator !== 'like') return matchText(term, operator, single(operand), scope);
      return {
        sql: sql`${dialect.asText(term)} LIKE ${operandOf(term, bindText(textOf(single(operand)), term, path, scope), dialect)}`,
      };
  }
}

/** The value at a JSON path: as a number when it is compared with numbers, else as text. */
function inside(term: Term, jsonPath: JsonPath, test: Test, operand: Filled | FilledList, scope: Scope): Term {
  checkKind(term, 'path', ['json', 'text', 'other'], test.path);
  const { dialect } = scope.context;
  const values = operand.kind === 'list' ? itemsOf(operand) : [operand];
  const ordering = ['<', '<=', '>', '>=', 'between'].includes(test.operator);
  const typedNumber = (value: Filled) =>
    value.kind === 'literal' && value.given && /^-?\d+(?:\.\d+)?$/.test(String(value.value));
  const numeric =
    OPERATORS[test.operator].operand !== 'text' &&
    values.some((value) => isNumeric(value) || (ordering && typedNumber(value)));
  const value = numeric ? dialect.jsonNumber(term, jsonPath) : dialect.jsonText(term, jsonPath);
  return {
    sql: value,
    type: { kind: numeric ? 'decimal' : 'text', type: '', secret: term.type.secret },
    nullable: true,
  };
}

/** Null when a parameter is absent. `resolve` looks the subject up. */
export function compileTest(test: Test, scope: Scope, resolve: (name: string) => Term): Predicate | null {
  const subject = at(test.path, () => resolve(test.subject));
  const operand = fill(test.operand, scope.context);
  if (!operand) return null;
  if (test.jsonPath && test.operator === 'hasKey') {
    const key = parseJsonPath(textOf(single(operand)), operand.path);
    return { sql: scope.context.dialect.jsonHas(subject, [...test.jsonPath, ...key]) };
  }
  const term = test.jsonPath ? inside(subject, test.jsonPath, test, operand, scope) : subject;
  return applyOperator(term, test.operator, operand, scope);
}

/** Any text column holds the text. Secrets are not searched. */
export function compileSearch(search: Operand, scope: Scope): Predicate | null {
  const operand = fill(search, scope.context);
  if (!operand) return null;
  const columns = scope.subject.model.columns.filter(
    ({ kind, secret }) => ['text', 'enum', 'set', 'uuid'].includes(kind) && !secret,
  );
  return or(FALSE, ...columns.map((column) => matchText(scope.own(column), 'contains', single(operand), scope)));
}
