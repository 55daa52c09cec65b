import fc from 'fast-check';
import { expect, test } from 'vitest';
import { raw } from '../../../../db/base/sql/fragment';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { MASK, maskText } from '../../../base/stacks/secrets';
import { digest } from './digest';
import { inlineValues } from './inline-values';

const positional = (...values) => new Map(values.map((value, index) => [String(index), value]));

test.each([
  ['mysql', "SELECT '?', `a?`, ? /* ? */, ?", ['what? $1', null], "SELECT '?', `a?`, 'what? $1' /* ? */, NULL"],
  [
    'postgres',
    "SELECT $2, '$1', $$ $1 $$, a ? 'k', $1, $3",
    ['$2', 9007199254740993n],
    "SELECT 9007199254740993, '$1', $$ $1 $$, a ? 'k', '$2', $3",
  ],
  [
    'postgres',
    'SELECT * FROM t WHERE a = ? AND b = ?',
    [true, "$& o'"],
    "SELECT * FROM t WHERE a = TRUE AND b = '$& o'''",
  ],
  ['sqlite', 'SELECT $1, ?', [Buffer.from([1, 255])], "SELECT X'01FF', X'01FF'"],
])('values are inlined for %s: %s', (engine, sql, values, expected) => {
  expect(inlineValues(sql, engine, positional(...values))).toBe(expected);
});

describeEngines('an inlined value', (engine) => {
  const state = useDatabase(engine, '');
  test('reads back as it was bound', async () => {
    const text = fc.string({ unit: fc.constantFrom("'", '"', '\\', '?', '$1', '$2', '--', '/*', 'é', ' ') });
    const sql = engine === 'mysql' ? 'SELECT ?, ?' : 'SELECT $1, $2';
    const readsBack = fc.asyncProperty(text, text, async (a, b) => {
      expect((await state.database.run(raw(inlineValues(sql, engine, positional(a, b))))).rows).toEqual([[a, b]]);
    });
    await fc.assert(readsBack, { seed: 8, numRuns: 40 });
  });
});

test.each([
  "SELECT * FROM users WHERE `users`.`password` = 'XXXX' AND name = 'keep'",
  "SELECT * FROM users WHERE apiToken IN ('XXXX', 'XXXX') OR name = 'keep'",
  "SELECT * FROM users WHERE 'XXXX' = u.remember_token AND name = 'keep'",
  "SELECT * FROM users WHERE lower(token) = sha2(concat('XXXX', 'XXXX')) AND name = 'keep'",
  "UPDATE users SET password = 'XXXX', name = 'keep' WHERE token_id = 'keep'",
  "INSERT INTO users (name, password, bio) VALUES ('keep', 'XXXX', 'keep'), (concat('keep', 'keep'), md5('XXXX'), 'keep')",
  "INSERT INTO users (name, password) VALUES ('keep', 'XXXX') ON DUPLICATE KEY UPDATE name = 'keep', password = 'XXXX'",
  "INSERT INTO users (name, password) SELECT 'keep', 'XXXX'",
])('secret values are masked: %s', (sql) => {
  expect(digest({ sql, engine: 'mysql' })).toMatchObject({ sql: sql.replaceAll('XXXX', MASK), whole: false });
});

test('a secret is masked where the statement is cut in the middle of it', () => {
  const { sql, cut } = digest({ sql: `UPDATE users SET password = '${'x'.repeat(30_000)}'`, engine: 'sqlite' });
  expect([sql, cut]).toEqual([`UPDATE users SET password = '${MASK}'`, true]);
});

test.each([
  ['/login?user=ada&access_token=XXXX&page=2'],
  ['{"email":"a@example.test","password":"XXXX"}'],
  ['Authorization: XXXX'],
  ['mysql://root:XXXX@db/app'],
  ['Duplicate (Connection: mysql, SQL: insert into `users` (`name`, `password`) values XXXX)'],
])('credentials in text are masked: %s', (text) => {
  expect(maskText(text)).toBe(text.replaceAll('XXXX', MASK));
});

test('a shape ignores values, layout and the length of lists, but not names', () => {
  const shape = (sql) => digest({ sql, engine: 'postgres' }).shape;
  expect(shape("SELECT a\n FROM t1 /* x */ WHERE b = -5 AND c IN (1, 2, 'x');")).toBe(
    'SELECT a FROM t1 WHERE b = ? AND c IN (…)',
  );
  expect(shape('SELECT a FROM t1 WHERE b = $1 AND c IN ($2)')).toBe('SELECT a FROM t1 WHERE b = ? AND c IN (…)');
  expect(shape('INSERT INTO "t2" (a, b) VALUES (1, NULL), (2, 3)')).toBe('INSERT INTO "t2" (a, b) VALUES (…)');
});
