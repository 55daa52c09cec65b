import { DataTypes, Op } from 'sequelize';
import { expect, test } from 'vitest';
import { MAGAZINE } from '../../../testing/behaviours';
import { describeEngines } from '../../../testing/engines';
import { application, magazineApplication } from '../../../testing/sequelize';
import {
  attach,
  conditionsFromQueryString,
  debugSql,
  findInOrder,
  queryByConditions,
  saveOriginal,
  updateOnly,
  upsertMany,
} from '..';

const ids = (rows) => rows.map(({ id }) => id);
const plain = (rows) => rows.map((row) => row.toJSON());

describeEngines('the library', (engine) => {
  async function magazine() {
    const opened = await magazineApplication(engine);
    await opened.sql(`UPDATE users SET password = 'hunter2'`);
    await opened.Post.bulkCreate([
      { title: "It's $1 ?", userId: 1, status: 'published', revenue: 5 },
      { title: 'Second', userId: 2, status: 'secret', revenue: 7 },
      { title: 'Third', userId: 1, status: 'published', revenue: 1 },
      { title: 'Trashed', userId: 1, deletedAt: new Date() },
    ]);
    await opened.Comment.create({ postId: 1, body: 'Nice' });
    return opened;
  }

  test('conditions give instances, with relations, pages and their SQL', async () => {
    const { test: outside, User, Post } = await magazine();
    const conditions = {
      headline: { contains: "'s $1 ?" },
      userId: 1,
      __with: ['author', 'comments'],
      __withCount: ['comments'],
    };
    const [post] = await queryByConditions<typeof Post>(Post, conditions);
    expect([post instanceof Post, post.author instanceof User, post.changed()]).toEqual([true, true, false]);
    const expected = await Post.findByPk(1, { include: ['author', 'comments'] });
    expect(post.toJSON()).toEqual({ ...expected.toJSON(), comments_count: 1 });
    await post.update({ revenue: 6 });
    expect(Number((await post.author.reload()).revenueTotal)).toBe(7);
    expect(outside.client(await debugSql(Post, { ...conditions, __select: ['slug'] }))).toEqual([['its-dollar1', '1']]);

    const paged = { __orderBy: { revenue: 'desc' }, __cursorPaginate: 2 };
    const first = await queryByConditions(Post, paged);
    const second = await queryByConditions(Post, { ...paged, __cursor: first.next });
    expect([ids(first), ids(second), second.next]).toEqual([[2, 1], [3], null]);
    const groups = await queryByConditions(Post, {
      __select: ['user_id', 'COUNT(*) as posts'],
      __groupBy: ['user_id'],
    });
    expect(plain(groups)).toEqual([
      { userId: 1, posts: 2 },
      { userId: 2, posts: 1 },
    ]);
    expect(ids(await findInOrder(Post, [3, 9, '1', 4, 2]))).toEqual([3, 1, 2]);
    expect(await findInOrder(Post, [])).toEqual([]);

    const scoped = User.scope({
      where: { name: { [Op.ne]: 'Bo' }, postCount: [0, 1] },
      attributes: { exclude: ['password'] },
    });
    expect(plain(await queryByConditions(scoped))).toEqual(plain(await scoped.findAll()));
    await expect(queryByConditions(Post, { __whereRaw: 'id = 2' })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(ids(await queryByConditions(Post, { __whereRaw: 'id = 2' }, { allowRaw: true }))).toEqual([2]);
    await expect(queryByConditions(Post, { [Op.or]: [{ id: 1 }] })).rejects.toThrow('no Op symbols');
  });

  test('a list of columns holds in every part of a document', async () => {
    const { sequelize, Post } = await magazine();
    const posts = {
      ...MAGAZINE.models.posts,
      access: { revenue: { op: '>', value: 1 } },
      scopes: { open: { status: 'published' } },
    };
    attach(sequelize, { ...MAGAZINE, models: { ...MAGAZINE.models, posts } });
    const columns = ['title', 'author.name'];
    const find = (conditions) => queryByConditions(Post, conditions, { columns });
    const request = conditionsFromQueryString('/posts?__relations[author][name]=Ada&__with=author&__scopes[open]=');
    expect(plain(await find(request))).toEqual([{ title: "It's $1 ?", author: { name: 'Ada' } }]);
    expect(plain(await find({ __joins: [{ table: 'users' }], __select: ['*', 'users.*'], name: 'Bo' }))).toEqual([
      { title: 'Second', 'users.name': 'Bo' },
    ]);
    expect(await find({ __search: 'secret' })).toEqual([]);
    expect(await find({ __search: 'second' })).toHaveLength(1);
    await Post.update({ revenue: 9 }, { where: { id: 4 }, paranoid: false });
    expect(await find({ __trashed: 'with' })).toHaveLength(2);
    const page = await find({ __cursorPaginate: 1 });
    expect(JSON.parse(Buffer.from(page.next, 'base64url').toString()).at(-1)).toBeNull();
    expect(plain(await find({ __cursorPaginate: 1, __cursor: page.next }))).toEqual([{ title: 'Second' }]);

    const forbidden = [
      { status: 'secret' },
      { 'posts.status': 'secret' },
      { userId: 1 },
      { __not: { __or: [{ title: { op: '=', column: 'status' } }] } },
      { __orderBy: { revenue: 'asc' } },
      { __select: { title: 'MAX(revenue)' } },
      { __select: ['status as title'] },
      { __groupBy: ['status'] },
      { __groupBy: ['title'], __having: { 'SUM(revenue)': 5 } },
      { __relations: { author: { password: { startsWith: 'h' } } } },
      { __relations: { author: { 'posts.status': 'secret' } } },
      { __without: { comments: {} } },
      { __with: ['comments'] },
      { __with: ['author.posts'] },
      { __withCount: ['comments'] },
      { __joins: [{ table: 'comments' }] },
      { __joins: [{ table: 'users', localKey: 'title', foreignKey: 'password' }] },
      { __joins: [{ table: 'users', conditions: { password: 'hunter2' } }] },
      { __joins: [{ table: 'users' }], __orderBy: { 'users.password': 'asc' } },
      { __inOrder: [2] },
      { __trashed: 'only' },
      { title: { raw: '1 = 1' } },
    ];
    for (const conditions of forbidden) {
      const code = expect.stringMatching(/^(INVALID_QUERY|FORBIDDEN|NOT_FOUND)$/);
      await expect(find(conditions), JSON.stringify(conditions)).rejects.toMatchObject({ code });
    }
    await expect(find({ statu: 1 })).rejects.toThrow(/has no column "statu"\. The nearest is "title"\.$/);
    await expect(queryByConditions(Post, {}, { columns: ['titel'] })).rejects.toThrow('Did you mean "title"?');
  });

  test('values are those that findAll gives, and long keys stay exact', async () => {
    const { sequelize, sql } = await application(engine, '', engine === 'sqlite' ? {} : { timezone: '+05:30' });
    const {
      BIGINT,
      BLOB,
      BOOLEAN,
      DATE,
      DATEONLY,
      DECIMAL,
      DOUBLE,
      FLOAT,
      JSON: JSON_TYPE,
      TIME,
      ARRAY,
      INTEGER,
    } = DataTypes;
    const Sample = sequelize.define('sample', {
      ...{
        id: { type: BIGINT, primaryKey: true },
        bytes: BLOB,
        flag: BOOLEAN,
        at: DATE(3),
        day: DATEONLY,
        clock: TIME,
      },
      ...{ amount: DECIMAL(10, 2), wide: DOUBLE, narrow: FLOAT, doc: JSON_TYPE },
      ...(engine === 'postgres' && { list: ARRAY(INTEGER) }),
    });
    await sequelize.sync();
    const at = new Date('2024-03-10T02:30:00.123Z');
    const values = {
      bytes: Buffer.from([0, 255]),
      flag: true,
      at,
      day: '2024-03-10',
      clock: '02:30:00',
      amount: '1.50',
      wide: 0.1,
      narrow: 0.1,
      doc: { a: [1] },
    };
    await Sample.bulkCreate([{ id: 1, ...values, list: [1, 2] }, { id: 2 }]);
    await upsertMany(Sample, [{ id: 3, ...values }]);
    expect(plain(await queryByConditions(Sample))).toEqual(plain(await Sample.findAll({ order: ['id'] })));
    const [created, upserted] = plain(await queryByConditions(Sample, { at }));
    expect(upserted).toEqual({ ...created, id: upserted.id, list: upserted.list, updatedAt: upserted.updatedAt });
    expect(Math.abs(upserted.updatedAt - Date.now())).toBeLessThan(10 * 60_000);

    await upsertMany(Sample, [{ id: 9007199254740992n }, { id: '9007199254740993' }]);
    expect(await upsertMany(Sample, [{ id: '9007199254740993', wide: 2 }])).toMatchObject({ updated: 1 });
    expect(await sql('SELECT id FROM samples WHERE wide = 2')).toEqual([['9007199254740993']]);
    expect(ids(await queryByConditions(Sample, { id: 9007199254740993n }))).toEqual(['9007199254740993']);
  });

  test('upsertMany matches on one key, runs the behaviours, and writes all or nothing', async () => {
    const { sql, Post } = await magazine();
    const rows = [
      { slug: 'second', userId: 3 },
      { slug: 'third', userId: 1 },
      { headline: 'Third', userId: 3 },
    ];
    expect(await upsertMany(Post, rows, { key: ['slug'] })).toEqual({
      inserted: 1,
      updated: 1,
      unchanged: 1,
      skipped: 0,
    });
    expect((await sql('SELECT slug FROM posts WHERE user_id = 3 ORDER BY id')).flat()).toEqual(['second', 'third-1']);
    expect((await sql('SELECT post_count FROM users ORDER BY id')).flat()).toEqual(['2', '0', '2']);
    await expect(
      upsertMany(Post, [
        { id: 1, revenue: 2 },
        { id: 2, revenue: '1.005' },
      ]),
    ).rejects.toThrow(/Line 2.*would be rounded[^-]*$/s);
    await expect(upsertMany(Post, [{ slug: 'x' }], { key: 'slug' })).rejects.toThrow('"key" is a list of columns.');
    await expect(upsertMany(Post, [{ userId: 1 }, { user_id: 1 }])).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      message: '"userId" and "user_id" both fill "user_id".',
    });
    await expect(upsertMany(Post, [{ title: 'x' }], { key: ['title'] })).rejects.toThrow('not a unique key');
    expect(Number(await sql('SELECT revenue FROM posts WHERE id = 1'))).toBe(5);
    expect(await upsertMany(Post, [])).toMatchObject({ inserted: 0 });
  });

  test('conditions go through casts and names, and instances and upserts hold what is stored', async () => {
    const { sequelize, sql } = await application(
      engine,
      'CREATE TABLE items (id INT PRIMARY KEY, item_cents INT, note TEXT)',
    );
    const Item = sequelize.define(
      'item',
      { itemCents: DataTypes.INTEGER, note: DataTypes.TEXT },
      { timestamps: false },
    );
    attach(sequelize, { models: { items: { prefix: 'item_', casts: { cents: { money: 'EUR' } }, hidden: ['note'] } } });
    await upsertMany(Item, [{ id: 1, itemCents: 1999, note: 'a' }]);
    expect(await sql('SELECT item_cents FROM items')).toEqual([['1999']]);
    expect(plain(await queryByConditions(Item, { cents: '19.99' }))).toEqual([{ id: 1, itemCents: 1999, note: 'a' }]);
  });

  test('updateOnly saves what it is told to, and saveOriginal takes it all back', async () => {
    const { sql, Post } = await magazine();
    const row = async () => (await sql('SELECT title, status, user_id FROM posts WHERE id = 2'))[0];
    const post = await Post.findByPk(2);
    post.set({ status: 'unsaved', userId: 3 });
    await updateOnly(post, { headline: 'Only' });
    expect([await row(), post.changed()]).toEqual([
      ['Only', 'secret', '2'],
      ['status', 'userId'],
    ]);
    await updateOnly(post, ['userId']);
    expect(await row()).toEqual(['Only', 'secret', '3']);
    await expect(updateOnly(post, ['titel'])).rejects.toThrow('Did you mean "title"?');

    await saveOriginal(post);
    expect([await row(), post.status, post.changed()]).toEqual([['Second', 'secret', '2'], 'secret', false]);
    expect((await sql('SELECT post_count FROM users ORDER BY id')).flat()).toEqual(['2', '1', '0']);
  });
});

