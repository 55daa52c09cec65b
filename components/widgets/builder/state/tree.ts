import { OPERATORS, type Comparison, type OperatorName } from '@/db/base/syntax/operators';
import type { Trashed } from '@/db/base/syntax/syntax';
import { isObject, own, type Json, type JsonObject } from './document';

export interface Group {
  id: string;
  type: 'group';
  join: 'and' | 'or';
  negated: boolean;
  children: Node[];
}

/** What stands where a value goes: a scalar, `{$date}`, `{$param}` or `{raw}`. Undefined until it is filled in. */
export type Slot = Json | undefined;

export interface Test {
  id: string;
  type: 'test';
  field: string;
  /** A place inside a JSON column. */
  path?: string;
  operator: OperatorName;
  /** Two for `between`, else one. A list is one slot. */
  slots: Slot[];
  /** The column compared with, in place of a value. Empty until it is picked. */
  column?: string;
}

export interface Related {
  id: string;
  type: 'related';
  /** Relation names joined by dots. */
  path: string;
  without: boolean;
  count?: { op: Comparison; value: Slot };
  trashed?: Trashed;
  where: Group;
}

export interface Text {
  id: string;
  type: 'search' | 'raw';
  value: Slot;
}

export interface Scope {
  id: string;
  type: 'scope';
  name: string;
  params: JsonObject;
}

/** One entry of a document that the builder has no controls for. It is written back as it came. */
export interface Opaque {
  id: string;
  type: 'opaque';
  key: string;
  value: Json;
}

export type Node = Group | Test | Related | Text | Scope | Opaque;

let lastId = 0;

export function newId(): string {
  return `n${++lastId}`;
}

export function newGroup(join: Group['join'] = 'and', children: Node[] = [], negated = false): Group {
  return { id: newId(), type: 'group', join, negated, children };
}

/** A group inside another is of use only with the other join. */
export function otherJoin({ join }: Group): Group['join'] {
  return join === 'and' ? 'or' : 'and';
}

export function operandOf(operator: Test['operator']) {
  return OPERATORS[operator].operand;
}

export function isFilled(slot: Slot): slot is Json {
  return slot !== undefined && !(isObject(slot) && (own(slot, '$param') === '' || own(slot, 'raw') === ''));
}

/** Whether a row says enough to be written. One that does not stays on screen and out of the document. */
export function isComplete(node: Node): boolean {
  switch (node.type) {
    case 'group':
      return node.children.some(isComplete);
    case 'test':
      return node.column === undefined ? node.slots.every(isFilled) : node.column !== '';
    case 'related':
      return !node.count || isFilled(node.count.value);
    case 'search':
    case 'raw':
      return isFilled(node.value);
    default:
      return true;
  }
}

export function copyOf<T extends Node>(node: T): T {
  if (node.type === 'group') return { ...node, id: newId(), children: node.children.map(copyOf) };
  if (node.type === 'related') return { ...node, id: newId(), where: copyOf(node.where) };
  return { ...node, id: newId() };
}

/** The test with another operator, keeping as much of its value as still makes sense. */
export function withOperator(test: Test, operator: Test['operator'], flag = true): Test {
  const [from, to] = [operandOf(test.operator), operandOf(operator)];
  const held = from === 'flag' ? [] : test.slots.flat().filter((slot) => slot !== undefined);
  const { id, type, field } = test;
  const bare = { id, type, field, operator, path: operator === 'hasKey' ? undefined : test.path };
  if (to === 'value') return { ...bare, column: test.column, slots: [held[0]] };
  if (to === 'pair') return { ...bare, slots: [held[0], held[1]] };
  if (to === 'flag') return { ...bare, slots: [flag] };
  if (to === 'text') return { ...bare, slots: [typeof held[0] === 'number' ? String(held[0]) : held[0]] };
  if (from === 'list') return { ...bare, slots: test.slots };
  return { ...bare, slots: [held.length > 0 ? held : undefined] };
}
