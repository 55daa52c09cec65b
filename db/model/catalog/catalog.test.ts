import { expect, onTestFinished, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { createDatabase } from '../../../testing/databases';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { observeStatements } from '../../engine/contract/session';
import { Database } from '../../engine/database';
import { parseConfig } from './config';

const EXTRA = `
CREATE TABLE currencies (id INT PRIMARY KEY, code VARCHAR(3) NOT NULL UNIQUE);
CREATE TABLE profiles (
  user_id INT NOT NULL UNIQUE, currency VARCHAR(3), parent_id INT, theme VARCHAR(9) DEFAULT 'it''s', stripe_id VARCHAR(9),
  FOREIGN KEY (currency) REFERENCES currencies (code) ON DELETE SET NULL
);
CREATE INDEX profiles_looks ON profiles (theme, currency);
CREATE TABLE follows (
  follower_id INT, followed_id INT, FOREIGN KEY (follower_id) REFERENCES users (id), FOREIGN KEY (followed_id) REFERENCES users (id)
);`;

const relationsOf = (model) =>
  Object.fromEntries(model.relations.map(({ name, kind, model }) => [name, `${kind} ${model}`]));

async function scratch(engine, script) {
  const created = await createDatabase(engine, script);
  onTestFinished(() => created.drop());
  return created;
}

describeEngines('the catalog', (engine) => {
  const state = useDatabase(engine, blogSql(engine) + EXTRA);
  const model = async (name) => (await state.database.catalog()).model(name);

  test('knows types, enums, secrets and conventions', async () => {
    const posts = await model('posts');
    expect(posts.columns.map(({ kind }) => kind).join(' ')).toBe(
      'integer integer integer text enum decimal text json datetime datetime',
    );
    expect(posts.columns[4].values).toEqual(['published', 'draft', 'archived']);
    expect(posts.columns[5]).toMatchObject({ precision: 10, scale: 2, nullable: true, default: null });
    expect(posts).toMatchObject({
      key: ['id'],
      label: ['title'],
      softDelete: 'deleted_at',
      createdAt: 'created_at',
      readOnly: null,
    });
    expect((await model('users')).columns.filter(({ secret }) => secret)).toMatchObject([{ name: 'password' }]);
  });

  test('knows defaults, indexes and a key that is not primary', async () => {
    const profiles = await model('profiles');
    expect(profiles.key).toEqual(['user_id']);
    expect(profiles.columns[3].default).toMatch(/^'it''s'/);
    expect(profiles.indexes).toContainEqual({
      name: 'profiles_looks',
      columns: ['theme', 'currency'],
      unique: false,
      primary: false,
      partial: false,
    });
    expect(profiles.foreignKeys).toMatchObject([
      { columns: ['currency'], model: 'currencies', references: ['code'], onDelete: 'SET NULL' },
    ]);
  });

  test('names relations, and settles clashes by the column', async () => {
    expect(relationsOf(await model('posts'))).toEqual({
      user: 'belongsTo users',
      editor: 'belongsTo users',
      comments: 'hasMany comments',
      post_tag: 'hasMany post_tag',
      tags: 'belongsToMany tags',
    });
    expect(relationsOf(await model('users'))).toEqual({
      country: 'belongsTo countries',
      posts: 'hasMany posts',
      posts_editor_id: 'hasMany posts',
      profile: 'hasOne profiles',
      follows_follower_id: 'hasMany follows',
      follows_followed_id: 'hasMany follows',
      users_follower_id: 'belongsToMany users',
      users_followed_id: 'belongsToMany users',
    });
    expect((await model('profiles')).relations.map(({ name, origin }) => `${name} ${origin}`)).toEqual([
      'user convention',
      'currency_currency database',
      'parent convention',
      'profiles convention',
    ]);
    expect((await state.database.catalog()).models.filter(({ pivot }) => pivot).map(({ name }) => name)).toEqual([
      'follows',
      'post_tag',
    ]);
  });

  test('takes as many statements for many tables as for few', async () => {
    const count = async (database) => {
      let statements = 0;
      await observeStatements(
        () => statements++,
        () => database.catalog(),
      );
      return statements;
    };
    const many = await scratch(
      engine,
      Array.from({ length: 40 }, (_, n) => `CREATE TABLE t${n} (id INT PRIMARY KEY);`).join(''),
    );
    expect(await count(await many.open())).toBe(await count(await state.test.open()));
  });

  test('a wrong setting spoils only itself', async () => {
    const config = parseConfig('{"models": {"post": {}, "posts": {"label": "titel", "softDelete": false}}}');
    const catalog = await (await state.test.open({ config })).catalog();
    expect(catalog.warnings).toEqual([
      'rowsmith.json, at models.post: There is no model "post". Did you mean "posts"?',
      'rowsmith.json, at models.posts.label: "posts" has no column "titel". Did you mean "title"?',
    ]);
    expect(catalog.model('posts')).toMatchObject({ label: ['title'], softDelete: null });
  });

  test('a broken view spoils only itself', async () => {
    const breaking =
      engine === 'postgres'
        ? 'CREATE MATERIALIZED VIEW broken AS SELECT 1 AS n WITH NO DATA'
        : 'CREATE TABLE gone (n INT); CREATE VIEW broken AS SELECT n FROM gone; DROP TABLE gone';
    const database = await (
      await scratch(engine, `CREATE TABLE kept (n INT); CREATE VIEW sound AS SELECT n FROM kept; ${breaking}`)
    ).open();
    expect((await database.catalog()).models.map(({ name, problem }) => [name, problem !== null])).toEqual([
      ['broken', true],
      ['kept', false],
      ['sound', false],
    ]);
    expect(await queryRows(database, 'sound')).toEqual([]);
    await expect(queryRows(database, 'broken')).rejects.toThrow('"broken" cannot be read.');
  });
});

describeEngines(
  'an account that may read little',
  (engine) => {
    test('sees the rest as forbidden', async () => {
      const created = await createDatabase(engine, blogSql(engine));
      const user = engine === 'mysql' ? `${created.name}@'%', ${created.name}@localhost` : created.name;
      const accounts = user
        .split(', ')
        .map((account) => `CREATE USER ${account} ${engine === 'mysql' ? 'IDENTIFIED BY' : 'PASSWORD'} 'secret';`);
      await created.sql(
        `${accounts.join('')} GRANT SELECT ON posts TO ${user}; GRANT INSERT ON users TO ${user}; GRANT SELECT (id) ON tags TO ${user}`,
      );
      const database = await Database.open({ ...created.settings, user: created.name, password: 'secret' });
      onTestFinished(async () => {
        await database.close();
        await created.sql(`${engine === 'postgres' ? `DROP OWNED BY ${user};` : ''} DROP USER ${user}`);
        await created.drop();
      });
      expect(await queryRows(database, 'posts')).toHaveLength(5);
      expect(await queryRows(database, 'tags', { id: 1 })).toEqual([{ id: 1 }]);
      await expect(queryRows(database, 'users')).rejects.toThrow('This account may not read it.');
    });
  },
  ['mysql', 'postgres'],
);

describeEngines(
  'schemas and partitions',
  (engine) => {
    test('are models, with relations across them', async () => {
      const created = await scratch(
        engine,
        `
      CREATE SCHEMA audit; CREATE DOMAIN year AS SMALLINT;
      CREATE TABLE users (id INT PRIMARY KEY, born year); CREATE TABLE audit.users (id INT PRIMARY KEY);
      CREATE TABLE audit.events (id INT PRIMARY KEY, user_id INT REFERENCES public.users) PARTITION BY RANGE (id);
      CREATE TABLE audit.events_old PARTITION OF audit.events FOR VALUES FROM (0) TO (10);
      CREATE TABLE notes (id INT PRIMARY KEY, event_id INT REFERENCES audit.events);
      INSERT INTO users VALUES (1, 1999), (2, NULL); INSERT INTO audit.events VALUES (5, 1);`,
      );
      const database = await created.open();
      const catalog = await database.catalog();
      expect(catalog.models.map(({ name }) => name)).toEqual([
        'notes',
        'users',
        'audit.events',
        'audit.events_old',
        'audit.users',
      ]);
      expect(catalog.model('events_old').partitionOf).toBe('audit.events');
      expect(relationsOf(catalog.model('users'))).toEqual({ events: 'hasMany audit.events' });
      expect(relationsOf(catalog.model('notes'))).toEqual({ event: 'belongsTo audit.events' });
      expect(await queryRows(database, 'users', { __relations: { events: { id: 5 } } })).toEqual([
        { id: 1, born: 1999 },
      ]);
    });
  },
  ['postgres'],
);

describeEngines(
  'a FLOAT',
  (engine) => {
    test('keeps every digit, and is found by what was typed', async () => {
      const database = await (
        await scratch(engine, 'CREATE TABLE t (f FLOAT, p POINT); INSERT INTO t VALUES (1.2345678, POINT(0, 0))')
      ).open();
      expect(await queryRows(database, 't', { f: 1.2345678 })).toEqual([
        { f: Math.fround(1.2345678), p: `0x0000000001010000${'0'.repeat(34)}` },
      ]);
    });
  },
  ['mysql'],
);

test.each([
  ['{"version": 2}', 'written by a newer Rowsmith'],
  ['{"models": {"posts": {"lable": "x"}}}', 'at models.posts: There is no setting "lable". Did you mean "label"?'],
  ['{"timezone": "Mars/Base"}', 'at timezone: Expected a time zone'],
  ['{"models": ', 'not valid JSON'],
])('rowsmith.json %s is refused', (text, message) => {
  expect(() => parseConfig(text)).toThrow(message);
});
