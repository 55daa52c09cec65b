import { expect, test } from 'vitest';
import type { EngineName } from '../db/base/sql/engine-traits';

export const OLD = '2001-02-03 04:05:06';
export const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/;
export const ULID = /^[0-7][0-9A-HJKMNP-TV-Z]{25}$/;

const TYPES = {
  sqlite: { id: 'INTEGER PRIMARY KEY', moment: 'DATETIME', folded: 'VARCHAR(16) COLLATE NOCASE', uuid: 'CHAR(36)' },
  mysql: { id: 'INT AUTO_INCREMENT PRIMARY KEY', moment: 'DATETIME', folded: 'VARCHAR(16)', uuid: 'CHAR(36)' },
  postgres: { id: 'SERIAL PRIMARY KEY', moment: 'TIMESTAMPTZ', folded: 'VARCHAR(16)', uuid: 'UUID' },
};

/** A magazine whose models have every behaviour. `comments.post_id` has no constraint, and `tags.slug` no index. */
export function magazineSql(engine: EngineName) {
  const { id, moment, folded, uuid } = TYPES[engine];
  const stamp = `updated_at ${moment} NULL`;
  return `
CREATE TABLE users (
  id ${id}, name VARCHAR(40), password VARCHAR(40), post_count INT, revenue_total DECIMAL(10,2), comment_count INT,
  ${stamp}, deleted_at ${moment} NULL
);
CREATE TABLE posts (
  id ${id}, user_id INT, title VARCHAR(80), slug ${folded} NOT NULL UNIQUE, uuid ${uuid} NOT NULL, status VARCHAR(20),
  revenue DECIMAL(10,2), ${stamp}, deleted_at ${moment} NULL, FOREIGN KEY (user_id) REFERENCES users (id)
);
CREATE TABLE comments (id ${id}, post_id INT, body VARCHAR(40), ${stamp}, deleted_at ${moment} NULL);
CREATE TABLE tags (id ${id}, parent_id INT, name VARCHAR(40), slug VARCHAR(40), ${stamp});
CREATE TABLE post_tag (
  post_id INT, tag_id INT, PRIMARY KEY (post_id, tag_id),
  FOREIGN KEY (post_id) REFERENCES posts (id) ON DELETE CASCADE, FOREIGN KEY (tag_id) REFERENCES tags (id)
);
CREATE TABLE tickets (id ${id}, subject VARCHAR(40), slug VARCHAR(30) NOT NULL UNIQUE);
CREATE TABLE events (id CHAR(26) PRIMARY KEY, name VARCHAR(40), uuid ${uuid}, handle VARCHAR(40));
INSERT INTO users (name, post_count, revenue_total, comment_count, updated_at)
VALUES ('Ada', 0, 0, 0, '${OLD}'), ('Bo', 0, 0, 0, '${OLD}'), ('Cy', 0, 0, 0, '${OLD}');`;
}

export const MAGAZINE = {
  version: 1,
  models: {
    users: {
      cascadeDelete: ['posts'],
      caches: {
        post_count: { count: 'posts' },
        revenue_total: { sum: 'posts.revenue', where: { status: 'published' } },
        comment_count: { count: 'posts.comments' },
      },
    },
    posts: {
      slug: { from: 'title' },
      uuid: 'uuid',
      aliases: { headline: 'title' },
      touches: ['user', 'tags'],
      cascadeDelete: ['comments'],
    },
    comments: { touches: ['post'] },
    tags: {
      slug: { from: 'name', regenerate: true },
      relations: { parent: { belongsTo: 'tags', foreignKey: 'parent_id' } },
      touches: ['parent'],
    },
    tickets: { slug: { from: 'id' } },
    events: { ulid: 'id', uuid: 'uuid', slug: { from: 'uuid', column: 'handle' } },
  },
};

