import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { deleteChange, restoreChange } from '../../tools/edit/bulk';

test('children that keep their stamps as text are restored with a parent that keeps Unix times', async () => {
  const bench = await workbench(
    'sqlite',
    `CREATE TABLE users (id INTEGER PRIMARY KEY, created_at DATETIME, deleted_at DATETIME);
    CREATE TABLE posts (id INTEGER PRIMARY KEY, user_id INT REFERENCES users, created_at DATETIME, deleted_at DATETIME);
    INSERT INTO users VALUES (1, 1750000000000, NULL); INSERT INTO posts VALUES (1, 1, '2025-01-01 00:00:00', NULL)`,
    { models: { users: { cascadeDelete: ['posts'] } } },
  );
  const user = { model: 'users', conditions: '{"id": 1}' };
  await bench.apply(deleteChange(user));
  expect(await bench.sql('SELECT typeof(deleted_at) FROM posts')).toEqual([['text']]);
  await bench.apply(restoreChange(user));
  expect(await bench.sql('SELECT deleted_at FROM posts')).toEqual([[null]]);
});
