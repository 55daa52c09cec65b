import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { checkStatement } from './read-guard';

const folder = mkdtempSync(join(tmpdir(), 'rowsmith-guard-'));
const file = join(folder, 'out');
afterAll(() => rmSync(folder, { recursive: true }));

/** Each with a value that its result holds. */
const READS = {
  all: [
    ['-- first\n/* second */ SELECT name FROM tags WHERE id = 1; -- last', 'sale'],
    [`SELECT 'a; DELETE INTO OUTFILE ''x'' -- load_file(1)';;`, `a; DELETE INTO OUTFILE 'x' -- load_file(1)`],
    ["SELECT REPLACE(name, 's', 'p') AS updated FROM tags /* for update; into */", 'pale'],
    ['WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 7) SELECT MAX(i) FROM n', '7'],
    ["WITH merge AS (SELECT 'a' AS copy), b AS (SELECT 1) SELECT REPLACE(copy, 'a', 'z') FROM merge", 'z'],
    ['SELECT t.lo_price FROM (SELECT 5 AS lo_price) t', '5'],
  ],
  mysql: [
    ['SELECT \'it\\\'s\', "\\"" # into', "it's"],
    ['SELECT t.into FROM (SELECT 4 AS `into`) t', '4'],
    ["(SELECT INSERT('abc', 1, 1, 'x')) UNION (SELECT 'y')", 'xbc'],
    ['SHOW CREATE TABLE tags', 'tags'],
    ['DESCRIBE tags', 'name'],
    ['DESC tags name', 'name'],
    [`VALUES ${IS_MYSQL ? 'ROW' : ''}(1, 'one')`, 'one'],
    [`EXPLAIN ${IS_MYSQL ? 'FORMAT=TRADITIONAL' : 'EXTENDED'} SELECT * FROM tags`, 'tags'],
    IS_MYSQL ? ['TABLE tags', 'sale'] : ['ANALYZE SELECT * FROM tags', 'tags'],
  ],
  postgres: [
    ["VALUES (1, 'one')", 'one'],
    ['SELECT $x$; COPY $x$ AS into, 1 AS "delete"', '; COPY '],
    ["SELECT E'it\\'s', '{\"a\": 1}'::jsonb ? 'a'", "it's"],
    ['TABLE tags', 'food'],
    ['WITH a AS MATERIALIZED (SELECT 8 AS update) SELECT (update) FROM a', '8'],
    ['SELECT COUNT(*) >= 0 FROM pg_catalog.pg_replication_slots', 'true'],
    ['SHOW transaction_read_only', 'on'],
    ['EXPLAIN (COSTS OFF, FORMAT TEXT) SELECT * FROM tags', 'Seq Scan on tags'],
  ],
  sqlite: [
    ["VALUES (1, 'one')", 'one'],
    ['SELECT 3 AS [into], 4 AS "attach"', '3'],
    ['PRAGMA main.table_info(tags)', 'name'],
    ['PRAGMA encoding', 'UTF-8'],
    ['EXPLAIN QUERY PLAN SELECT * FROM tags', 'SCAN tags'],
  ],
};

