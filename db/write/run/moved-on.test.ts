import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { pruneChange } from '../../tools/chores/prune';
import { deleteChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';

const where = (model, conditions) => ({ model, conditions });

const insert = (model, values) => editChange({ model, inserts: [{ values }] });
const TABLES = `CREATE TABLE users (id INT PRIMARY KEY, name VARCHAR(20), email VARCHAR(20) UNIQUE, visits INT);
  CREATE TABLE posts (id INT PRIMARY KEY, user_id INT, title VARCHAR(9), FOREIGN KEY (user_id) REFERENCES users (id));
  CREATE TABLE comments (id INT PRIMARY KEY, post_id INT);`;
const BLOG = `${TABLES} INSERT INTO users VALUES (1, 'north', 'n@example.test', 0); INSERT INTO posts VALUES (1, 1, 'first');`;
const DROP = 'DROP TABLE comments; DROP TABLE posts; DROP TABLE users;';

describeEngines('an undo after the world has moved', (engine) => {
  test('refuses to delete a new row that has got a value in a new column', async () => {
    const bench = await workbench(engine, BLOG);
    await bench.apply(insert('posts', { id: 2 }));
    await bench.sql(`ALTER TABLE posts ADD rank_ INT DEFAULT 5; UPDATE posts SET rank_ = 6 WHERE id = 2`);
    await expect(bench.undo()).rejects.toThrow('{"id":2} has a value in "rank_", a column that was added since');

    await bench.sql('UPDATE posts SET rank_ = 5');
    const before = await bench.snapshot();
    const { id } = await bench.undo();
    await bench.sql(engine === 'sqlite' ? 'SELECT 1' : 'ALTER TABLE posts ALTER rank_ SET DEFAULT 7');
    await bench.undo(id);
    expect(await bench.snapshot()).toEqual(before);
  });

  test('says what a deleted row gets in a new column, and refuses where a column means something else', async () => {
    const bench = await workbench(engine, BLOG);
    await bench.apply(deleteChange(where('posts', { id: 1 })));
    await bench.sql('ALTER TABLE posts ADD extra INT');
    expect((await bench.plan((await bench.history()).undo())).warnings).toContainEqual(
      expect.stringContaining('has got the column "extra"'),
    );
    await bench.sql('ALTER TABLE posts DROP COLUMN title; ALTER TABLE posts ADD title INT');
    await expect(bench.undo()).rejects.toThrow(/"posts"."title" was .* when the change was made, and is now int/);
  });

  test.each([
    ['the tables are re-created', `${DROP} ${TABLES} INSERT INTO users VALUES (1, 'north', 's@example.test', 0)`],
    ['the id is given out again', `DELETE FROM users; INSERT INTO users VALUES (1, 'south', 's@example.test', 0)`],
  ])('gives a row to no stranger when %s', async (_title, meddling) => {
    const bench = await workbench(engine, BLOG);
    await bench.apply(deleteChange(where('posts', { id: 1 })));
    await bench.sql(meddling);
    await expect(bench.undo()).rejects.toThrow(
      'belonged to the row of "users" with id 1, which is no longer the same one',
    );
    expect(await bench.sql('SELECT * FROM posts')).toEqual([]);
  });

  test('gives no stranger a row that pointed at its parent without a foreign key', async () => {
    const bench = await workbench(engine, `${BLOG} INSERT INTO comments VALUES (1, 1)`);
    await bench.apply(updateChange(where('comments', { id: 1 }), { post_id: null }));
    await bench.sql(
      `DROP TABLE posts; CREATE TABLE posts (id INT PRIMARY KEY, title VARCHAR(9)); INSERT INTO posts VALUES (1, 'other')`,
    );
    await expect(bench.undo()).rejects.toThrow('no longer the same one');
  });

  test.each([
    ['has been edited', `UPDATE users SET name = 'renamed', visits = 3`],
    [
      'has been edited in a rebuilt table',
      `${DROP} ${TABLES} INSERT INTO users VALUES (1, 'renamed', 'n@example.test', 9)`,
    ],
    ['has been put back as it was', `${DROP} ${TABLES} INSERT INTO users VALUES (1, 'north', 'n@example.test', 9)`],
  ])('still knows a parent that %s', async (_title, meddling) => {
    const bench = await workbench(engine, BLOG);
    await bench.apply(deleteChange(where('posts', { id: 1 })));
    await bench.sql(meddling);
    await bench.undo();
    expect(await bench.sql('SELECT * FROM posts')).toEqual([['1', '1', 'first']]);
  });

  test('warns where it cannot tell an edited parent from another', async () => {
    const bench = await workbench(
      engine,
      `CREATE TABLE orders (id INT PRIMARY KEY, customer VARCHAR(9), status VARCHAR(9), total INT); CREATE TABLE items (id INT PRIMARY KEY, order_id INT);
      INSERT INTO orders VALUES (1, 'ann', 'new', 5); INSERT INTO items VALUES (1, 1)`,
    );
    await bench.apply(deleteChange(where('items', { id: 1 })));
    const warnings = async () => (await bench.plan((await bench.history()).undo())).warnings;
    await bench.sql('UPDATE orders SET total = 6');
    expect(await warnings()).toEqual([]);
    await bench.sql(`DELETE FROM orders; INSERT INTO orders VALUES (1, 'bob', 'new', 99)`);
    expect(await warnings()).toEqual([expect.stringContaining('Make sure that it is still the same one')]);
  });

  test('says which rows are left without their parent, by an undo, a delete, a new key or a prune', async () => {
    const moment = engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME';
    const bench = await workbench(engine, `${BLOG} ALTER TABLE posts ADD deleted_at ${moment} NULL`);
    await bench.apply(insert('posts', { id: 2 }));
    await bench.sql(`INSERT INTO comments VALUES (1, 2), (2, 2), (3, 1)`);
    const orphans = ['This leaves 2 rows of "comments" orphaned: "post_id" points at "posts" without a foreign key.'];
    expect((await bench.plan((await bench.history()).undo())).warnings).toEqual(orphans);
    expect((await bench.plan(deleteChange(where('posts', { id: 2 })))).warnings).toEqual([]);
    expect((await bench.roundTrip(deleteChange(where('posts', { id: 2 }), true))).warnings).toEqual(orphans);
    expect((await bench.roundTrip(updateChange(where('posts', { id: 2 }), { id: 3 }))).warnings).toEqual(orphans);

    await bench.sql(`UPDATE posts SET deleted_at = '2020-01-01 00:00:00' WHERE id = 2`);
    const prune = pruneChange([{ model: 'posts', days: 30 }]);
    expect([(await bench.plan(prune)).warnings, (await bench.apply(prune)).warnings]).toEqual([orphans, orphans]);
  });

  test('does not call orphans the rows that go too', async () => {
    const bench = await workbench(engine, `${BLOG} INSERT INTO comments VALUES (1, 1)`, {
      models: { posts: { cascadeDelete: ['comments'] } },
    });
    const change = deleteChange(where('posts', { id: 1 }));
    expect([(await bench.plan(change)).warnings, (await bench.roundTrip(change)).warnings]).toEqual([[], []]);
  });
});
