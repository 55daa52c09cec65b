import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indentJson } from './indent-json';
import { pictureUrl } from './picture';
import { visibleRuns } from './visible-text';

test('indenting keeps digits, escapes, key order and repeated keys', () => {
  expect(indentJson('{"b":9007199254740993,"1":[1.10,{}],"b":"\\u00e9,\\"{"}')).toBe(
    '{\n  "b": 9007199254740993,\n  "1": [\n    1.10,\n    {}\n  ],\n  "b": "\\u00e9,\\"{"\n}',
  );
  expect(indentJson('{not json}')).toBeNull();
});

test('indenting lays JSON out as JSON.stringify does', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => indentJson(JSON.stringify(value)) === JSON.stringify(value, null, 2)),
    { seed: 1 },
  );
});

test('marks what could not be seen, and leaves inner spaces alone', () => {
  const shown = (text) =>
    visibleRuns(text)
      .map((run) => (run.mark ? `[${run.text}]` : run.text))
      .join('');
  expect(shown('  ')).toBe('[··]');
  expect(shown(' a b\n\tc ')).toBe('[·]a b[↵→]c[·]');
  expect(shown('a\u0000\u202eb')).toBe('a[\\u0000\\u202e]b');
  expect(shown('👩‍👩‍👧')).toBe('👩‍👩‍👧');
});

test('bytes are a picture only when they start like one', async () => {
  const response = await fetch(pictureUrl('0x89504E4700FF'));
  expect(response.headers.get('content-type')).toBe('image/png');
  expect(Buffer.from(await response.arrayBuffer()).toString('hex')).toBe('89504e4700ff');
  expect(pictureUrl('0x3C7376673E')).toBeNull();
});
