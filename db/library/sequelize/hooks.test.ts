import { hash } from 'node:crypto';
import { AsyncLocalStorage } from 'node:async_hooks';
import { DataTypes, ForeignKeyConstraintError, literal, Op, Sequelize, UniqueConstraintError } from 'sequelize';
import { describe, expect, onTestFinished, test } from 'vitest';
import { behaviourSuite, OLD, UUID } from '../../../testing/behaviours';
import { describeEngines } from '../../../testing/engines';
import { application, magazineApplication } from '../../../testing/sequelize';
import { attach, checkCaches, queryByConditions, rebuildCaches, upsertMany } from '..';

const camel = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name.replace('_id', 'Id'), value]));

describeEngines('behaviours through hooks', (engine) => {
  async function models() {
    const { sequelize, sql } = await magazineApplication(engine);
    return { sql, of: (table) => sequelize.model(table.slice(0, -1)) };
  }

  describe('one instance at a time', () =>
    behaviourSuite(engine, async () => {
      const { sql, of } = await models();
      const each = async (table, id, work) => {
        for (const instance of await of(table).findAll({ where: { id }, paranoid: false, order: ['id'] }))
          await work(instance);
      };
      return {
        sql,
        insert: async (table, rows) => {
          for (const row of rows) await of(table).create(camel(row));
        },
        update: (table, ids, values) => each(table, ids, (instance) => instance.update(camel(values))),
        remove: (table, ids, force = false) => each(table, ids, (instance) => instance.destroy({ force })),
        restore: (table, ids) => each(table, ids, (instance) => instance.restore()),
      };
    }));

  describe('in bulk', () =>
    behaviourSuite(engine, async () => {
      const { sql, of } = await models();
      return {
        sql,
        insert: (table, rows) => of(table).bulkCreate(rows.map(camel), { validate: true }),
        update: (table, id, values) => of(table).update(camel(values), { where: { id } }),
        remove: (table, id, force = false) => of(table).destroy({ where: { id }, force }),
        restore: (table, id) => of(table).restore({ where: { id } }),
      };
    }));

  const noDrift = async (sequelize) =>
    expect((await checkCaches(sequelize)).map(({ drifted }) => drifted)).toEqual([0, 0, 0]);

  test("they run in the caller's transaction, on its one connection, and are rolled back with it", async () => {
    const { sequelize, sql, User, Post } = await magazineApplication(engine, { pool: { max: 1 } });
    const transaction = await sequelize.transaction();
    const posts = await Promise.all([1, 2].map(() => Post.create({ title: 'Hi', userId: 1 }, { transaction })));
    expect(posts.map(({ slug, uuid }) => [slug, uuid])).toEqual(
      ['hi', 'hi-1'].map((slug) => [slug, expect.stringMatching(UUID)]),
    );
    expect(posts[0].changed()).toBe(false);
    expect((await User.findByPk(1, { transaction })).postCount).toBe(2);
    await transaction.rollback();
    expect(await sql("SELECT post_count FROM users WHERE id = 1 AND updated_at < '2002-01-01'")).toEqual([['0']]);
    if (engine === 'mysql') {
      const lock = hash('md5', `${sequelize.getDatabaseName()}.the slugs of "posts"`);
      expect(await sql(`SELECT IS_FREE_LOCK('rowsmith.${lock}')`)).toEqual([['1']]);
    }
    await expect(Post.create({ title: 'Late' }, { transaction })).rejects.toThrow('has ended');

    // Without a transaction, a write whose cache cannot follow is taken back too.
    const large = { title: 'Large', userId: 1, status: 'published', revenue: '99999999.00' };
    await Post.create(large);
    await expect(Post.create(large)).rejects.toThrow('cannot hold its true value');
    await expect(Post.create({ slug: 'large', userId: 2 })).rejects.toThrow(UniqueConstraintError);
    expect(await sql('SELECT slug FROM posts')).toEqual([['large']]);
    await noDrift(sequelize);
  });

  // SQLite has one writer at a time.
  if (engine !== 'sqlite')
    test('transactions that began before one another still count and number right', async () => {
      const { sequelize, sql, Post } = await magazineApplication(engine);
      const transactions = await Promise.all([1, 2, 3].map(() => sequelize.transaction()));
      for (const transaction of transactions) await Post.count({ transaction });
      await Promise.all(
        transactions.map((transaction) =>
          Post.create({ title: 'Race', userId: 1 }, { transaction }).finally(() => transaction.commit()),
        ),
      );
      expect((await sql('SELECT slug FROM posts ORDER BY slug')).flat()).toEqual(['race', 'race-1', 'race-2']);
      expect(await sql('SELECT post_count FROM users WHERE id = 1')).toEqual([['3']]);
    });

  if (engine === 'mysql')
    test('a write that waits for the slugs lets go of the rows that their holder needs', async () => {
      const { sequelize, sql, Post } = await magazineApplication(engine);
      const transaction = await sequelize.transaction();
      await Post.create({ title: 'Held', userId: 1 }, { transaction });
      const waiting = Post.create({ title: 'Held', userId: 2 });
      const waiters = "SELECT 1 FROM information_schema.processlist WHERE db = DATABASE() AND state = 'User lock'";
      await expect.poll(() => sql(waiters), { timeout: 20_000 }).toHaveLength(1);
      await Post.create({ title: 'Held', userId: 2 }, { transaction });
      await transaction.commit();
      expect((await waiting).slug).toBe('held-2');
    });

  test("they go by the application's own associations, trash column and cascades", async () => {
    const { sequelize } = await application(engine, '', {
      define: {},
      ...(engine === 'sqlite' && { storage: ':memory:' }),
    });
    const { INTEGER, STRING } = DataTypes;
    const Shelf = sequelize.define(
      'Shelf',
      { noteCount: INTEGER, bookCount: INTEGER },
      { paranoid: true, deletedAt: 'goneAt' },
    );
    const Book = sequelize.define('Book', {});
    const Note = sequelize.define(
      'Note',
      { ownerId: INTEGER, ownerType: STRING },
      { paranoid: true, deletedAt: 'goneAt' },
    );
    Shelf.hasMany(Note, { as: 'remarks', foreignKey: 'ownerId', constraints: false, scope: { ownerType: 'shelf' } });
    Shelf.hasMany(Book, { as: 'volumes', foreignKey: 'place', onDelete: 'cascade', hooks: true });
    const destroyed = [];
    Book.afterDestroy((book) => void destroyed.push(book.get('id')));
    const caches = { noteCount: { count: 'remarks' }, bookCount: { count: 'volumes' } };
    attach(sequelize, { models: { Shelves: { caches, cascadeDelete: ['remarks'] } } });
    await sequelize.sync();

    const shelf = await Shelf.create();
    await Promise.all(['shelf', 'shelf', 'book'].map((ownerType) => Note.create({ ownerId: 1, ownerType })));
    await Book.create({ place: 1 });
    expect((await shelf.reload()).toJSON()).toMatchObject({ noteCount: 2, bookCount: 1 });
    await shelf.destroy();
    expect(await Note.count()).toBe(1);
    await shelf.restore();
    expect(await Note.count()).toBe(3);
    await shelf.destroy({ force: true });
    expect([await Note.count({ paranoid: false }), await Shelf.count({ paranoid: false }), destroyed]).toEqual([
      1,
      0,
      [1],
    ]);
  });

  test('every other way to write is followed, unless hooks are off', async () => {
    const { sequelize, sql, User, Post, Tag } = await magazineApplication(engine);
    const published = { status: 'published', revenue: 1 };
    const user = await User.create({ name: 'Di', posts: [{ title: 'Nested', ...published }] }, { include: [Post] });
    const [post] = user.posts;
    const [found] = await Post.findOrCreate({ where: { headline: 'Found' }, defaults: { userId: literal('1 + 1') } });
    const [first, second] = await Post.bulkCreate([{ title: 'Each' }, { title: 'Each' }], { individualHooks: true });
    expect([post, found, first, second].map(({ slug }) => slug).sort()).toEqual(['each', 'each-1', 'found', 'nested']);
    const tickets = await sequelize.model('ticket').bulkCreate([{}, {}]);
    expect(tickets.map((ticket) => ticket.get('slug'))).toEqual(['1', '2']);
    const tag = await Tag.create({ name: 'Old' });
    expect((await tag.update({ name: 'New' })).slug).toBe('new');

    const steps = [
      () => post.increment('revenue', { by: 4 }),
      () => Post.decrement({ revenue: 2 }, { where: { headline: 'Nested' } }),
      () => user.addPosts([first, second]),
      () => Post.update({ revenue: literal('id * 2'), status: 'published' }, { where: literal('id > 2') }),
      () => Post.upsert({ id: post.id, title: 'Moved', userId: 1, ...published }),
      () =>
        Post.bulkCreate(
          [
            { id: first.id, userId: 3 },
            { id: 50, title: 'Fifty', userId: 3 },
          ],
          { updateOnDuplicate: ['userId', 'slug', 'uuid'] },
        ),
      () => Post.destroy({ where: literal('user_id = :id'), replacements: { id: 3 }, force: true, limit: 1 }),
      () => Post.destroy({ where: { userId: { [Op.gt]: 3 } }, individualHooks: true }),
    ];
    let last;
    for (const step of steps) {
      await step();
      await noDrift(sequelize);
      const now = await sql('SELECT post_count, revenue_total FROM users ORDER BY id');
      expect(now, String(step)).not.toEqual(last);
      last = now;
    }
    expect(await sql(`SELECT slug, uuid FROM posts WHERE id = ${post.id}`)).toEqual([['nested', post.uuid]]);

    await sql(`UPDATE users SET updated_at = '${OLD}'`);
    await Post.update({ userId: 2 }, { where: { id: post.id }, hooks: false });
    expect(await checkCaches(sequelize, { cache: 'users.post_count' })).toEqual([
      { cache: 'users.post_count', drifted: 2 },
    ]);
    expect(await rebuildCaches(sequelize)).toEqual({ updated: 2 });
    await noDrift(sequelize);
    expect(await sql("SELECT id FROM users WHERE updated_at > '2002-01-01'")).toEqual([]);

    await post.addTag(tag);
    await expect(tag.destroy()).rejects.toThrow(ForeignKeyConstraintError);
  });

  test('aliases work in values, properties and options', async () => {
    const { sequelize } = await application(engine, '');
    const settings = { prefix: 'note_', aliases: { heading: 'note_title' }, deprecated: { caption: 'heading' } };
    attach(sequelize, { models: { notes: settings } });
    const Note = sequelize.define('note', { noteTitle: DataTypes.STRING, noteRank: DataTypes.INTEGER });
    const Folder = sequelize.define('folder', {});
    Folder.hasMany(Note);
    await sequelize.sync();
    const folder = await Folder.create();
    const note = Object.assign(await Note.create({ heading: 'a', rank: 2, folderId: folder.get('id') }), {
      caption: 'b',
    });
    await note.save();
    await Note.create({ title: 'c', rank: 1 });
    await Note.increment('rank', { where: { [Op.or]: [{ heading: 'b', title: 'b' }] } });
    const rows = await Note.findAll({ attributes: ['heading', 'rank'], order: [['rank', 'DESC']] });
    expect(rows.map((row) => [row.get('caption'), row.toJSON()])).toEqual([
      ['b', { noteTitle: 'b', noteRank: 3 }],
      ['c', { noteTitle: 'c', noteRank: 1 }],
    ]);
    expect(await Note.max('rank')).toBe(3);
    expect(await Folder.count({ include: [{ model: Note, where: { heading: 'b' } }] })).toBe(1);
  });
});

