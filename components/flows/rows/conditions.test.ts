import { expect, test } from 'vitest';
import { sortAfterClick } from '../../widgets/grid/sort';
import { filterSize, rawSqlOf, sortOf, withoutFilter, withSort, withTrash, withValue } from './conditions';

const click = (conditions, column, add = false) =>
  withSort(conditions, sortAfterClick(sortOf(conditions), column, add));

test('clicks sort up, down and not at all, and keep long numbers', () => {
  const start = '{"id":9007199254740993}';
  expect(click(start, 'a')).toBe('{"id":9007199254740993,"__orderBy":{"a":"asc"}}');
  expect(sortOf(click(click(start, 'a'), 'a'))).toEqual([{ column: 'a', direction: 'desc' }]);
  expect(click(click(click(start, 'a'), 'a'), 'a')).toBe(start);
});

test('several keys keep their order, even with numbers for names', () => {
  expect(click(click('{}', '2'), '1', true)).toBe('{"__orderBy":[{"2":"asc"},{"1":"asc"}]}');
});

test('filtering by a value keeps a condition on the same column', () => {
  expect(withValue('{"a":{"op":">","value":1}}', 'a', 5)).toBe('{"a":{"op":">","value":1},"__and":[{"a":5}]}');
  expect(withValue('{}', 'constructor', null)).toBe('{"constructor":null}');
});

test('sorting and the trash switch are not part of the filter', () => {
  const conditions = withTrash(click('{"a":1}', 'a'), 'only');
  expect(filterSize(conditions)).toBe(1);
  expect(withoutFilter(conditions)).toBe('{"__orderBy":{"a":"asc"},"__trashed":"only"}');
});

test('text that is not JSON is left for the user to mend', () => {
  expect(click('{"a":', 'a')).toBe('{"a":');
});

test('finds raw SQL wherever it is, however its key is spelt', () => {
  expect(rawSqlOf('{"__or":[{"__not":{"__where\\u0052aw":["a","b"]}},{"n":{"raw":"c"}}],"title":"raw"}')).toEqual([
    'a',
    'b',
    'c',
  ]);
});