/** One way to write to a new magazine database, and the outside view of it. */
export interface Writer {
  sql(text: string): Promise<(string | null)[][]>;
  insert(table: string, rows: object[]): Promise<unknown>;
  update(table: string, ids: number[], values: object): Promise<unknown>;
  remove(table: string, ids: number[], force?: boolean): Promise<unknown>;
  restore(table: string, ids: number[]): Promise<unknown>;
}

const column = async ({ sql }: Writer, from: string) => (await sql(`SELECT ${from} ORDER BY id`)).flat();
const titled = (...titles) => titles.map((title) => ({ title }));

/** What has to hold however rows are written. */
export function behaviourSuite(engine: EngineName, open: () => Promise<Writer>) {
  test('slugs are folded, fitted and unique, and follow their source only if set', async () => {
    const writer = await open();
    const { insert, update, remove } = writer;
    await insert('posts', [...titled('Crème Brûlée!', 'creme_brulee', 'Straße/Øl ǎ'), { title: 'x', slug: 'Taken' }]);
    await remove('posts', [2]);
    const long = 'A very long one indeed';
    await insert('posts', [
      ...titled('Crème brûlée', 'creme brulee 3', 'Creme Brulee', long, long, '日本', null, 'taken'),
    ]);
    await insert('posts', [{ headline: 'Мир' }]);
    await update('posts', [1], { headline: 'Renamed' });
    expect(await column(writer, 'slug FROM posts')).toEqual([
      ...['creme-brulee', 'creme-brulee-1', 'strasse-ol-a', 'Taken', 'creme-brulee-2'],
      ...['creme-brulee-3', 'creme-brulee-4'],
      ...['a-very-long-one', 'a-very-long-on-1', 'post', 'post-1', engine === 'postgres' ? 'taken' : 'taken-1', 'mir'],
    ]);
    expect(await column(writer, 'title FROM posts WHERE id IN (1, 13)')).toEqual(['Renamed', 'Мир']);

    await insert('tags', [{ name: 'Red' }, { name: 'Red' }, { name: 'Green', slug: 'mine' }, { name: null }]);
    await update('tags', [2], { name: 'RED' });
    await update('tags', [3], { parent_id: 1 });
    expect(await column(writer, 'slug FROM tags')).toEqual(['red', 'red-1', 'mine', null]);
    await update('tags', [1, 2, 4], { name: 'Blue' });
    await update('tags', [3], { name: 'Blue', slug: 'given' });
    expect(await column(writer, 'slug FROM tags')).toEqual(['blue', 'blue-1', 'given', 'blue-2']);
  });

  test('new rows get identifiers and slugs from their keys, unless they were given', async () => {
    const writer = await open();
    const given = { id: '01ARZ3NDEKTSV4RRFFQ69G5FAV', uuid: '00000000-0000-0000-0000-000000000007' };
    await writer.insert('events', [{ name: 'a', ...given }, { name: 'b' }, { name: 'c', uuid: null }]);
    const [first, ...made] = await writer.sql('SELECT name, id, uuid, handle FROM events ORDER BY id');
    expect(first).toEqual(['a', given.id, given.uuid, given.uuid]);
    expect(made).toEqual(
      ['b', 'c'].map((name, at) => [name, expect.stringMatching(ULID), expect.stringMatching(UUID), made[at][2]]),
    );
    expect(made[0][2]).not.toBe(made[1][2]);

    await writer.insert('tickets', [{ subject: 'a', slug: '3' }, { subject: 'b' }, { subject: 'c' }]);
    expect(await column(writer, 'slug FROM tickets')).toEqual(['3', '2', '3-1']);
  });

  test('writers at the same time get different slugs, and lose no count', async () => {
    const writer = await open();
    const times = [0, 1, 2, 3];
    await Promise.all(times.map(() => writer.insert('tags', [{ name: 'Same' }, { name: 'Same' }])));
    const numbered = (count) => Array.from({ length: count }, (_, at) => (at ? `same-${at}` : 'same'));
    expect((await column(writer, 'slug FROM tags')).sort()).toEqual(numbered(8));
    await Promise.all(times.map(() => writer.insert('posts', [{ title: 'Same', user_id: 1 }])));
    expect((await column(writer, 'slug FROM posts')).sort()).toEqual(numbered(4));
    expect(await column(writer, 'post_count FROM users')).toEqual(['4', '0', '0']);
  });

  test('touches go up the chain, through pivots and round a cycle', async () => {
    const writer = await open();
    await writer.insert(
      'posts',
      [1, 2, 3].map((id) => ({ title: 'p', user_id: id })),
    );
    await writer.sql(`INSERT INTO tags (id, parent_id) VALUES (1, 2), (2, 3), (3, 1), (4, NULL);
      INSERT INTO post_tag VALUES (1, 1)`);
    async function touchedBy(write: () => Promise<unknown>) {
      const tables = ['users', 'posts', 'tags'];
      await writer.sql(tables.map((table) => `UPDATE ${table} SET updated_at = '${OLD}'`).join(';'));
      await write();
      const selects = tables.map((table) => `SELECT '${table}', id FROM ${table} WHERE updated_at > '2020-01-01'`);
      return (await writer.sql(`${selects.join(' UNION ALL ')} ORDER BY 1, 2`)).map((row) => row.join(' ')).join(', ');
    }
    const ring = 'tags 1, tags 2, tags 3';
    expect(await touchedBy(() => writer.insert('comments', [{ post_id: 1 }]))).toBe(`posts 1, ${ring}, users 1`);
    expect(await touchedBy(() => writer.update('comments', [1], { post_id: 2 }))).toBe(
      `posts 1, posts 2, ${ring}, users 1, users 2`,
    );
    expect(await touchedBy(() => writer.remove('comments', [1]))).toBe('posts 2, users 2');
    expect(await touchedBy(() => writer.remove('posts', [1], true))).toBe(`${ring}, users 1`);
  });

  test('caches and cascades follow every kind of write', async () => {
    const writer = await open();
    const { insert, update, remove, restore } = writer;
    const caches = async () =>
      (await writer.sql('SELECT post_count, revenue_total, comment_count FROM users ORDER BY id'))
        .map((row) => row.map((cell) => cell && Number(cell)).join(' '))
        .join(', ');
    const live = async () =>
      Promise.all(['posts', 'comments'].map((table) => column(writer, `id FROM ${table} WHERE deleted_at IS NULL`)));

    await insert('users', [{ name: 'Di' }]);
    await insert('posts', [
      { title: 'a', user_id: 1, status: 'published', revenue: '10.25' },
      { title: 'b', user_id: 1, status: 'draft', revenue: '5.00' },
      { title: 'c', user_id: 2, status: 'published', revenue: '1.50' },
    ]);
    await insert('comments', [{ post_id: 1 }, { post_id: 2 }, { post_id: 2 }, { post_id: 3 }]);
    expect(await caches()).toBe('2 10.25 3, 1 1.5 1, 0 0 0, 0 0 0');
    await update('posts', [2, 3], { user_id: 3, status: 'published' });
    expect(await caches()).toBe('1 10.25 1, 0 0 0, 2 6.5 3, 0 0 0');

    await remove('comments', [2]);
    await remove('users', [3]);
    expect([await caches(), await live()]).toEqual(['1 10.25 1, 0 0 0, 0 0 0, 0 0 0', [['1'], ['1']]]);
    await restore('users', [3]);
    expect(await caches()).toBe('1 10.25 1, 0 0 0, 2 6.5 2, 0 0 0');
    expect(await live()).toEqual([
      ['1', '2', '3'],
      ['1', '3', '4'],
    ]);

    await remove('posts', [3], true);
    expect(await caches()).toBe('1 10.25 1, 0 0 0, 1 5 1, 0 0 0');
    await remove('users', [3], true);
    expect([await column(writer, 'id FROM posts'), await column(writer, 'id FROM comments')]).toEqual([['1'], ['1']]);
  });
}
