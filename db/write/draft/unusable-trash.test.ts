import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataTypes } from 'sequelize';
import { expect, test } from 'vitest';
import { startPlan } from '../../../server/services/changes/changes';
import { jobsOf } from '../../../server/services/jobs/jobs';
import { actionOf } from '../../../testing/actions';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { writeModels } from '../../../testing/forum';
import { application } from '../../../testing/sequelize';
import { attach } from '../../library';
import { orphansChange } from '../../tools/chores/orphans';
import { deleteChange, restoreChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { linkChange } from '../../tools/edit/link';

const REFUSAL = /The trash that .* declares for "\w+" cannot be used\./;
const first = (model) => ({ model, conditions: { id: 1 } });

/** `trash` is the last column of `posts`, and `userTrash` that of `users`. */
const blog = (trash, userTrash = 'other INT') => `
CREATE TABLE users (id INT PRIMARY KEY, ${userTrash});
CREATE TABLE posts (id INT PRIMARY KEY, user_id INT, updated_at INT, ${trash});
INSERT INTO users (id) VALUES (1), (2);
INSERT INTO posts (id, user_id) VALUES (1, 1), (2, 9);`;

async function open(engine, script, models = {}, classes = {}) {
  const bench = await workbench(engine, script, { models });
  writeModels(bench.directory, classes);
  await bench.connection.refresh();
  return bench;
}

describeEngines("SoftDeletes with $dateFormat = 'U'", (engine) => {
  test('trashes and restores with Unix time, under a parent with dates too', async () => {
    const script = blog('deleted_at INT', `deleted_at ${engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME'}`);
    const Post = "use SoftDeletes; protected $dateFormat = 'U';";
    const bench = await open(engine, script, { users: { cascadeDelete: ['posts'] } }, { Post });
    for (const model of ['posts', 'users']) {
      const started = Math.floor(Date.now() / 1000);
      await bench.apply(deleteChange(first(model)));
      const [stamps] = await bench.sql('SELECT deleted_at, updated_at FROM posts WHERE id = 1');
      expect(stamps.map((stamp) => Number(stamp) >= started && Number(stamp) <= Date.now() / 1000)).toEqual([
        true,
        true,
      ]);
      expect(await queryRows(bench.database, 'posts')).toHaveLength(1);
      await bench.apply(restoreChange(first(model)));
      expect(await queryRows(bench.database, 'posts')).toHaveLength(2);
    }
  });
});

test.each([
  ['an integer of unknown unit', 'deleted_at INT', {}, 'use SoftDeletes;', 'holds no date'],
  ['milliseconds', 'deleted_at INT', {}, "use SoftDeletes; protected $dateFormat = 'Uv';", 'holds no date'],
  ['a missing column', 'other INT', {}, 'use SoftDeletes;', 'has no column "deleted_at"'],
  ['a NOT NULL column', "deleted_at DATETIME NOT NULL DEFAULT '1970-01-01'", {}, 'use SoftDeletes;', 'cannot be NULL'],
  [
    'a column that only the running application knows',
    'gone_at DATETIME',
    {},
    "use SoftDeletes; function getDeletedAtColumn() { return config('trash.column'); }",
    'only known when the application runs',
  ],
  ['a mistyped softDelete', 'gone_at DATETIME', { softDelete: 'gone_att' }, '', 'Did you mean "gone_at"'],
  ['a NOT NULL softDelete', 'gone INT NOT NULL DEFAULT 0', { softDelete: 'gone' }, '', 'cannot be NULL'],
])('%s refuses every delete but a permanent one', async (_title, column, posts, Post, cause) => {
  const bench = await open('sqlite', blog(column), { posts }, { Post });
  for (const change of [
    deleteChange(first('posts')),
    editChange({ model: 'posts', deletes: [{ id: 1 }] }),
    actionOf(({ db }) => db.delete('posts', { id: 1 })),
    orphansChange({ model: 'posts', relation: 'user' }, 'delete'),
    restoreChange(first('posts')),
  ]) {
    const { message } = await bench.applyNow(change).catch((error) => error);
    expect(message).toMatch(REFUSAL);
    expect(message).toContain(cause);
  }
  expect(await bench.sql('SELECT COUNT(*) FROM posts')).toEqual([['2']]);
  await bench.apply(editChange({ model: 'posts', updates: [{ key: { id: 2 }, set: { user_id: 2 } }] }));
  await bench.apply(deleteChange(first('posts'), true));
  expect(await bench.sql('SELECT id FROM posts')).toEqual([['2']]);
});

test('rowsmith.json has the last word on a trash that the application declares', async () => {
  const remaining = [];
  for (const softDelete of [false, 'deleted_at']) {
    const bench = await open('sqlite', blog('deleted_at INT'), { posts: { softDelete } }, { Post: 'use SoftDeletes;' });
    await bench.apply(deleteChange(first('posts')));
    remaining.push((await bench.sql('SELECT id FROM posts')).length);
  }
  expect(remaining).toEqual([1, 2]);
});

test.each(['deleted_at DATETIME', 'other INT'])('a cascade from a parent with %s stops at it', async (column) => {
  const models = { users: { cascadeDelete: ['posts'] }, posts: { softDelete: 'gone_att' } };
  const bench = await open('sqlite', blog('gone_at DATETIME', column), models);
  await expect(bench.applyNow(deleteChange(first('users')))).rejects.toThrow(REFUSAL);
  await expect(bench.applyNow(actionOf(({ db }) => db.delete('users', { id: 1 })))).rejects.toThrow(REFUSAL);
  const childless = await bench.apply(deleteChange({ model: 'users', conditions: { id: 2 } }));
  expect(tablesOf(childless)).toEqual({ users: '0 0 1' });
  expect(tablesOf(await bench.apply(deleteChange(first('users'), true)))).toEqual({ users: '0 0 1', posts: '0 0 1' });
});

test('detaching from a pivot without a key uses its trash, and stops at one that is unusable', async () => {
  const script = `${blog('other INT')}
    CREATE TABLE post_user (post_id INT, user_id INT, gone_at DATETIME); INSERT INTO post_user VALUES (1, 2, NULL);`;
  const relations = { readers: { belongsToMany: 'users', pivot: 'post_user' } };
  const links = { model: 'posts', key: { id: 1 }, relation: 'readers', targets: [{ key: { id: 2 } }] };
  const detach = linkChange({ ...links, mode: 'detach' });
  const broken = await open('sqlite', script, { posts: { relations }, post_user: { softDelete: 'gone' } });
  await expect(broken.applyNow(detach)).rejects.toThrow(REFUSAL);
  const bench = await open('sqlite', script, { posts: { relations }, post_user: { softDelete: 'gone_at' } });
  await bench.roundTrip(detach, async () =>
    expect(await bench.sql('SELECT gone_at IS NULL FROM post_user')).toEqual([['0']]),
  );
});

test('while rowsmith.json cannot be read, the dashboard plans no delete for good unasked', async () => {
  const bench = await open('sqlite', blog('gone_at DATETIME'));
  writeFileSync(join(bench.directory, 'rowsmith.json'), '{"models": {"posts": {"softdelete": "gone_at"}}}');
  const plan = (change) => jobsOf(bench.connection).watch(startPlan(bench.connection, change).jobId, 30_000);
  expect((await plan(deleteChange(first('posts')))).error.message).toMatch(/may declare a trash.*softdelete/);
  expect((await plan(deleteChange(first('posts'), true))).status).toBe('done');
});

test('the library does not cascade for good into a paranoid model whose column is no date', async () => {
  const { sequelize, sql } = await application('sqlite', blog('deleted_at INT'));
  const User = sequelize.define('user', {}, { timestamps: false });
  const Post = sequelize.define('post', { deletedAt: DataTypes.INTEGER }, { paranoid: true, updatedAt: false });
  User.hasMany(Post);
  attach(sequelize, { models: { users: { cascadeDelete: ['posts'] } } });
  await expect(User.destroy({ where: { id: 1 } })).rejects.toThrow(REFUSAL);
  expect(await sql('SELECT COUNT(*) FROM posts')).toEqual([['2']]);
  await User.destroy({ where: { id: 1 }, force: true });
  expect(await sql('SELECT id FROM posts')).toEqual([['2']]);
});
