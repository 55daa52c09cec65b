import type { Kind, ValueType } from '../values/types';

export interface Operator {
  /** What follows the column's name in a menu or a sentence. */
  words: string;
  /** The same for dates and times, where it differs. */
  timeWords?: string;
  /** `value` is typed like the column; `text` is always text; `flag` is true or false. */
  operand: 'value' | 'pair' | 'list' | 'text' | 'flag';
  /** The kinds of column that it is offered for. */
  kinds: readonly Kind[];
}

const NUMBERS = ['integer', 'decimal', 'float'] as const;
const TIMES = ['date', 'datetime', 'time'] as const;
const ORDERED = [...NUMBERS, ...TIMES, 'text'] as const;
const LISTED = [...NUMBERS, 'date', 'time', 'text', 'enum', 'uuid', 'bytes', 'other'] as const;
const ALL = [...LISTED, 'datetime', 'boolean', 'set', 'json'] as const;
const TEXTUAL = ['text', 'json', 'uuid', 'other'] as const;

/** The operators of a condition, in menu order. The six comparisons are written `{op, value}`, the rest `{name: …}`. */
export const OPERATORS = {
  '=': { words: 'is', operand: 'value', kinds: ALL },
  '!=': { words: 'is not', operand: 'value', kinds: ALL },
  contains: { words: 'contains', operand: 'text', kinds: TEXTUAL },
  startsWith: { words: 'starts with', operand: 'text', kinds: TEXTUAL },
  endsWith: { words: 'ends with', operand: 'text', kinds: TEXTUAL },
  '>': { words: 'is more than', timeWords: 'is after', operand: 'value', kinds: ORDERED },
  '>=': { words: 'is at least', timeWords: 'is on or after', operand: 'value', kinds: ORDERED },
  '<': { words: 'is less than', timeWords: 'is before', operand: 'value', kinds: ORDERED },
  '<=': { words: 'is at most', timeWords: 'is on or before', operand: 'value', kinds: ORDERED },
  between: { words: 'is between', operand: 'pair', kinds: ORDERED },
  in: { words: 'is one of', operand: 'list', kinds: LISTED },
  notIn: { words: 'is none of', operand: 'list', kinds: LISTED },
  like: { words: 'is like', operand: 'text', kinds: TEXTUAL },
  inSet: { words: 'includes', operand: 'text', kinds: ['set', 'text'] },
  hasKey: { words: 'has the key', operand: 'text', kinds: ['json'] },
  null: { words: 'is null', operand: 'flag', kinds: ALL },
} as const satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;

export const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='] as const;
export type Comparison = (typeof COMPARISONS)[number];

export function isComparison(name: string): name is Comparison {
  return (COMPARISONS as readonly string[]).includes(name);
}

/** The operators to offer for a column. */
export function operatorsFor({ kind }: Pick<ValueType, 'kind'>): OperatorName[] {
  const names = Object.keys(OPERATORS) as OperatorName[];
  return names.filter((name) => (OPERATORS[name].kinds as readonly Kind[]).includes(kind));
}

export function wordsFor(name: OperatorName, kind: Kind | undefined): string {
  const operator: Operator = OPERATORS[name];
  const isTime = (TIMES as readonly (Kind | undefined)[]).includes(kind);
  return (isTime ? operator.timeWords : undefined) ?? operator.words;
}
