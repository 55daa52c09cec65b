import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { sql } from '../../base/sql/fragment';
import { KeptResults } from './kept-results';
import { runStatement } from './run';

const MASK = { masked: true };
/** 3 to the power of `count` rows. */
const product = (count) => Array.from({ length: count }, (_, at) => `tags t${at}`).join(', ');
const SLOW = `SELECT SUM(t0.id + t29.id) AS slow_one FROM ${product(30)}`;
const RUNNING = {
  mysql: "SELECT 1 FROM information_schema.processlist WHERE db = DATABASE() AND info LIKE 'SELECT SUM%'",
  postgres:
    "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND state = 'active' AND query LIKE 'SELECT SUM%'",
};

describeEngines('the console', (engine) => {
  const blog = useDatabase(engine, blogSql(engine));
  const run = async (text, options?) => (await runStatement(blog.database, text, options)).result;
  const megabyte = engine === 'sqlite' ? "printf('%.1000000c', 'x')" : "REPEAT('x', 1000000)";

  test('gives exact values, and both columns of one name', async () => {
    const { columns, rows, cut } = await run("SELECT 9007199254740993 AS a, '' AS a, NULL AS b, 'é😀' AS c");
    expect(columns.map(({ name }) => name)).toEqual(['a', 'a', 'b', 'c']);
    expect({ rows, cut }).toEqual({ rows: [['9007199254740993', '', null, 'é😀']], cut: null });
    expect(await run('SELECT id FROM tags WHERE id < 0')).toMatchObject({ columns: [{ name: 'id' }], rows: [] });
  });

  test('stops at the row limit without reading the rest', async () => {
    // MySQL's hash join works through most of the product before it gives a row.
    const { rows, cut } = await run(`SELECT t0.id FROM ${product(engine === 'mysql' && IS_MYSQL ? 10 : 25)}`);
    expect([rows.length, cut]).toEqual([1000, { limit: 'rows', at: 1000 }]);
    expect((await run(`SELECT t0.id FROM ${product(7)} LIMIT 1000`)).cut).toBeNull();
  });

  test('stops at the byte limit, and keeps whole what it previews', async () => {
    const kept = new KeptResults();
    const ran = await runStatement(blog.database, `SELECT ${megabyte} FROM ${product(12)}`);
    const { id, rows, cut } = kept.keep(ran);
    expect([rows.length, cut?.limit]).toEqual([20, 'bytes']);
    expect(rows[0]).toEqual([{ preview: 'x'.repeat(256), size: 1_000_000 }]);
    expect(kept.value(id, 19, 0)).toBe('x'.repeat(1_000_000));
    for (let later = 0; later < 3; later++) kept.keep(ran);
    expect(() => kept.value(id, 0, 0)).toThrow(/no longer kept/);
  });

  test('ends a statement at its time limit, and on Cancel', async () => {
    await expect(run(SLOW, { timeout: 100 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    const running = async () => (await blog.test.sql(RUNNING[engine])).length;
    if (engine !== 'sqlite') await expect.poll(running).toBe(0);
    const stop = new AbortController();
    const cancelled = expect(run(SLOW, { signal: stop.signal })).rejects.toMatchObject({ code: 'CANCELLED' });
    if (engine !== 'sqlite') await expect.poll(running, { timeout: 10_000 }).toBe(1);
    stop.abort();
    await cancelled;
    if (engine !== 'sqlite') await expect.poll(running).toBe(0);
  });

  test.each([
    ['SELECT * FROM users WHERE id = 1', [1, 1, 'north', MASK, null]],
    [
      'SELECT name, password AS p, UPPER(u.password), LENGTH(password) FROM users u WHERE id = 1',
      ['north', MASK, MASK, 8],
    ],
    ["SELECT name FROM users WHERE password = 'hash-one'", ['north']],
    ["SELECT 'x' AS api_token, 'y' AS token_type", [MASK, 'y']],
    ['SELECT t.*, LOWER(password) FROM tags t, users u WHERE t.id = 1 AND u.id = 1', [1, 'sale', MASK]],
    ['SELECT * FROM (SELECT name n, password p FROM users WHERE id = 1) s', ['north', MASK]],
    ['WITH c (a, b) AS (SELECT name, password FROM users WHERE id = 1) SELECT b AS z, a FROM c', [MASK, 'north']],
    ["SELECT 'a', 'b' FROM tags WHERE id < 0 UNION SELECT name, password FROM users WHERE id = 1", ['north', MASK]],
    [
      "SELECT (SELECT MAX(password) FROM users) a, (SELECT name FROM users WHERE password = 'hash-one') b",
      [MASK, 'north'],
    ],
    ...(engine === 'postgres'
      ? [
          [
            'SELECT u, to_jsonb(u.*), ARRAY[name, password], u.name FROM users u WHERE id = 1',
            [MASK, MASK, MASK, 'north'],
          ],
        ]
      : []),
  ])('masks secrets in %s', async (text, row) => {
    expect((await run(text)).rows).toEqual([row]);
  });

  test.each([
    ["-- é😀\nSELECT '😀',\n  ‹nmae› FROM tags;", /nmae/],
    ['SELECT t.name, u.‹nmae› FROM tags t, users u', /nmae/],
    ['/* a */ SELECT * FROM ‹tagz›', /tagz/],
    ["SELECT '😀' FROM tags\nWHERE id = 1 ‹banana› 2", /banana/],
    ['  ‹DELETE› FROM tags', /only reads/],
  ])('points at the fault in %j', async (marked, message) => {
    const text = marked.replace(/[‹›]/g, '');
    const error = await run(text).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.path).toEqual([marked.indexOf('‹'), marked.indexOf('›') - 1]);
  });

  test('refuses a statement that is too long', async () => {
    await expect(run(`SELECT ${'1+'.repeat(50_000)}1`)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  if (engine === 'mysql') {
    test('leaves nothing of a stored function in later sessions', async () => {
      await blog.test.sql('CREATE FUNCTION mark() RETURNS INT BEGIN SET @mark = 7; RETURN @mark; END');
      expect((await run('SELECT mark()')).rows).toEqual([[7]]);
      const later = await Promise.all([1, 2, 3].map(() => blog.database.run(sql`SELECT @mark`)));
      expect(later.map(({ rows }) => rows)).toEqual([[[null]], [[null]], [[null]]]);
    });
  }
});
