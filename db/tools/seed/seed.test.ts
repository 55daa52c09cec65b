import { expect, test } from 'vitest';
import { applyRecorded } from '../../../server/services/changes/changes';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { seedChange } from './seed';

describeEngines('seed', (engine) => {
  const id = { sqlite: 'INTEGER PRIMARY KEY', mysql: 'INT AUTO_INCREMENT PRIMARY KEY', postgres: 'SERIAL PRIMARY KEY' }[
    engine
  ];
  const moment = engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME';
  const parent = (column, table) => `FOREIGN KEY (${column}) REFERENCES ${table} (id)`;
  const BLOG = `
    CREATE TABLE users (id ${id}, first_name VARCHAR(30) NOT NULL, last_name VARCHAR(30) NOT NULL,
      email VARCHAR(60) NOT NULL UNIQUE, role VARCHAR(9) NOT NULL DEFAULT 'member', post_count INT NOT NULL DEFAULT 0,
      deleted_at ${moment} NULL);
    CREATE TABLE posts (id ${id}, user_id INT NOT NULL, title VARCHAR(80) NOT NULL, slug VARCHAR(90) NOT NULL UNIQUE,
      created_at ${moment} NULL, ${parent('user_id', 'users')});
    CREATE TABLE profiles (user_id INT NOT NULL PRIMARY KEY, bio TEXT, ${parent('user_id', 'users')});
    CREATE TABLE tags (id ${id}, name VARCHAR(12) NOT NULL UNIQUE);
    CREATE TABLE post_tag (post_id INT NOT NULL, tag_id INT NOT NULL, ${parent('post_id', 'posts')}, ${parent('tag_id', 'tags')});
    CREATE TABLE migrations (id ${id}, migration VARCHAR(80) NOT NULL);`;
  const blog = (users = {}) =>
    workbench(engine, BLOG, {
      models: { users: { caches: { post_count: { count: 'posts' } }, ...users }, posts: { slug: { from: 'title' } } },
    });
  const one = async (bench, query) => Number((await bench.sql(query))[0][0]);

  test('rows are believable, repeatable, and the ones that the plan showed', async () => {
    const bench = await blog();
    const change = seedChange({ model: 'users', count: 20, seed: 7 });
    const shown = async (again) => (await bench.plan(again)).differences[0].rows.map(({ after }) => after.slice(0, 3));
    const planned = await shown(change);
    expect(await shown(seedChange({ model: 'users', count: 20, seed: 7 }))).toEqual(planned);
    expect(await shown(seedChange({ model: 'users', count: 20, seed: 8 }))).not.toEqual(planned);
    await bench.apply(change);
    const users = await queryRows(bench.database, 'users');
    expect(users.map((user) => [user.first_name, user.last_name, user.email])).toEqual(planned);
    for (const { first_name: name, email, role, post_count: posts } of users) {
      expect(email).toMatch(new RegExp(`^${name.slice(0, 2).toLowerCase()}.*@example\\.(com|net|org)$`));
      expect([role, posts]).toEqual(['member', 0]);
    }
    expect(await shown(seedChange({ model: 'users', count: 20, seed: 7 }))).not.toEqual(planned);
  });

  test('parents are created, chosen or given, and the behaviours do their part', async () => {
    const bench = await blog();
    const posts = (request) => seedChange({ model: 'posts', count: 10, ...request });
    expect(tablesOf(await bench.apply(posts({})))).toMatchObject({
      posts: '10 0 0',
      users: expect.stringMatching(/^2 /),
    });
    expect(await one(bench, 'SELECT SUM(post_count) FROM users')).toBe(10);
    for (const { title, slug, created_at: at } of await queryRows(bench.database, 'posts')) {
      expect(slug).toContain(title.slice(0, 2).toLowerCase());
      expect(at).not.toBeNull();
    }

    await bench.sql("UPDATE users SET deleted_at = '2024-01-01 00:00:00' WHERE id = 1");
    const owners = async () => (await bench.sql('SELECT DISTINCT user_id FROM posts WHERE id > 10')).flat();
    await bench.roundTrip(posts({}), async () => expect(await owners()).toEqual(['2']));
    await bench.roundTrip(posts({ set: { user_id: 1 } }), async () => expect(await owners()).toEqual(['1']));
    await bench.roundTrip(posts({ create: ['user'] }), async () => expect(await owners()).toHaveLength(10));
    await expect(bench.plan(posts({ set: { user_id: 99 } }))).rejects.toThrow('No row of "users" has id 99');
    await expect(bench.plan(posts({ create: ['usr'] }))).rejects.toThrow('Did you mean "user"?');
    // The database's own numbering goes on after ours.
    await bench.sql("INSERT INTO users (first_name, last_name, email) VALUES ('a', 'b', 'c')");
  });

  test('a pivot and a one-to-one use up the parents that there are before they make more', async () => {
    const bench = await blog();
    await bench.apply(seedChange({ model: 'posts', count: 4 }));
    await bench.apply(seedChange({ model: 'tags', count: 3 }));
    expect(tablesOf(await bench.apply(seedChange({ model: 'post_tag', count: 5 })))).toEqual({ post_tag: '5 0 0' });
    expect(tablesOf(await bench.apply(seedChange({ model: 'post_tag', count: 7 })))).toEqual({ post_tag: '7 0 0' });
    await bench.roundTrip(seedChange({ model: 'post_tag', count: 8 }), async (applied) => {
      expect(tablesOf(applied)).toEqual({ tags: '2 0 0', post_tag: '8 0 0' });
      expect(await one(bench, 'SELECT COUNT(*) FROM (SELECT DISTINCT post_id, tag_id FROM post_tag) AS pairs')).toBe(
        20,
      );
    });
    const profiles = await bench.roundTrip(seedChange({ model: 'profiles', count: 3 }));
    expect(tablesOf(profiles)).toEqual({ users: '2 0 0', profiles: '3 0 0' });
  });

  test('unique values hold across batches and against the table, with progress and Cancel', async () => {
    const bench = await blog();
    await bench.applyNow(seedChange({ model: 'tags', count: 500 }));
    const steps = [];
    const onProgress = ({ step, done, total }) => step === 'Making tags' && steps.push([done, total]);
    await applyRecorded(bench.connection, seedChange({ model: 'tags', count: 2100 }), { onProgress });
    expect(steps).toEqual([1000, 2000, 2100].map((done) => [done, 2100]));
    const controller = new AbortController();
    const cancelling = { signal: controller.signal, onProgress: ({ done }) => done > 0 && controller.abort() };
    await expect(
      applyRecorded(bench.connection, seedChange({ model: 'tags', count: 9000 }), cancelling),
    ).rejects.toThrow('Cancelled');
    expect(await one(bench, 'SELECT COUNT(*) FROM tags')).toBe(2600);
  });

  test('checks are read, and one that is not is named', async () => {
    const bench = await workbench(
      engine,
      `CREATE TABLE users (id ${id}); INSERT INTO users VALUES (1), (2);
      CREATE TABLE deals (id ${id}, rating INT NOT NULL CHECK (rating BETWEEN 7 AND 9),
        price DECIMAL(6,2) NOT NULL CHECK (price > 500 AND price <= 500.05), debt INT CHECK (debt < -10),
        size VARCHAR(5) NOT NULL CHECK (size IN ('s', 'it''s')), step INT NOT NULL CHECK (step IN (2, 4)),
        title VARCHAR(90) NOT NULL CHECK (LENGTH(title) >= 70), rate DECIMAL(2,2) NOT NULL,
        opens DATE NOT NULL CHECK (opens >= '2031-01-01'), closes DATE NOT NULL CHECK (closes >= '2031-01-01'),
        seller_id INT NOT NULL, buyer_id INT NOT NULL, ${parent('seller_id', 'users')}, ${parent('buyer_id', 'users')},
        CHECK (closes > opens), CHECK (seller_id <> buyer_id), CHECK (rating * 2 > step));`,
    );
    const { warnings } = await bench.roundTrip(seedChange({ model: 'deals', count: 200 }));
    expect(warnings).toEqual([expect.stringMatching(/has a check that the samples may not pass: .*rating.? \* 2/)]);
  });

  test('keys that share a column, point at their own table, or are only guessed', async () => {
    const bench = await workbench(
      engine,
      `CREATE TABLE teams (id ${id}, code CHAR(2) NOT NULL UNIQUE);
      CREATE TABLE seats (team_id INT NOT NULL, line INT NOT NULL, PRIMARY KEY (team_id, line), ${parent('team_id', 'teams')});
      CREATE TABLE desks (id ${id}, team_id INT NOT NULL, line INT NOT NULL, ${parent('team_id', 'teams')},
        FOREIGN KEY (team_id, line) REFERENCES seats (team_id, line));
      CREATE TABLE nodes (id ${id}, root_id INT NOT NULL, ${parent('root_id', 'nodes')});
      CREATE TABLE visits (id ${id}, node_id INT NOT NULL);`,
    );
    await bench.roundTrip(seedChange({ model: 'desks', count: 40 }));
    await bench.roundTrip(seedChange({ model: 'teams', count: 300 }));
    const guessed = await bench.roundTrip(seedChange({ model: 'visits' }));
    expect(guessed).toMatchObject({
      tables: [{ table: 'visits' }],
      warnings: [expect.stringContaining('points at nothing')],
    });
    await bench.apply(seedChange({}));
    expect(await one(bench, 'SELECT COUNT(*) FROM visits JOIN nodes ON nodes.id = node_id')).toBe(10);
    await bench.roundTrip(seedChange({ model: 'desks', set: { team_id: 3 } }));
  });

  test('a cycle is cut where a key can be NULL, and refused where none can', async () => {
    const cycle = (nullability) =>
      engine === 'sqlite'
        ? `CREATE TABLE shops (id ${id}, clerk_id INT ${nullability} REFERENCES clerks);
          CREATE TABLE clerks (id ${id}, shop_id INT NOT NULL REFERENCES shops)`
        : `CREATE TABLE shops (id ${id}, clerk_id INT ${nullability});
          CREATE TABLE clerks (id ${id}, shop_id INT NOT NULL, ${parent('shop_id', 'shops')});
          ALTER TABLE shops ADD ${parent('clerk_id', 'clerks')}`;
    const bench = await workbench(engine, cycle('NULL'));
    await bench.roundTrip(seedChange({ model: 'clerks' }));
    await bench.roundTrip(seedChange({ model: 'shops', create: ['clerk'] }));
    const closed = await workbench(engine, cycle('NOT NULL'));
    await expect(closed.plan(seedChange({ model: 'shops' }))).rejects.toThrow('"shops" and "clerks" each need a row');
  });

  test('settings choose the values, and every table leaves out bookkeeping', async () => {
    const seed = {
      first_name: 'color.human',
      last_name: { value: 'Test' },
      role: { oneOf: ['a', 'b'] },
      deleted_at: { between: ['2020-01-01', '2020-01-31'] },
    };
    const bench = await blog({ seed });
    await bench.roundTrip(seedChange({ model: 'users' }), async () => {
      for (const user of await queryRows(bench.database, 'users', { __trashed: 'only' }))
        expect(Object.values(user).join()).toMatch(/^\d+,[a-z ]+,Test,.*,[ab],0,2020-01-/);
      expect(await queryRows(bench.database, 'users')).toEqual([]);
    });
    const { tables } = await bench.roundTrip(seedChange({ count: 4 }));
    expect(Object.fromEntries(tables.map(({ table, inserted }) => [table, inserted]))).toEqual({
      users: 4,
      posts: 4,
      profiles: 4,
      tags: 4,
      post_tag: 4,
    });
  });
});

