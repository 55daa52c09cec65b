import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { updateChange } from '../../../db/tools/edit/bulk';
import { root } from '../../../scripts/root.js';
import { workbench } from '../../../testing/changes';
import { jobsOf } from '../../services/jobs/jobs';
import { cachesOf, confirmCache, dismissCache } from './caches';
import { healthOf, startChecks } from './health';
import { trashOf } from './trash';

const SCRIPT = `
  CREATE TABLE users (id INTEGER PRIMARY KEY, post_count INT, revenue_total DECIMAL(9,2), deleted_at DATETIME);
  CREATE TABLE posts (id INTEGER PRIMARY KEY, user_id INT, revenue DECIMAL(9,2), deleted_at DATETIME);
  CREATE TABLE tags (id INTEGER PRIMARY KEY, name TEXT);
  INSERT INTO users VALUES (1, 5, 1.5, NULL), (2, 7, 9, NULL);
  INSERT INTO posts VALUES (1, 1, 1.5, NULL), (2, 9, 1, NULL), (3, 1, 1, datetime('now', '-40 days'));
  INSERT INTO tags VALUES (1, 'a');`;
const CONFIG = { models: { users: { caches: { post_count: { count: 'posts' } }, pruneAfterDays: 7 } } };

function run({ directory, test: { url } }, ...args) {
  const line = [join(root, 'dist/cli.js'), ...args, '--project', directory, '--url', url, '--json'];
  const { status, stdout } = spawnSync(process.execPath, line, { encoding: 'utf8' });
  return [status, JSON.parse(stdout)];
}

async function settled({ connection }, ids?) {
  await startChecks(connection, { ids });
  for (const { id } of jobsOf(connection).running()) await jobsOf(connection).watch(id, 20_000);
  return healthOf(connection);
}

test('the commands check and rebuild', async () => {
  const bench = await workbench('sqlite', SCRIPT, CONFIG);
  expect(run(bench, 'caches', 'check')).toEqual([
    3,
    [
      { cache: 'users.post_count', confirmed: true, drifted: 2 },
      { cache: 'users.revenue_total', confirmed: false, drifted: 1 },
    ],
  ]);
  const updated = (count) => [0, { applied: true, counts: { updated: count } }];
  expect(run(bench, 'caches', 'rebuild', '--where', '{"id": 2}', '--apply')).toMatchObject(updated(1));
  expect(await bench.sql('SELECT CAST(post_count AS TEXT) FROM users')).toEqual([['5'], ['0']]);
  expect(run(bench, 'caches', 'rebuild', 'users.revenue_total', '--apply')).toMatchObject(updated(1));
  expect(run(bench, 'caches', 'check', '--where', '{"id": 2}')[0]).toBe(0);
});

test('prune takes its days and its model from the command line', async () => {
  const bench = await workbench('sqlite', SCRIPT, CONFIG);
  expect(run(bench, 'prune', '--days', '-1')).toMatchObject([2, { error: { code: 'USAGE' } }]);
  expect(run(bench, 'prune', 'tags')).toMatchObject([1, { error: { message: expect.stringContaining('no trash') } }]);
  expect(run(bench, 'prune', 'posts', '--days', '30', '--apply')).toMatchObject([0, { counts: { deleted: 1 } }]);
});

test('a cache with a mistake in its settings does not pass for one without drift', async () => {
  const { connection } = await workbench('sqlite', SCRIPT, {
    models: { users: { caches: { post_count: { count: 'psots' } } } },
  });
  for (const name of [undefined, 'users.post_count'])
    await expect(cachesOf(connection, name)).rejects.toThrow(/"psots"/);
  expect(await cachesOf(connection, 'users.revenue_total')).toHaveLength(1);
});

test("days come from the option, the model's setting, the env file, else 365", async () => {
  const { connection, directory } = await workbench('sqlite', SCRIPT, CONFIG);
  const days = async (request = {}) => (await trashOf(connection, request)).map((each) => `${each.model} ${each.days}`);
  expect(await days()).toEqual(['posts 365', 'users 7']);
  writeFileSync(join(directory, '.env'), 'PRUNE_SOFT_DELETES_DAYS=30\n');
  expect(await days()).toEqual(['posts 30', 'users 7']);
  writeFileSync(join(directory, '.env'), 'PRUNE_SOFT_DELETES_DAYS=soon\n');
  await expect(days()).rejects.toThrow(/PRUNE_SOFT_DELETES_DAYS must be a whole number.*"soon"/);
  expect(await days({ days: 0 })).toEqual(['posts 0', 'users 0']);
});

test('a check is kept until a change touches its tables, and waits on large ones', async () => {
  const bench = await workbench('sqlite', SCRIPT, CONFIG);
  const status = async () => (await healthOf(bench.connection)).caches[0].check.status;
  expect(await status()).toBe('due');
  const first = await settled(bench);
  expect([first.caches[0].check.result.drifted, first.orphans[0].check.result]).toEqual([2, 1]);
  await bench.apply(updateChange({ model: 'tags', conditions: { id: 1 } }, { name: 'b' }));
  expect((await settled(bench)).caches).toEqual(first.caches);
  await bench.apply(updateChange({ model: 'posts', conditions: { id: 2 } }, { user_id: 2 }));
  expect(await status()).toBe('due');

  await bench.sql(`INSERT INTO posts (id, user_id)
    WITH RECURSIVE n(i) AS (SELECT 4 UNION ALL SELECT i + 1 FROM n WHERE i < 260000) SELECT i, 1 FROM n`);
  await bench.connection.refresh();
  const [{ check }] = (await settled(bench)).caches;
  expect(check.status).toBe('waiting');
  await startChecks(bench.connection, { ids: [check.id] });
  await jobsOf(bench.connection).cancel(jobsOf(bench.connection).running()[0].id);
  expect(await status()).toBe('waiting');
  expect((await settled(bench, [check.id])).caches[0].check.result.rows).toMatchObject([
    { stored: 5, actual: 259_998 },
  ]);
});

test('a cache is written to rowsmith.json only if it can be worked out', async () => {
  const { connection, directory } = await workbench('sqlite', SCRIPT);
  const written = () => JSON.parse(readFileSync(join(directory, 'rowsmith.json'), 'utf8')).models?.users.caches;
  const cache = { model: 'users', column: 'revenue_total', relation: 'posts', sum: 'revenue', withTrashed: true };
  for (const where of ['{"nope": 1}', '{"__whereRaw": "nope = 1"}', '{"__relations": {"user": {}}}'])
    await expect(confirmCache(connection, { ...cache, where }), where).rejects.toThrow(/nope|own columns/);
  expect(written()).toBeUndefined();
  await confirmCache(connection, { ...cache, where: '{"id": [1]}' });
  await dismissCache(connection, { model: 'users', column: 'post_count' }, true);
  expect(written()).toEqual({
    revenue_total: { sum: 'posts.revenue', where: { id: [1] }, withTrashed: true },
    post_count: false,
  });
  expect(await healthOf(connection)).toMatchObject({
    caches: [{ confirmed: true }],
    dismissed: [{ column: 'post_count' }],
  });
});
