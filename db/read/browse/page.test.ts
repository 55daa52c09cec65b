import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { observeStatements } from '../../engine/contract/session';
import { prepareQuery } from '../query/run';
import { estimateRows } from './count';
import { readGridPage, showPageSql } from './page';
import { readRecord, readValues } from './record';

describeEngines('the grid', (engine) => {
  const state = useDatabase(engine, blogSql(engine));
  const prepare = (model, conditions = {}) => prepareQuery(state.database, model, conditions);
  const page = async (model, conditions, request = {}) =>
    readGridPage(state.database, await prepare(model, conditions), { size: 10, ...request });

  test('foreign keys are labelled, trashed parents too, and a missing parent is marked', async () => {
    const links = (await page('comments', { id: [1, 4, 5, 6] })).rows.map((row) => row.links[1]);
    expect(links).toEqual([
      { model: 'posts', key: { id: 1 }, label: 'Half off: 50% today' },
      { model: 'posts', key: { id: 5 }, label: 'Binned' },
      { model: 'posts', key: { id: 99 }, label: null, missing: true },
      null,
    ]);
  });

  test('trashed rows are marked', async () => {
    expect((await page('users', { __trashed: 'with' })).rows.map(({ trashed }) => trashed)).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  test('the last page and its neighbour need no COUNT and no OFFSET', async () => {
    await state.database.catalog();
    const statements = [];
    const [last, before] = await observeStatements(
      ({ text }) => statements.push(text),
      async () => {
        const end = await page('posts', {}, { size: 2, last: true });
        return [end, await page('posts', {}, { size: 2, cursor: end.previous })];
      },
    );
    expect([...before.rows, ...last.rows].map(({ key }) => key.id)).toEqual([2, 3, 4, 6]);
    expect(statements.length).toBeGreaterThan(1);
    expect(statements.join()).not.toMatch(/COUNT\(|OFFSET/);
  });

  test('a secret leaves by no way but asking for it', async () => {
    for (const [model, conditions] of [
      ['users', { __orderBy: { password: 'desc' } }],
      ['users', { __select: ['password as plain', 'MAX(password) as most'], __groupBy: ['plain'] }],
      ['posts', { __with: ['user'], __joins: [{ table: 'users', localKey: 'user_id', foreignKey: 'id' }] }],
    ]) {
      const found = await page(model, conditions, { size: 2 });
      expect(JSON.stringify(found)).toContain('"masked":true');
      expect(JSON.stringify(found) + Buffer.from(found.next, 'base64url').toString()).not.toContain('hash-');
    }
    expect(await readValues(state.database, 'users', '{"id": 4}', ['password'])).toEqual(['hash-four']);
  });

  test('a huge cell arrives as a preview with its size, and whole on request', async () => {
    const body = 'é😀'.repeat(5000);
    await state.test.sql(`INSERT INTO comments VALUES (7, NULL, '${body}')`);
    const received = [];
    const { rows } = await observeStatements(
      ({ text }) => received.push(text),
      () => page('comments', { id: 7 }),
    );
    expect(rows[0].values[2]).toEqual({ preview: 'é😀'.repeat(128), size: 30_000 });
    expect(received[0]).toContain('SUBSTR');
    expect(await readValues(state.database, 'comments', '{"id": 7}', ['body'])).toEqual([body]);
  });

  test('a record leads to each list of its children', async () => {
    const { label, children } = await readRecord(state.database, 'posts', '{"id": 1}');
    expect(label).toBe('Half off: 50% today');
    const lists = await Promise.all(
      children.map(async ({ relation, model, conditions }) => [relation, (await page(model, conditions)).rows.length]),
    );
    expect(Object.fromEntries(lists)).toEqual({ comments: 2, post_tag: 2, tags: 2 });
    await expect(readRecord(state.database, 'posts', '{"id": 77}')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('a small result is counted exactly, and a large table is only estimated', async () => {
    const query = await prepare('posts');
    expect(await estimateRows(state.database, query)).toEqual({ count: 5, exact: true });
    const large = { ...query, model: { ...query.model, estimate: 3_000_000 } };
    expect(await estimateRows(state.database, large)).toEqual({ count: 3_000_000, exact: false });
  });

  test.skipIf(!process.env.TEST_MYSQL_URL)(
    "the copied SQL gives the grid's rows in the engine's own client",
    async () => {
      await state.test.sql(`INSERT INTO tags VALUES (8, 'it''s\r\n😀 ;'), (9, 'it''s\n😀 ;')`);
      for (const [model, conditions] of [
        ['tags', { name: "it's\r\n😀 ;" }],
        [
          'posts',
          { __or: [{ title: { contains: '50%' } }, { title: { startsWith: 'café' } }, { created_at: '2024-05-01' }] },
        ],
      ]) {
        const query = await prepare(model, { ...conditions, __select: ['id'] });
        const first = await readGridPage(state.database, query, { size: 2 });
        for (const request of [{ size: 2 }, ...(first.next ? [{ size: 2, cursor: first.next }] : [])]) {
          const { rows } = await readGridPage(state.database, query, request);
          expect(rows.length).toBeGreaterThan(0);
          expect(state.test.client((await showPageSql(state.database, query, request)).inlined)).toEqual(
            rows.map(({ values }) => values.map(String)),
          );
        }
      }
    },
  );

  test('a dropped column does not break an open page', async () => {
    await state.test.sql('ALTER TABLE comments DROP COLUMN body');
    const { columns } = await state.database.despiteSchemaChange(() => page('comments', {}));
    expect(columns.map(({ name }) => name)).toEqual(['id', 'post_id']);
  });
});
