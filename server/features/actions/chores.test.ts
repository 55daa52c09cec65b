import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { tablesOf, workbench } from '../../../testing/changes';
import { prepareRun } from './actions';

test('each chore runs as an action, and is undone', async () => {
  const script = `${blogSql('sqlite')}
    ALTER TABLE users ADD post_count INT NOT NULL DEFAULT 0; ALTER TABLE tags ADD slug VARCHAR(40);`;
  const models = { users: { caches: { post_count: { count: 'posts' } } }, tags: { slug: { from: 'name' } } };
  const bench = await workbench('sqlite', script, { models });
  const run = async (name, params = {}) =>
    tablesOf(await bench.roundTrip(await prepareRun(bench.connection, { name, params })));

  expect(await run('rebuild-caches', { cache: 'users.post_count' })).toEqual({ users: '0 3 0' });
  expect(await run('orphans', { relation: 'comments.post', mode: 'detach' })).toEqual({ comments: '0 1 0' });
  expect(await run('backfill')).toEqual({ tags: '0 3 0' });
  expect(await run('seed', { model: 'countries', count: '4' })).toEqual({ countries: '4 0 0' });
  await bench.sql('DELETE FROM post_tag; UPDATE users SET post_count = 2 WHERE id = 1');
  expect(await run('prune', { model: 'posts', days: '1' })).toEqual({ posts: '0 0 1' });
});
