import type { ValueType } from '../../../base/values/types';

/** SQLite takes any words as a type. The first pattern that matches says what they were meant as. */
const MEANINGS: [RegExp, Omit<ValueType, 'type'>][] = [
  [/^bool|^tinyint ?\(1\)/i, { kind: 'integer', bits: 64, flag: true }],
  [/^json/i, { kind: 'json', large: true }],
  [/^(?:datetime|timestamp)/i, { kind: 'datetime' }],
  [/^date$/i, { kind: 'date' }],
  [/^time\b/i, { kind: 'time' }],
  [/\b(?:tiny|small|medium|big)?int(?:eger|[248])?\b/i, { kind: 'integer', bits: 64 }],
  [/char|clob|text|^uuid/i, { kind: 'text', large: true }],
  [/blob|binary/i, { kind: 'bytes', large: true }],
  [/real|floa|doub/i, { kind: 'float', bits: 64 }],
  [/^(?:decimal|numeric)/i, { kind: 'decimal' }],
];

export function parseType(declared: string): ValueType {
  const type = declared.toLowerCase();
  const meaning = MEANINGS.find(([pattern]) => pattern.test(type))?.[1] ?? { kind: 'other', large: true };
  const [, first, second = '0'] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(type) ?? [];
  if (first === undefined) return { ...meaning, type };
  if (meaning.kind === 'decimal') return { ...meaning, type, precision: Number(first), scale: Number(second) };
  if (meaning.kind !== 'text' && meaning.kind !== 'bytes') return { ...meaning, type };
  return { ...meaning, type, length: Number(first), large: Number(first) > 500 || undefined };
}
