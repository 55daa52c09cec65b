import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { spelled, sqlLanguage } from './language';
import { chosenRange } from './statements';

test.each([
  ['sqlite', 'SELECT 1;‸\nSELECT 2;', 'SELECT 1;'],
  ['sqlite', 'SELECT 1; ‸ -- one\nSELECT 2;', 'SELECT 1;'],
  ['sqlite', 'SELECT 1;\n‸  SELECT 2;', 'SELECT 2;'],
  ['sqlite', 'SELECT 1;\nSELECT [a;b];\n\n‸', 'SELECT [a;b];'],
  ['sqlite', 'SELECT 1; ‸SELECT 2‸ + 3', 'SELECT 2'],
  ['sqlite', '-- nothing‸', undefined],
  ['mysql', "SELECT 'a\\';b' # c;\n, ‸2; SELECT 3", "SELECT 'a\\';b' # c;\n, 2;"],
  ['postgres', "SELECT 'a\\'; SELECT $x$;$x$‸", 'SELECT $x$;$x$'],
])('on %s, %j runs %j', (engine, marked, expected) => {
  const doc = marked.replaceAll('‸', '');
  const anchor = marked.indexOf('‸');
  const selection = { anchor, head: Math.max(anchor, marked.lastIndexOf('‸') - 1) };
  const range = chosenRange(EditorState.create({ doc, selection, extensions: sqlLanguage(engine, []) }));
  expect(range && doc.slice(range.from, range.to)).toBe(expected);
});

test.each([
  ['postgres', 'createdAt', '"createdAt"'],
  ['sqlite', 'createdAt', 'createdAt'],
  ['sqlite', 'order', '"order"'],
  ['mysql', 'a`b c', '`a``b c`'],
])('on %s, completion writes %s as %s', (engine, name, expected) => {
  expect(spelled(name, engine)).toBe(expected);
});
