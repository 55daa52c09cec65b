import { expect, test } from 'vitest';
import { roundingProblem } from './json-numbers';

test('a number that MySQL respells passes, and one that it alters does not', () => {
  expect(roundingProblem('{"b":1.10,"a":1e2}', '{"a": 100.0, "b": 1.1}')).toBeNull();
  expect(roundingProblem('[243.22387050301742]', '[243.22387050301745]')).toContain('rounded to 243.22387050301745');
  expect(roundingProblem('["0.1", 0.10000000000000000001]', '["0.1", 0.1]')).toContain('rounded to 0.1.');
});
