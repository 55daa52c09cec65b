import type { Path } from '../errors/errors';
import { isObject } from '../errors/json';
import { suggest } from '../values/suggest';
import { LIMITS } from './limits';
import { COMPARISONS, isComparison, OPERATORS, type Comparison, type OperatorName } from './operators';
import { checkKeys, checkLength, expected, fail, itemsAt, textAt } from './parse-error';
import { RELATIVE_DATES, resolveRelativeDate } from './relative-date';
import type { Condition, JsonPath, Operand, Test } from './syntax';

const NAMED_OPERATORS = (Object.keys(OPERATORS) as OperatorName[]).filter((name) => !isComparison(name));
const TEST_KEYS = ['op', 'value', 'column', 'path', 'raw', ...NAMED_OPERATORS];

function isOperandObject(value: unknown): boolean {
  return isObject(value) && ('$date' in value || '$param' in value);
}

/** `a.b[0]`, with an optional `$.` in front and double quotes around an awkward key; or a list of steps. */
export function parseJsonPath(value: unknown, path: Path = []): JsonPath {
  const wanted = 'a JSON path such as "address.lines[0]"';
  if (Array.isArray(value)) {
    checkLength(value.length, LIMITS.clauses, path);
    const valid = value.every((step) => typeof step === 'string' || (Number.isSafeInteger(step) && step >= 0));
    return valid ? (value as JsonPath) : expected(path, wanted, value);
  }
  const text = textAt(value, path, wanted).replace(/^\$(?=[.[]|$)/, '');
  const step = /(?:^|\.)(?:"([^"]*)"|([^.["]+))|\[(\d{1,9})\]/y;
  const steps: (string | number)[] = [];
  while (step.lastIndex < text.length) {
    const [, quoted, bare, position] = step.exec(text) ?? expected(path, wanted, value);
    checkLength(steps.push(quoted ?? bare ?? Number(position)), LIMITS.clauses, path);
  }
  return steps;
}

/** `depth` is how many lists may still be opened. */
export function parseOperand(value: unknown, path: Path, depth = 1): Operand {
  if (Array.isArray(value) && depth > 0) {
    const items = itemsAt(value, path, LIMITS.list).map(([item, place]) => parseOperand(item, place, depth - 1));
    return { kind: 'list', items, path };
  }
  if (value === undefined || Array.isArray(value)) return expected(path, 'a single value', value);
  if (!isObject(value)) return { kind: 'literal', value, path };
  if ('$param' in value) {
    checkKeys(value, ['$param', 'default'], path);
    const name = textAt(value.$param, [...path, '$param']);
    if (isObject(value.default) && '$param' in value.default) fail(path, 'A default cannot be another parameter.');
    const fallback = 'default' in value ? parseOperand(value.default, [...path, 'default'], depth) : undefined;
    return { kind: 'param', name, fallback, path };
  }
  if ('raw' in value) {
    checkKeys(value, ['raw'], path);
    return { kind: 'raw', sql: textAt(value.raw, [...path, 'raw'], 'SQL'), path };
  }
  checkKeys(value, ['$date', '$param'], path);
  const phrase = textAt(value.$date, path, 'a value');
  if (resolveRelativeDate(phrase, new Date(), 'UTC') === null) {
    fail(path, `"${phrase}" is not a relative date.${suggest(phrase, RELATIVE_DATES)}`);
  }
  return { kind: 'date', phrase, path };
}

export function parseComparison(value: unknown, path: Path): Comparison {
  const name = value === '<>' ? '!=' : value;
  if (typeof name === 'string' && isComparison(name)) return name;
  if (typeof name !== 'string') return expected(path, 'an operator', value);
  const named = NAMED_OPERATORS.find((operator) => operator.toLowerCase() === name.toLowerCase().replace(/[ _]/g, ''));
  const advice = named
    ? ` Write it as {"${named}": …}.`
    : `${suggest(name, COMPARISONS)} "op" takes ${COMPARISONS.join(' ')}.`;
  return fail(path, `There is no operator "${name}".${advice}`);
}

function checkShape(operator: OperatorName, operand: Operand): Operand {
  if (operand.kind === 'param') return operand;
  const shape = OPERATORS[operator].operand;
  const isList = operand.kind === 'list';
  if (shape === 'pair' && (!isList || operand.items.length !== 2))
    fail(operand.path, `"${operator}" takes a list of two values.`);
  if (shape === 'list' && !isList) fail(operand.path, `"${operator}" takes a list of values.`);
  if (shape !== 'pair' && shape !== 'list' && isList) fail(operand.path, `"${operator}" takes one value, not a list.`);
  if (shape === 'flag' && (operand.kind !== 'literal' || typeof operand.value !== 'boolean')) {
    fail(operand.path, `"${operator}" takes true or false.`);
  }
  if (operator === 'hasKey' && operand.kind === 'literal') parseJsonPath(operand.value, operand.path);
  return operand;
}

function comparedWith(spec: Record<string, unknown>, path: Path): Operand {
  if ('value' in spec === 'column' in spec) fail(path, 'A comparison needs either "value" or "column".');
  if ('value' in spec) return parseOperand(spec.value, [...path, 'value']);
  return { kind: 'column', name: textAt(spec.column, [...path, 'column']), path: [...path, 'column'] };
}

/** What stands after a column's name: a value, a list, or an object of operators, all of which must hold. */
export function parseTests(subject: string, spec: unknown, path: Path): Condition[] {
  if (!isObject(spec) || isOperandObject(spec)) {
    const operand = parseOperand(spec, path);
    return [{ kind: 'test', subject, operator: operand.kind === 'list' ? 'in' : '=', operand, path }];
  }
  checkKeys(spec, TEST_KEYS, path, 'operator');
  const jsonPath = 'path' in spec ? parseJsonPath(spec.path, [...path, 'path']) : undefined;
  const test = (operator: OperatorName, operand: Operand): Test => {
    return { kind: 'test', subject, jsonPath, operator, operand: checkShape(operator, operand), path };
  };

  const tests: Condition[] = [];
  if ('op' in spec || 'value' in spec || 'column' in spec) {
    tests.push(test('op' in spec ? parseComparison(spec.op, [...path, 'op']) : '=', comparedWith(spec, path)));
  }
  for (const name of NAMED_OPERATORS) {
    if (name in spec) tests.push(test(name, parseOperand(spec[name], [...path, name])));
  }
  if (tests.length === 0 && (jsonPath || !('raw' in spec)))
    fail(path, 'There is no operator here, such as {"op": ">", "value": 1}.');
  if ('raw' in spec)
    tests.push({ kind: 'raw', sql: textAt(spec.raw, [...path, 'raw'], 'SQL'), path: [...path, 'raw'] });
  return tests;
}
