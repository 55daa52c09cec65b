import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toText } from '../../../widgets/grid/clipboard';
import { fromTyped, withDay, withLineEnds, withTime } from './inputs';
import { fromPasted, parseBlock } from './paste';

test('empty text stays empty text, and is NULL only where it is no value', () => {
  expect(fromTyped('', { kind: 'text', nullable: true })).toBe('');
  expect(fromTyped('', { kind: 'decimal', nullable: true })).toBeNull();
  expect(fromTyped('0.10', { kind: 'decimal', nullable: true })).toBe('0.10');
});

test.each([
  ['a\r\nb', 'a\nb!\nc', 'a\r\nb!\r\nc'],
  ['a\r\nb\nc\rd', 'a\nB\nc\nd', 'a\r\nB\nc\rd'],
  ['a\nb\nc\r\nd', 'a\nc\nd', 'a\nc\r\nd'],
  ['a\nb', 'a\nb\n', 'a\nb\n'],
])('editing %j keeps its line ends', (original, edited, result) => {
  expect(withLineEnds(original, edited)).toBe(result);
});

test('the pickers replace their own part of a moment', () => {
  const datetime = { kind: 'datetime' };
  expect(withDay('2024-03-10 02:30:00.123456+05:30', '2025-01-02', datetime)).toBe('2025-01-02 02:30:00.123456+05:30');
  expect(withDay('', '2025-01-02', datetime)).toBe('2025-01-02 00:00:00');
  expect(withTime('2024-03-10 02:30:00.5+05:30', '14:05', datetime)).toBe('2024-03-10 14:05:00+05:30');
});

test.each([
  [
    'a\tb\r\nc\t\r\n',
    [
      ['a', 'b'],
      ['c', null],
    ],
  ],
  ['"two\nlines"\t"say ""hi"""\n', [['two\nlines', 'say "hi"']]],
  ['5" nails\t"a" b\t""', [['5" nails', '"a" b', '']]],
  ['"text"', [['"text"']]],
  ['007\n', [['007']]],
  ['a\n\nb', [['a'], [null], ['b']]],
])('reads the pasted block %j', (text, block) => {
  expect(parseBlock(text)).toEqual(block);
});

test('a block that the grid copied is read back as it was', () => {
  const field = fc.option(fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', '\r', ' ', '😀') }));
  const block = fc.array(fc.array(field, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(block, (values) => void expect(parseBlock(toText(values))).toEqual(values)),
    { seed: 1 },
  );
});

test('a blank field clears a cell, but not a secret, nor a column that a new row can default', () => {
  expect(fromPasted(null, { kind: 'text', nullable: true }, false)).toBeNull();
  expect(fromPasted(null, { kind: 'text', nullable: true, secret: true }, false)).toBeUndefined();
  expect(fromPasted(null, { kind: 'integer', nullable: false }, true)).toBeUndefined();
  expect(fromPasted('TRUE', { kind: 'boolean' }, false)).toBe('true');
});