const REFUSED = {
  all: [
    [' -- nothing\n;', /no statement/],
    ['SELECT 1; SELECT 2', /one statement/],
    ["SELECT 'open", /never closed/],
    ['SELEC 1', /"SELEC" does not start a read/],
    ["INSERT INTO tags VALUES (9, 'x')", /INSERT changes rows/],
    ['/* SELECT */ drop table post_tag', /DROP changes the schema/],
    ['WITH a AS (SELECT 1) DELETE FROM post_tag', /DELETE changes rows/],
    ["WITH a (b) AS (SELECT 1), c AS (SELECT 2) UPDATE tags SET name = ''", /UPDATE changes rows/],
    ['EXPLAIN ANALYZE DELETE FROM post_tag', /DELETE changes rows/],
    ['COMMIT', /controls transactions/],
    ['CALL tidy()', /runs code/],
    ['SELECT * FROM tags FOR UPDATE', /locks rows/],
  ],
  mysql: [
    [`SELECT 1 INTO OUTFILE '${file}'`, /INTO writes/],
    [`SELECT 1.into DUMPFILE '${file}'`, /INTO writes/],
    [`SELECT @a. INTO OUTFILE '${file}'`, /INTO writes/],
    [`SELECT \\NINTO OUTFILE '${file}'`, /backslash/],
    [`SELECT 1--1 INTO OUTFILE '${file}'`, /INTO writes/],
    [`SELECT 1 /*!50000 INTO OUTFILE '${file}' */`, /Comments that the server runs/],
    [`SELECT LOAD_FILE /**/ ('${file}')`, /load_file\(\)/],
    [`SELECT LOAD_FILE 1.e('${file}')`, /Put a space/],
    ['SET SESSION TRANSACTION READ WRITE', /changes the session/],
    ['SET STATEMENT tx_read_only = 0 FOR DELETE FROM post_tag', /changes the session/],
    ['SELECT @a := 1', /changes the session/],
    ['SELECT * FROM tags LOCK IN SHARE MODE', /locks rows/],
    ['ANALYZE TABLE tags', /ANALYZE writes/],
    ['DO 1', /runs code/],
  ],
  postgres: [
    [`COPY tags TO '${file}'`, /COPY reaches files/],
    ['DO $$ BEGIN END $$', /runs code/],
    ['SET TRANSACTION READ WRITE', /changes the session/],
    ["SELECT pg_catalog.\"set_config\"('transaction_read_only', 'off', true)", /set_config\(\)/],
    ['WITH gone AS NOT MATERIALIZED (DELETE FROM post_tag RETURNING *) SELECT 1', /DELETE changes rows/],
    ["(WITH a AS (WITH b AS (SELECT 1) UPDATE tags SET name = '' RETURNING 1) TABLE a)", /UPDATE changes rows/],
    ['EXPLAIN (ANALYZE) CREATE TABLE more AS SELECT 1', /CREATE changes/],
    ['SELECT * INTO more FROM tags', /INTO writes/],
    [`SELECT f.pg_read_file FROM unnest(ARRAY['${file}']) f`, /pg_read_file\(\)/],
    [`SELECT E'a'\n'\\' , ' , pg_advisory_lock(1) --'`, /doubling it/],
    ["SELECT query_to_xml('SELECT 1', true, true, '')", /query_to_xml\(\)/],
    ['SELECT $1', /placeholder/],
  ],
  sqlite: [
    [`ATTACH '${file}' AS other`, /ATTACH reaches files/],
    [`VACUUM INTO '${file}'`, /VACUUM writes/],
    ['PRAGMA query_only = 0', /changes a setting/],
    ['PRAGMA main.journal_mode(WAL)', /changes a setting/],
    ['PRAGMA wal_checkpoint', /not known to only read/],
    ['EXPLAIN PRAGMA foreign_keys = 0', /does not start a read/],
    [`SELECT [load_extension]('${file}')`, /load_extension\(\)/],
  ],
};

const REFUSED_FRAGMENTS = [
  ['1 = 1) OR (1 = 1', /closes a parenthesis/],
  ['(1 = 1', /leaves a parenthesis open/],
  [`1 = 1; ATTACH '${file}' AS other`, /cannot hold ";"/],
  ['1 = 1 -- ', /comments/],
  [`id IN (SELECT 1 INTO OUTFILE '${file}')`, /INTO writes/],
  ['id IN (SELECT id FROM tags FOR SHARE)', /locks rows/],
  ["set_config('transaction_read_only', 'off', true) = ''", /set_config\(\)/],
];

describeEngines('the read guard', (engine) => {
  const blog = useDatabase(engine, blogSql(engine));
  const run = async (text) => blog.database.run(checkStatement(text, engine));

  test.each([...READS.all, ...READS[engine]])('runs %s', async (text, value) => {
    expect((await run(text)).rows.flat().map(String)).toContain(value);
  });

  test.each([...REFUSED.all, ...REFUSED[engine]])('refuses %s', async (text, reason) => {
    await expect(run(text)).rejects.toMatchObject({ code: 'INVALID_QUERY', message: expect.stringMatching(reason) });
    expect(readdirSync(folder)).toEqual([]);
  });

  test('points at what it refuses', async () => {
    await expect(run('SELECT 1 INTO x')).rejects.toMatchObject({ cause: { start: 9, text: 'INTO' } });
  });

  test.each(REFUSED_FRAGMENTS)('refuses the fragment %s', async (fragment, reason) => {
    await expect(queryRows(blog.database, 'tags', { __whereRaw: fragment })).rejects.toMatchObject({
      message: expect.stringMatching(reason),
      path: ['__whereRaw'],
    });
  });

  test('runs a fragment that only mentions such things', async () => {
    const __whereRaw = "name IN ('sale', '); INTO OUTFILE -- ''x''')";
    expect(await queryRows(blog.database, 'tags', { __whereRaw })).toEqual([{ id: 1, name: 'sale' }]);
  });
});
