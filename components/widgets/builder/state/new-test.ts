import { operatorsFor } from '@/db/base/syntax/operators';
import type { Field } from './fields';
import { newId, withOperator, type Test } from './tree';

/** A row for a field, with the operator that it is most often asked with. */
export function newTest({ name, type, parent, origin }: Field): Test {
  const isTotal = origin !== undefined && type.kind !== 'text';
  const operator = type.kind === 'set' ? 'inSet' : type.kind === 'text' && !parent ? 'contains' : isTotal ? '>' : '=';
  const value = type.kind === 'boolean' ? true : type.flag ? 1 : undefined;
  return { id: newId(), type: 'test', field: name, operator, slots: [value] };
}

/** The test moved to another field. Its operator and its value stay where they still fit. */
export function withField(test: Test, from: Field, to: Field): Test {
  const keepsValue = from.type.kind === to.type.kind && !to.type.values && from.parent?.model === to.parent?.model;
  if (keepsValue || test.operator === 'null') return { ...test, field: to.name };
  const fresh = { ...newTest(to), id: test.id };
  return (operatorsFor(to.type) as string[]).includes(test.operator) ? withOperator(fresh, test.operator) : fresh;
}
