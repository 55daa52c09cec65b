import { expect, test } from 'vitest';
import { behaviourSuite, MAGAZINE, magazineSql, OLD, ULID, UUID } from '../../../testing/behaviours';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { backfillChange, countMissing, fillables } from '../../tools/chores/backfill';
import { deleteChange, restoreChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { sourceOfRows, upsertChange } from '../../tools/import/upsert';

const inserting = (model, rows) => editChange({ model, inserts: rows.map((values) => ({ values })) });

describeEngines('behaviours in the pipeline', (engine) => {
  const magazine = () => workbench(engine, magazineSql(engine), MAGAZINE);

  behaviourSuite(engine, async () => {
    const { sql, applyNow } = await magazine();
    const rows = (model, id) => ({ model, conditions: { id, __trashed: 'with' } });
    return {
      sql,
      insert: (model, values) => applyNow(inserting(model, values)),
      update: (model, ids, values) => applyNow(updateChange(rows(model, ids), { ...values })),
      remove: (model, ids, force) => applyNow(deleteChange(rows(model, ids), force)),
      restore: (model, ids) => applyNow(restoreChange(rows(model, ids))),
    };
  });

  test('what they add is planned, applied as approved and undone', async () => {
    const { sql, plan, roundTrip } = await magazine();
    await sql(`INSERT INTO tags (id, parent_id, updated_at) VALUES (1, 2, '${OLD}'), (2, 1, '${OLD}')`);
    const posts = inserting('posts', [
      { title: 'Hello', user_id: 1 },
      { title: 'Other', slug: 'hello' },
    ]);
    const shown = (await plan(posts)).differences.filter(({ model }) => model === 'posts');
    expect(shown.map(({ columns, rows }) => rows[0].after[columns.indexOf('slug')])).toEqual(['hello-1', 'hello']);
    const applied = await roundTrip(posts, async () =>
      expect((await sql('SELECT slug FROM posts ORDER BY id')).flat()).toEqual(['hello-1', 'hello']),
    );
    expect(tablesOf(applied)).toEqual({ posts: '2 0 0', users: '0 1 0' });

    const ticket = inserting('tickets', [{ subject: 'a' }]);
    expect((await plan(ticket)).warnings).toEqual([expect.stringContaining('only stand in')]);
    expect(tablesOf(await roundTrip(ticket))).toEqual({ tickets: '1 0 0' });
    const cycle = await roundTrip(updateChange({ model: 'tags', conditions: { id: 1 } }, { name: 'New' }));
    expect(tablesOf(cycle)).toEqual({ tags: '0 2 0' });
  });

  test('a duplicate gets its own slug and UUID, and an import keeps the slugs that it repeats', async () => {
    const { sql, applyNow } = await magazine();
    await applyNow(inserting('posts', [{ title: 'One' }]));
    await applyNow(editChange({ model: 'posts', inserts: [{ values: {}, copyOf: { id: 1 } }] }));
    expect(await sql('SELECT MAX(slug), COUNT(DISTINCT uuid) FROM posts')).toEqual([['one-1', '2']]);

    await applyNow(inserting('tags', [{ name: 'Old' }, { name: 'Older' }]));
    await applyNow(upsertChange('tags', await sourceOfRows([{ id: 1, name: 'New', slug: 'old' }])));
    await applyNow(upsertChange('tags', await sourceOfRows([{ id: 2, name: 'Newer' }])));
    expect((await sql('SELECT slug FROM tags ORDER BY id')).flat()).toEqual(['old', 'newer']);
  });

  test('a backfill fills only what is missing, in batches, and is undone', async () => {
    const bytes = { sqlite: 'BLOB', mysql: 'BINARY(16)', postgres: 'BYTEA' }[engine];
    const many = Array.from({ length: 1001 }, (_, at) => `(${at + 10}, 'Same')`);
    const script = `CREATE TABLE pages (id INT PRIMARY KEY, title TEXT, slug VARCHAR(20) UNIQUE, ref CHAR(26),
        raw ${bytes}, updated_at TIMESTAMP NULL, deleted_at TIMESTAMP NULL);
      INSERT INTO pages (id, title) VALUES ${many};
      INSERT INTO pages VALUES (1, 'Mine', 'same', '${'0'.repeat(26)}', NULL, NULL, NULL),
        (2, 'Gone', '', NULL, NULL, NULL, '${OLD}'), (3, NULL, NULL, NULL, NULL, NULL, NULL);
      CREATE TABLE links (id INT PRIMARY KEY, uuid VARCHAR(36), slug VARCHAR(40), short VARCHAR(10));
      INSERT INTO links (id) VALUES (1)`;
    const { sql, database, plan, roundTrip } = await workbench(engine, script, {
      models: {
        pages: { slug: { from: 'title' }, ulid: 'ref', uuid: 'raw' },
        links: { slug: { from: 'uuid' }, uuid: 'uuid', ulid: 'short' },
      },
    });
    const catalog = await database.catalog();
    expect(catalog.warnings).toEqual([expect.stringContaining('"short" cannot hold a ULID')]);
    const missing = () => Promise.all(fillables(catalog).map((item) => countMissing(database, item)));
    expect(await missing()).toEqual([1, 1, 1004, 1003, 1002]);
    expect((await plan(backfillChange({ model: 'pages', column: 'slug' }))).counts.updated).toBe(1002);
    await expect(plan(backfillChange({ model: 'pages', column: 'title' }))).rejects.toThrow('"pages.title" has no');

    await roundTrip(backfillChange(), async () => {
      expect(await missing()).toEqual([0, 0, 0, 0, 0]);
      const ulid = expect.stringMatching(ULID);
      expect(
        await sql('SELECT slug, ref, length(raw), updated_at FROM pages WHERE id IN (1, 2, 3, 10, 1010) ORDER BY id'),
      ).toEqual([
        ['same', '0'.repeat(26), '16', null],
        ...['gone', null, 'same-1', 'same-1001'].map((slug) => [slug, ulid, '16', null]),
      ]);
      const [[uuid, slug]] = await sql('SELECT uuid, slug FROM links');
      expect([uuid, slug]).toEqual([expect.stringMatching(UUID), uuid]);
    });
  });
});
