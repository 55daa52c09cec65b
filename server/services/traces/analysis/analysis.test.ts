import { expect, test } from 'vitest';
import { otlpPayload, traceIdOf } from '../../../../bench/otlp-payload';
import { tracedProject } from '../../../../testing/traces';

const query = (sql, line = 1) => ({
  'db.query.text': sql,
  'code.file.path': '/app/src/blog.js',
  'code.line.number': String(line),
});
const thrice = (sql, line) => [1, 2, 3].map((id) => query(sql.replace('#', id), line));
const inOrder = (queries, trace = 1) =>
  otlpPayload(queries.map((attributes, index) => ({ trace, id: index + 1, at: index, attributes })));

test('repeats are grouped by shape and caller, and name the relation to eager-load', async () => {
  const { send, trace, list } = await tracedProject({ files: { 'src/blog.js': '' } });
  await send(
    inOrder([
      query('SELECT * FROM posts'),
      ...thrice('SELECT * FROM "users" WHERE "users"."id" = #', 2),
      ...thrice('SELECT * FROM "users" WHERE "users"."id" = #', 2),
      ...thrice(
        'select tags.* from tags inner join post_tag on tags.id = post_tag.tag_id where post_tag.post_id = ?',
        3,
      ),
      ...thrice('SELECT count(*) FROM posts WHERE user_id = #', 4),
      ...thrice("SELECT * FROM posts WHERE title = '#'", 5),
      // The same shape from three places, and writes, are no N+1.
      ...[6, 7, 8].map((line) => query(`SELECT * FROM tags WHERE id = ${line}`, line)),
      ...thrice('INSERT INTO tags (id) VALUES (#)', 9),
      query('SELECT * FROM posts', 10),
    ]),
  );
  const found = (await trace()).warnings.map(({ kind, count, caller, eagerLoad }) => [kind, count, caller, eagerLoad]);
  expect(found).toEqual([
    ['n+1', 6, 'src/blog.js:2', { model: 'posts', relation: 'user' }],
    ['n+1', 3, 'src/blog.js:3', { model: 'posts', relation: 'tags' }],
    ['n+1', 3, 'src/blog.js:4', { model: 'users', relation: 'posts' }],
    ['n+1', 3, 'src/blog.js:5', undefined],
    ['duplicate', 2, 'src/blog.js:1', undefined],
  ]);
  expect(await list({ status: 'repeats' })).toMatchObject([{ nPlusOneCount: 4, duplicateCount: 1 }]);
});

test('shapes are ranked, and the list is filtered', async () => {
  const { send, call, list } = await tracedProject();
  const often = Array.from({ length: 20 }, (_, index) => ({
    id: index + 1,
    took: index + 1,
    attributes: query(`SELECT a FROM t WHERE b = ${index}`),
  }));
  await send(
    otlpPayload([
      ...often,
      { trace: 2, id: 1, took: 150, attributes: query("SELECT '50%' FROM u"), more: { status: { code: 2 } } },
    ]),
  );
  const ranked = async (by) =>
    (await call('traces.rank', { by })).data.map(({ count, total, p95 }) => [count, total, p95]);
  expect(await ranked('total')).toEqual([
    [20, 210, 19],
    [1, 150, 150],
  ]);
  expect(await ranked('p95')).toEqual([
    [1, 150, 150],
    [20, 210, 19],
  ]);

  const matching = async (filter) => (await list(filter)).map(({ id }) => id);
  for (const filter of [
    { status: 'error' },
    { status: 'slow' },
    { atLeast: 21 },
    { text: '0%' },
    { text: 'from U' },
    { shape: 'SELECT ? FROM u' },
  ]) {
    expect(await matching(filter)).toEqual([traceIdOf(2)]);
  }
  expect(await matching({ source: 'clockwork' })).toEqual([]);
});

test('Explain plans a read, and refuses anything else without running it', async () => {
  const { send, call } = await tracedProject();
  await send(
    inOrder([
      query("SELECT * FROM posts WHERE title = 'a'"),
      query('SELECT 1; DELETE FROM users'),
      query('DELETE FROM users'),
    ]),
  );
  const explain = (id) => call('traces.explain', { traceId: traceIdOf(1), spanId: String(id).padStart(16, '0') });
  expect((await explain(1)).data.steps).toMatchObject([{ table: 'posts', mark: 'full-scan' }]);
  for (const id of [2, 3]) expect((await explain(id)).error.data.rowsmith.code).toMatch(/INVALID_QUERY|READ_ONLY/);
});
