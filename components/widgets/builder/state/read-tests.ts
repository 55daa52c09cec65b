import type { Path } from '@/db/base/errors/errors';
import { isComparison, OPERATORS, type Comparison, type OperatorName } from '@/db/base/syntax/operators';
import { hasOnly, isObject, isScalar, own, type Json, type Scalar } from './document';
import type { Places } from './places';
import { isFilled, newId, operandOf, type Test } from './tree';

const COMPARING = ['op', 'value', 'column'];

type Tagged = { $param: string } | { $date: string } | { raw: string };

function isParameter(json: Json | undefined): boolean {
  return isObject(json) && typeof own(json, '$param') === 'string' && hasOnly(json, ['$param', 'default']);
}

function isTagged(json: Json | undefined, tag: string): boolean {
  return isObject(json) && typeof own(json, tag) === 'string' && hasOnly(json, [tag]);
}

export function isSql(json: Json | undefined): json is { raw: string } {
  return isTagged(json, 'raw');
}

/** Whether one input can show it. */
export function isSlot(json: Json | undefined): json is Scalar | Tagged {
  return isScalar(json) || (isFilled(json) && (isParameter(json) || isTagged(json, '$date') || isTagged(json, 'raw')));
}

export function comparisonOf(json: Json | undefined): Comparison | undefined {
  if (json === '<>') return '!=';
  return typeof json === 'string' && isComparison(json) ? json : undefined;
}

function slotsOf(operator: Test['operator'], json: Json): Json[] | undefined {
  const items = Array.isArray(json) && json.every(isSlot) ? json : undefined;
  switch (operandOf(operator)) {
    case 'flag':
      return typeof json === 'boolean' ? [json] : undefined;
    case 'pair':
      return items?.length === 2 ? items : undefined;
    case 'list':
      return items || (isParameter(json) && isSlot(json)) ? [json] : undefined;
    default:
      return isSlot(json) ? [json] : undefined;
  }
}

/** The rows for `field: json`, or undefined when any part of it has no controls. */
export function readTests(field: string, json: Json, at: Path, places: Places): Test[] | undefined {
  const found: { test: Test; keys: string[] }[] = [];
  const add = (keys: string[], parts: Omit<Test, 'id' | 'type' | 'field'>) =>
    found.push({ keys, test: { id: newId(), type: 'test', field, ...parts } });

  if (json === null) add([], { operator: 'null', slots: [true] });
  // Straight after a column's name, `{raw}` is a whole condition and not a value.
  else if (isSql(json)) return undefined;
  else if (isSlot(json)) add([], { operator: '=', slots: [json] });
  else if (Array.isArray(json) && slotsOf('in', json)) add([], { operator: 'in', slots: [json] });
  else if (isObject(json)) {
    const { path, op, value, column, ...named } = json;
    if (path !== undefined && (typeof path !== 'string' || path === '')) return undefined;
    if (op !== undefined || value !== undefined || column !== undefined) {
      const operator = op === undefined ? '=' : comparisonOf(op);
      if (value === null && (column ?? path) === undefined && (operator === '=' || operator === '!='))
        add(COMPARING, { operator: 'null', slots: [operator === '='] });
      else if (operator && column === undefined && isSlot(value)) add(COMPARING, { operator, path, slots: [value] });
      else if (operator && value === undefined && typeof column === 'string' && column !== '')
        add(COMPARING, { operator, path, column, slots: [undefined] });
      else return undefined;
    }
    for (const [key, operand] of Object.entries(named)) {
      const operator = key as OperatorName;
      const slots = Object.hasOwn(OPERATORS, key) && !isComparison(key) ? slotsOf(operator, operand) : undefined;
      if (!slots) return undefined;
      add([key], { operator, path, slots });
    }
  }

  for (const { test, keys } of found) {
    places.push({ id: test.id, path: at }, ...keys.map((key) => ({ id: test.id, path: [...at, key] })));
  }
  return found.length > 0 ? found.map(({ test }) => test) : undefined;
}