test('a query string is read as a document, or refused', () => {
  const text =
    '?status=a&status=b&n[between][]=1&n[between][]=2&at[null]=false&title[contains]=a+%26+b&constructor=x' +
    '&__or[0][id][op]=>&__or[0][id][value]=1&__with=user,tags&__orderBy[id]=desc&__and=[{"x":null}]&__limit=5#top';
  expect(conditionsFromQueryString(text)).toEqual({
    ...{ status: ['a', 'b'], n: { between: ['1', '2'] }, at: { null: false }, title: { contains: 'a & b' } },
    ...{ constructor: 'x', __or: [{ id: { op: '>', value: '1' } }], __with: ['user', 'tags'] },
    ...{ __orderBy: { id: 'desc' }, __and: [{ x: null }], __limit: '5' },
  });
  expect(conditionsFromQueryString(new URL('http://localhost/posts?a=1'))).toEqual({ a: '1' });
  expect(conditionsFromQueryString('/posts')).toEqual({});
  expect(conditionsFromQueryString('id=1&'.repeat(50)).id).toHaveLength(50);
  expect(() => conditionsFromQueryString('a[betwen]=1')).toThrow('Did you mean "between"?');
  expect(() => conditionsFromQueryString('a[__proto__][x]=1')).toThrow('cannot be a name');
  expect(() => conditionsFromQueryString('a=1&'.repeat(1001))).toThrow('too large');
  expect(() => conditionsFromQueryString(`a${'[b]'.repeat(40)}=1`)).toThrow('too large');
});
