import { expect, test } from 'vitest';
import { actionOf } from '../../../testing/actions';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { restoreChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';

const [OLD, TYPED, LATER] = ['2020-01-01 00:00:00', '2024-07-01 12:30:00', '2025-02-03 04:05:06'];

/** Comment 2 went to the trash by itself. Comment 3 answers comment 1, and has a vote whose stamps are Unix time. */
function blog(engine) {
  const moment = engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME';
  const script = `
CREATE TABLE posts (id INT PRIMARY KEY, title VARCHAR(20), deleted_at ${moment} NULL);
CREATE TABLE comments (id INT PRIMARY KEY, post_id INT, parent_id INT, body VARCHAR(20), deleted_at ${moment} NULL);
CREATE TABLE votes (id INT PRIMARY KEY, comment_id INT, deleted_at INT);
INSERT INTO posts VALUES (1, 'One', NULL), (2, 'Two', NULL);
INSERT INTO comments VALUES (1, 1, NULL, 'a', NULL), (2, 1, NULL, 'b', '${OLD}'), (3, NULL, 1, 'c', NULL), (4, 2, NULL, 'd', NULL);
INSERT INTO votes VALUES (1, 3, NULL);`;
  const relations = { answers: { hasMany: 'comments', foreignKey: 'parent_id' } };
  const models = {
    posts: { cascadeDelete: ['comments'] },
    comments: { relations, cascadeDelete: ['answers', 'votes'] },
    votes: { softDelete: 'deleted_at' },
  };
  return workbench(engine, script, { timezone: 'Europe/Oslo', models });
}

const POST = { model: 'posts', conditions: { id: 1, __trashed: 'with' } };
const stamps = async ({ sql }, table = 'comments') => (await sql(`SELECT deleted_at FROM ${table} ORDER BY id`)).flat();

describeEngines('a date typed into the trash column', (engine) => {
  test('takes the descendants along with that date, by every door', async () => {
    const bench = await blog(engine);
    const set = { title: 'Gone', deleted_at: TYPED };
    for (const change of [
      updateChange(POST, set),
      editChange({ model: 'posts', updates: [{ key: { id: 1 }, set }] }),
      actionOf(({ db }) => db.update('posts', { id: 1 }, set)),
    ]) {
      await bench.roundTrip(change, async (applied) => {
        expect(tablesOf(applied)).toEqual({ posts: '0 1 0', comments: '0 0 2', votes: '0 0 1' });
        expect(await stamps(bench)).toEqual([TYPED, OLD, TYPED, null]);
        expect(await stamps(bench, 'votes')).toEqual([String(Date.parse('2024-07-01T10:30:00Z') / 1000)]);
      });
    }
  });

  test('moves them when it is changed, and brings them back when it is cleared, as Restore does', async () => {
    const bench = await blog(engine);
    await bench.apply(updateChange(POST, { deleted_at: TYPED }));
    await bench.apply(updateChange(POST, { deleted_at: LATER }));
    expect(await stamps(bench)).toEqual([LATER, OLD, LATER, null]);
    for (const change of [updateChange(POST, { deleted_at: null }), restoreChange(POST)]) {
      await bench.roundTrip(change, async () =>
        expect([await stamps(bench), await stamps(bench, 'votes')]).toEqual([[null, OLD, null, null], [null]]),
      );
    }
  });

  test('leaves a descendant the date that it is given itself, and its other edits', async () => {
    const bench = await blog(engine);
    for (const [set, expected] of [
      [{ deleted_at: LATER }, ['c', LATER]],
      [{ body: 'edited' }, ['edited', TYPED]],
    ] as const) {
      const updates = [
        { key: { id: 1 }, set: { deleted_at: TYPED } },
        { key: { id: 3 }, set },
      ];
      await bench.roundTrip(editChange({ model: 'comments', updates }), async () =>
        expect(await bench.sql('SELECT body, deleted_at FROM comments WHERE id = 3')).toEqual([expected]),
      );
    }
  });
});

test('rows that go to the trash are shown apart from those that only get another date', async () => {
  const bench = await blog('sqlite');
  const conditions = { id: [2, 4], __trashed: 'with' };
  const { differences } = await bench.plan(updateChange({ model: 'comments', conditions }, { deleted_at: TYPED }));
  expect(differences.map(({ rows }) => rows.map(({ before }) => before))).toEqual([[[OLD]], [[null]]]);
});

test('a date that a child in the trash has already is warned of', async () => {
  const { warnings } = await (await blog('sqlite')).plan(updateChange(POST, { deleted_at: OLD }));
  expect(warnings).toEqual([expect.stringContaining('A restore will bring those back too')]);
});

test('a delete or a restore of a row that has changed since it was seen is a conflict', async () => {
  const bench = await blog('sqlite');
  const seen = [1, 2, 4].map((id) => ({ key: { id }, loaded: { body: 'd' } }));
  const edits = { model: 'comments', deletes: [{ id: 1 }, { id: 4 }], restores: [{ id: 2 }], seen };
  expect((await bench.plan(editChange(edits))).conflicts).toEqual([
    { model: 'comments', key: { id: 1 }, reason: 'has been changed', theirs: { body: 'a' } },
    { model: 'comments', key: { id: 2 }, reason: 'has been changed', theirs: { body: 'b' } },
  ]);
  await expect(bench.applyNow(editChange(edits))).rejects.toMatchObject({ code: 'CONFLICT' });
});