test('the transaction of a CLS namespace is used', async () => {
  const storage = new AsyncLocalStorage<Map<string, unknown>>();
  Sequelize.useCLS({
    bind: (work) => work,
    run: (work) => storage.run(new Map(), work),
    get: (key) => storage.getStore()?.get(key),
    set: (key, value) => storage.getStore()?.set(key, value),
  });
  onTestFinished(() => void Reflect.deleteProperty(Sequelize, '_cls'));
  const { sequelize, sql, Post } = await magazineApplication('sqlite');
  const failing = sequelize.transaction(async () => {
    await upsertMany(Post, [{ title: 'a', userId: 1 }]);
    await Post.increment('userId', { where: {} });
    throw new Error(`Found ${(await queryByConditions(Post, { userId: 2 })).length}.`);
  });
  await expect(failing).rejects.toThrow('Found 1.');
  expect(await sql('SELECT COUNT(*) FROM posts')).toEqual([['0']]);
});

test('a mistake in the settings or the dialect is named', async () => {
  const { sequelize, Post } = await magazineApplication('sqlite');
  expect(() => attach(sequelize, { version: 1, models: { posts: { slugs: {} } } } as never)).toThrow(
    'Did you mean "slug"?',
  );
  attach(sequelize, { models: { posts: { slug: { from: 'titel' } } } });
  await expect(Post.create({ title: 'a' })).rejects.toThrow(/models\.posts\.slug.*Did you mean "title"/);
  expect(() => attach(new Sequelize({ dialect: 'mariadb', dialectModule: {} }), {})).toThrow('use "mysql"');
});