test('a cast shapes the samples, and a setting is in its form', async () => {
  const script =
    'CREATE TABLE items (id INTEGER PRIMARY KEY, price INT NOT NULL, fee INT NOT NULL, extra TEXT NOT NULL)';
  const casts = { price: { money: 'EUR' }, fee: { money: 'EUR' }, extra: 'json' };
  const bench = await workbench('sqlite', script, { models: { items: { casts, seed: { fee: { value: '2.50' } } } } });
  await bench.apply(seedChange({ model: 'items' }));
  expect(await bench.sql('SELECT MIN(price) >= 100, MAX(fee), MIN(json_valid(extra)) FROM items')).toEqual([
    ['1', '250', '1'],
  ]);
});

test('rows stay in the access scope where it names a value, and the plan warns where it does not', async () => {
  const script = 'CREATE TABLE items (id INTEGER PRIMARY KEY, tenant INT, size INT)';
  const access = { tenant: 7, size: { op: '>', value: 3 } };
  const bench = await workbench('sqlite', script, { models: { items: { access } } });
  const { warnings } = await bench.apply(seedChange({ model: 'items' }));
  expect(await bench.sql('SELECT DISTINCT tenant FROM items')).toEqual([['7']]);
  expect(warnings).toEqual([expect.stringContaining('may lie outside its access scope')]);
});

test('what cannot be seeded is refused with its cause', async () => {
  const script = `CREATE TABLE sizes (id INTEGER PRIMARY KEY, size TEXT NOT NULL UNIQUE CHECK (size IN ('s', 'm', 'l')));
    CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT); CREATE VIEW all_sizes AS SELECT * FROM sizes`;
  const bench = await workbench('sqlite', script, { models: { notes: { seed: { body: 'lorem.sentense' } } } });
  await bench.roundTrip(seedChange({ model: 'sizes', count: 3 }));
  await expect(bench.plan(seedChange({ model: 'sizes', count: 4 }))).rejects.toThrow(
    '"size" of "sizes" must be unique',
  );
  await expect(bench.plan(seedChange({ model: 'all_sizes' }))).rejects.toThrow('It is a view');
  await expect(bench.plan(seedChange({ model: 'notes' }))).rejects.toThrow(
    /seed\.body: .*Did you mean "lorem.sentence"/,
  );
  for (const count of [0, 1.5, NaN, 1_000_001]) expect(() => seedChange({ count })).toThrow('from 1 to 1,000,000');
});
