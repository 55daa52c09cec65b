import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { deleteChange, restoreChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { linkChange } from '../../tools/edit/link';

const where = (model, conditions) => ({ model, conditions });
const cascades = (users, posts = {}) => ({ models: { users, posts } });

describeEngines('changes along relations', (engine) => {
  const live = async (bench, model) => (await queryRows(bench.database, model)).map(({ id }) => id);

  test('a blocked delete names the tables and counts, and leads to the rows', async () => {
    const bench = await workbench(engine, blogSql(engine));
    const change = deleteChange(where('users', { id: 1 }), true);
    const { blockers } = await bench.plan(change);
    expect(blockers).toMatchObject([{ model: 'posts', count: 3 }]);
    expect((await queryRows(bench.database, 'posts', blockers[0].conditions)).map(({ id }) => id)).toEqual([1, 2, 5]);
    await expect(bench.apply(change)).rejects.toThrow('Other rows still point at these: 3 in "posts".');
  });

  test('a restore brings back only what its delete removed, even within one second', async () => {
    const bench = await workbench(
      engine,
      blogSql(engine),
      cascades({ cascadeDelete: ['posts'] }, { cascadeDelete: ['comments'] }),
    );
    const now = new Date();
    const atOnce = (change) => ({
      ...change,
      plan: (draft) => change.plan(Object.assign(draft, { context: { ...draft.context, now } })),
    });
    await bench.apply(atOnce(deleteChange(where('posts', { id: 2 }))));
    const trashed = await bench.apply(atOnce(deleteChange(where('users', { id: [1, 2] }))));
    expect(tablesOf(trashed)).toEqual({ users: '0 0 2', posts: '0 0 3' });
    expect(trashed.warnings).toEqual([expect.stringContaining('"comments" has no trash')]);
    expect(await live(bench, 'posts')).toEqual([6]);
    const again = await bench.plan(deleteChange(where('users', { id: 1 }), true));
    expect(again).toMatchObject({ tables: [], warnings: [expect.stringContaining('Only rows in the trash match')] });
    await bench.roundTrip(restoreChange(where('users', { id: 1 })), async () =>
      expect(await live(bench, 'posts')).toEqual([1, 6]),
    );
  });

  test('a permanent delete follows configured cascades, into the trash and through pivots', async () => {
    const bench = await workbench(
      engine,
      blogSql(engine),
      cascades({ cascadeDelete: ['posts'] }, { cascadeDelete: ['comments', 'tags'] }),
    );
    const applied = await bench.roundTrip(deleteChange(where('users', { id: 1 }), true));
    expect(tablesOf(applied)).toEqual({ users: '0 0 1', posts: '0 0 3', comments: '0 0 4', post_tag: '0 0 4' });
    expect(applied.counts.deleted).toBe(1);
  });

  test('the automatic mode follows constraints, but no guess and no exclusion', async () => {
    const bench = await workbench(
      engine,
      blogSql(engine),
      cascades({ cascadeDelete: 'auto', cascadeExcept: ['posts_editor_id'] }, { cascadeDelete: 'auto' }),
    );
    expect(tablesOf(await bench.plan(deleteChange(where('users', { id: 1 }), true)))).toEqual({
      users: '0 0 1',
      posts: '0 0 3',
      post_tag: '0 0 4',
    });
    expect((await bench.plan(deleteChange(where('users', { id: 2 }), true))).blockers).toMatchObject([
      { model: 'posts', count: 1 },
    ]);
  });

  test('a bulk write takes the rows that the query shows, through joins and limits', async () => {
    const bench = await workbench(engine, blogSql(engine));
    for (const [conditions, ids] of [
      [{ __joins: [{ table: 'comments' }] }, ['1', '2']],
      [{ __orderBy: { id: 'desc' }, __limit: 2 }, ['4', '6']],
      [{ __relations: { 'user.posts': { status: 'archived' } }, __select: ['title as t'] }, ['3', '4']],
    ]) {
      await bench.roundTrip(updateChange(where('posts', conditions), { labels: 'hit' }), async () => {
        expect((await bench.sql("SELECT id FROM posts WHERE labels = 'hit' ORDER BY id")).flat()).toEqual(ids);
      });
    }
  });

  test.each([', PRIMARY KEY (user_id, tag_id)', ''])('attach, detach and sync on a pivot%s', async (key) => {
    const bench = await workbench(
      engine,
      `${blogSql(engine)}
      CREATE TABLE tag_user (user_id INT NOT NULL, tag_id INT NOT NULL, weight INT DEFAULT 1${key}); INSERT INTO tag_user VALUES (1, 1, 5), (2, 1, 6);`,
    );
    const check = (mode, targets, expected, existing?) =>
      bench.roundTrip(
        linkChange({
          model: 'users',
          key: { id: 1 },
          relation: 'tags',
          mode,
          existing,
          targets: targets.map(([id, pivot]) => ({ key: { id }, pivot })),
        }),
        async () => {
          expect((await bench.sql('SELECT * FROM tag_user ORDER BY 1, 2')).map((row) => row.join(''))).toEqual([
            ...expected,
            '216',
          ]);
        },
      );
    await check('attach', [[1, { weight: 9 }], [2], [2]], ['119', '121']);
    await check(
      'attach',
      [
        [1, { weight: 9 }],
        [3, { weight: 2 }],
      ],
      ['115', '132'],
      'ignore',
    );
    await check('sync', [[2], [3]], ['121', '131']);
    await check('detach', [[1], [2]], []);
  });

  test('an edit of a row that changed meanwhile gives theirs, and writes nothing', async () => {
    const bench = await workbench(engine, blogSql(engine));
    const updates = [
      { key: { id: 1 }, set: { name: 'mine' }, loaded: { id: 1, name: 'Norway' } },
      { key: { id: 3 }, set: { name: 'x' } },
    ];
    await bench.sql("UPDATE countries SET name = 'theirs' WHERE id = 1; DELETE FROM countries WHERE id = 3");
    const change = editChange({ model: 'countries', updates });
    expect((await bench.plan(change)).conflicts).toMatchObject([
      { key: { id: 3 }, theirs: null },
      { key: { id: 1 }, theirs: { name: 'theirs' } },
    ]);
    await expect(bench.apply(change)).rejects.toMatchObject({ code: 'CONFLICT' });
  });

  test('a plan shows old and new values and its SQL, but no secret', async () => {
    const bench = await workbench(engine, blogSql(engine));
    const plan = await bench.plan(updateChange(where('users', { id: 1 }), { name: "it's", password: 'fresh-secret' }));
    expect(plan.differences[0].rows).toEqual([
      { key: { id: 1 }, before: ['north', { masked: true }], after: ["it's", { masked: true }] },
    ]);
    expect(plan.statements).toEqual([expect.stringMatching(/^UPDATE.*users.*'it''s'.*WHERE .id. = 1;$/s)]);
    expect(JSON.stringify(plan)).not.toMatch(/fresh-secret|hash-one/);
  });

  test('unique values can be handed along, and handed back', async () => {
    const bench = await workbench(
      engine,
      'CREATE TABLE seats (id INT PRIMARY KEY, place INT UNIQUE); INSERT INTO seats VALUES (1, 1), (2, 2), (3, 3)',
    );
    await bench.roundTrip(
      editChange({ model: 'seats', updates: [3, 2, 1].map((id) => ({ key: { id }, set: { place: id + 1 } })) }),
    );
    await bench.roundTrip(
      editChange({ model: 'seats', deletes: [{ id: 1 }], inserts: [{ values: { id: 1, place: 9 } }] }),
    );
  });

  test('deep trees and rings are deleted and put back', async () => {
    const chain = Array.from({ length: 30 }, (_, index) => `(${30 - index}, ${index === 0 ? 30 : 31 - index})`).join();
    const bench = await workbench(
      engine,
      `
      CREATE TABLE loose (id INT PRIMARY KEY, up INT, FOREIGN KEY (up) REFERENCES loose (id) ON DELETE CASCADE);
      CREATE TABLE tight (id INT PRIMARY KEY, up INT NOT NULL, FOREIGN KEY (up) REFERENCES tight (id) ON DELETE CASCADE);
      INSERT INTO loose VALUES ${chain}; UPDATE loose SET up = 1 WHERE id = 30; INSERT INTO tight VALUES (9, 9), (5, 9), (7, 5), (1, 7);`,
    );
    expect(tablesOf(await bench.roundTrip(deleteChange(where('loose', { id: 4 }))))).toEqual({ loose: '0 0 30' });
    expect(tablesOf(await bench.roundTrip(deleteChange(where('tight', { id: { op: '>', value: 0 } }))))).toEqual({
      tight: '0 0 4',
    });
  });
});
