import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { DataTypes, Op } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../../scripts/root.js';
import { actionOf } from '../../../testing/actions';
import { workbench } from '../../../testing/changes';
import { queryRows } from '../../../testing/engines';
import { FORUM_MODELS, FORUM_SQL, writeModels } from '../../../testing/forum';
import { application } from '../../../testing/sequelize';
import { attach, queryByConditions } from '../../library';
import { deleteChange, restoreChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { prepareQuery } from './run';

const LIKED = { __relations: { likers: {} } };
const REFUSAL = /"(likers|notes|admirers)" of "\w+" has a constraint that is not applied.*cannot drive a write/s;

async function forum(models = {}) {
  const threads = { scopes: { liked: LIKED } };
  const boards = { relations: { admirers: { through: ['threads', 'likers'] } } };
  const bench = await workbench('sqlite', FORUM_SQL, { models: { threads, boards, ...models } });
  writeModels(bench.directory, FORUM_MODELS);
  await bench.connection.refresh();
  return bench;
}

const WAYS = [
  ['threads', LIKED],
  ['threads', { __without: { likers: {} } }],
  ['threads', { __or: [{ id: 1 }, { __not: LIKED }] }],
  ['threads', { __scopes: { liked: {} } }],
  ['threads', { __withCount: ['likers'], likers_count: 1 }],
  ['threads', { __withCount: ['likers'], __orderBy: { likers_count: 'desc' }, __limit: 2 }],
  ['threads', { __joins: [{ table: 'notes' }] }],
  ['boards', { __relations: { 'threads.likers': {} } }],
  ['boards', { __relations: { threads: LIKED } }],
  ['boards', { __relations: { admirers: {} } }],
] as const;

test('each way through a relation whose constraint is not applied warns a read, and refuses a write', async () => {
  const bench = await forum();
  const before = await bench.snapshot();
  for (const [model, conditions] of WAYS) {
    const { scope } = await prepareQuery(bench.database, model, conditions);
    expect([...scope.context.warnings]).toEqual([expect.stringContaining('more rows here than in the application')]);
    const selection = { model, conditions };
    const changes = [updateChange(selection, { id: 99 }), deleteChange(selection), deleteChange(selection, true)];
    for (const change of model === 'threads' ? [...changes, restoreChange(selection)] : changes)
      await expect(bench.applyNow(change), JSON.stringify(conditions)).rejects.toThrow(REFUSAL);
  }
  expect(await bench.snapshot()).toEqual(before);
});

test('a constraint that is applied picks the rows of a write, and loading a relation picks none', async () => {
  const bench = await forum();
  const conditions = { __relations: { fans: {} }, __with: ['likers'] };
  const { counts, warnings } = await bench.apply(updateChange({ model: 'threads', conditions }, { title: 'Hot' }));
  expect([counts.updated, warnings]).toEqual([3, []]);
  const { scope } = await prepareQuery(bench.database, 'boards', { __with: ['threads.likers'] });
  expect(scope.context.warnings.size).toBe(1);
});

test('an access scope through such a relation lets rows be read, and none be written', async () => {
  const bench = await forum({ threads: { access: LIKED } });
  expect(await queryRows(bench.database, 'threads')).toHaveLength(12);
  expect((await prepareQuery(bench.database, 'threads', {})).scope.context.warnings.size).toBe(1);
  for (const change of [
    deleteChange({ model: 'threads', conditions: { id: 9 } }),
    editChange({ model: 'threads', updates: [{ key: { id: 9 }, set: { title: 'x' } }] }),
  ])
    await expect(bench.plan(change)).rejects.toThrow(REFUSAL);
});

test('a cache is not kept through such a relation in a scope', async () => {
  const caches = { id_total: false, total: { count: 'threads', where: { __scopes: { liked: {} } } } };
  const bench = await forum({ boards: { caches } });
  await bench.sql('ALTER TABLE boards ADD total INT');
  await expect(bench.plan(deleteChange({ model: 'threads', conditions: { id: 9 } }))).rejects.toThrow(REFUSAL);
});

test('an action may read through such a relation only if it writes nothing', async () => {
  const bench = await forum();
  const report = await bench.plan(actionOf(async ({ db }) => (await db.query('threads', LIKED)).length));
  expect(report.warnings).toEqual([expect.stringContaining('"likers" of "threads"')]);
  const writers = [
    actionOf(({ db }) => db.update('threads', LIKED, { title: 'x' })),
    actionOf(({ selection }) => selection.delete(), { model: 'threads', target: { conditions: LIKED } }),
    actionOf(async ({ db }) => {
      for (const { id, likers } of await db.query('threads', { __with: ['likers'] }))
        await db.update('threads', { id }, { total: likers.length });
    }),
  ];
  for (const action of writers) await expect(bench.applyNow(action)).rejects.toThrow(REFUSAL);
});

test('the command line warns on standard error, and leaves its output alone', async () => {
  const { directory, test: database } = await forum();
  const run = (...args) =>
    spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...args, '--project', directory, '--url', database.url], {
      encoding: 'utf8',
    });
  const read = run('query', 'threads', JSON.stringify(LIKED), '--json');
  expect(JSON.parse(read.stdout).rows).toHaveLength(12);
  expect(read.stderr).toMatch(/^Warning: The relation "likers" of "threads" has a constraint that is not applied/);
  const write = run('update', 'threads', '--where', JSON.stringify(LIKED), '--set', '{"title": "x"}', '--apply');
  expect([write.status, write.stderr]).toEqual([1, expect.stringMatching(REFUSAL)]);
});

test('the library warns of such a relation once', async () => {
  const { sequelize } = await application('sqlite', FORUM_SQL, { define: { underscored: true, timestamps: false } });
  const [Thread, Reaction] = [sequelize.define('thread', {}), sequelize.define('reaction', { kind: DataTypes.STRING })];
  Thread.hasMany(Reaction, { as: 'likes', scope: { kind: { [Op.like]: 'li%' } } });
  attach(sequelize, {});
  const messages = [];
  const listener = ({ message }) => messages.push(message);
  process.on('warning', listener);
  onTestFinished(() => void process.off('warning', listener));
  for (const id of [1, 2]) await queryByConditions(Thread, { id, __relations: { likes: {} } });
  await new Promise(setImmediate);
  expect(messages).toEqual([expect.stringContaining('"likes" of "threads"')]);
});
