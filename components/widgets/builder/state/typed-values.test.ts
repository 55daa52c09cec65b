import { expect, it } from 'vitest';
import { stringifyJson } from '@/db/base/errors/json';
import { withOperator } from './tree';
import { scalarFrom, scalarText, splitList, valueFrom } from './typed-values';

it.each([
  ['integer', ' 42 ', 42],
  ['integer', '9007199254740993', '9007199254740993'],
  ['integer', '9007199254740994', '9007199254740994'],
  ['decimal', '10.5', '10.5'],
  ['float', '1.5', 1.5],
  ['float', 'Infinity', 'Infinity'],
  ['text', ' 007 ', ' 007 '],
  ['text', '', undefined],
])('%s %j is sent as %j', (kind, text, value) => expect(valueFrom(text, { kind })).toBe(value));

it.each(['1', '"1"', 'true', '"true"', 'null', 'red', '""', '12345678901234567890'])(
  '%s inside JSON is shown as typed',
  (text) => {
    expect(scalarText(scalarFrom(text))).toBe(text);
  },
);

it('a long number inside JSON stays a number', () => {
  expect(stringifyJson(scalarFrom('12345678901234567890'))).toBe('12345678901234567890');
});

it.each([
  ['1, 2,,3,', ['1', '2', '3']],
  ['Smith, J\r\nLee, K\r\n', ['Smith, J', 'Lee, K']],
  ['Smith, J\n', ['Smith, J']],
  ['a\tb', ['a', 'b']],
  [`'O''Neil', "a,b", O'Hara, ''`, ["O'Neil", 'a,b', "O'Hara", '']],
])('the pasted list %j is %j', (text, items) => expect(splitList(text)).toEqual(items));

it('a value survives a change of operator', () => {
  const test = { id: 'a', type: 'test', field: 'a', operator: '=', slots: [5] };
  expect(withOperator(test, 'in').slots).toEqual([[5]]);
  expect(withOperator(withOperator(test, 'in'), 'between').slots).toEqual([5, undefined]);
  expect(withOperator(withOperator(test, 'null'), '=').slots).toEqual([undefined]);
});
