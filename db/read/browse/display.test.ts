import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { columnOf, exported, gridPage } from '../../../testing/display';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { applyColumnNames, applyDisplay } from '../../model/catalog/display-settings';
import { NO_EXTENSIONS } from '../../model/types/extensions';
import { updateChange } from '../../tools/edit/bulk';
import { readRecord } from './record';

const script = (engine) => `
CREATE TABLE users (
  id INT PRIMARY KEY, first_name VARCHAR(20), slug VARCHAR(20) UNIQUE, total BIGINT, password VARCHAR(20), memo TEXT,
  is_active BOOLEAN, is_draft SMALLINT NOT NULL DEFAULT 0
);
CREATE TABLE posts (
  id INT PRIMARY KEY, user_id INT, published_at ${engine === 'postgres' ? 'TIMESTAMP(0)' : 'DATETIME'} NULL,
  FOREIGN KEY (user_id) REFERENCES users (id)
);
INSERT INTO users VALUES (1, 'Ada <b>', 'ada', 9007199254740993, 'hunter2', 'm', TRUE, 0),
  (2, 'Bo', '1', 50, NULL, NULL, FALSE, 2), (3, NULL, NULL, NULL, NULL, NULL, NULL, 0);
INSERT INTO posts VALUES (1, 1, '2020-01-02 03:04:05'), (2, 2, NULL);`;

const users = {
  casts: { total: { money: 'EUR' } },
  label: '{{ first_name }} ({{ money.format(total, "EUR") }})',
  computed: {
    double: '{{ total * 2 }}',
    leak: '{{ shop.echo(password) }}',
    fails: '{{ shop.check(id) }}',
    bad: '{{ nme }}',
  },
  active: 'is_active',
  draft: 'is_draft',
  routeKey: 'slug',
  hidden: ['memo'],
  views: { list: ['first_name', 'double', 'id'] },
  scopes: { own: { id: 3 } },
};
const config = { models: { users, posts: { draft: 'published_at' } } };
const shop = {
  echo: (text) => `[${text}]`,
  check(id) {
    if (id === 2) throw new Error('Not this one');
    return 'fine';
  },
};
const scopes = {
  users: { rich: { total: { op: '>', value: { $param: 'min', default: 1 } } }, own: { id: 1 } },
  gone: { x: {} },
};
const extensions = { ...NO_EXTENSIONS, templateFunctions: { shop }, scopes };
const ADA = 'Ada <b> (€90,071,992,547,409.93)';

describeEngines('display settings', (engine) => {
  const state = useDatabase(engine, script(engine), { config, extensions });
  const scoped = (model, name, params = {}) => columnOf(state.database, model, 'id', { __scopes: { [name]: params } });
  const inSight = ({ columns }) => columns.filter(({ hidden }) => !hidden).map(({ name }) => name);

  test('a mistake is a warning that spoils only itself', async () => {
    expect((await state.database.catalog()).warnings).toEqual([
      expect.stringMatching(/^A plugin's scope "x" of "gone" cannot be used/),
      expect.stringMatching(/models.users.computed.bad: "users" has no column "nme"/),
    ]);
    const wrong = { users: { routeKey: 'first_name', active: 'memo', hidden: ['nope', 'memo'], label: '{{ id' } };
    const catalog = await (await state.test.open({ config: { models: wrong } })).catalog();
    expect(catalog.warnings.map((warning) => /users\.(\w+)/.exec(warning)[1])).toEqual([
      'active',
      'routeKey',
      'label',
      'hidden',
    ]);
    expect(catalog.model('users')).toMatchObject({ routeKey: null, hidden: ['memo'], labelTemplate: null });
  });

  test('flags and plugins give scopes', async () => {
    const found = [];
    for (const name of ['active', 'inactive', 'published', 'drafted', 'rich', 'own'])
      found.push(await scoped('users', name));
    expect(found).toEqual([[1], [2, 3], [1, 3], [2], [1], [3]]);
    expect(await scoped('users', 'rich', { min: '0.49' })).toEqual([1, 2]);
    expect([await scoped('posts', 'published'), await scoped('posts', 'drafted')]).toEqual([[1], [2]]);
  });

  test('a flag takes true and false, and a timestamp that is set stays', async () => {
    const { database, roundTrip } = await workbench(engine, script(engine), { models: { posts: config.models.posts } });
    const publish = (published_at) => updateChange({ model: 'posts', conditions: {}, all: true }, { published_at });
    const stamps = () => columnOf(database, 'posts', 'published_at');
    await roundTrip(publish(true), async () =>
      expect(await stamps()).toEqual(['2020-01-02 03:04:05', expect.stringMatching(/^20\d\d-/)]),
    );
    await roundTrip(publish(false), async () => expect(await stamps()).toEqual([null, null]));
  });

  test('the grid has the list view, computed columns, labels and routes', async () => {
    const page = await gridPage(state.database, 'users');
    expect(inSight(page)).toEqual(['first_name', 'double', 'id']);
    const place = (name) => page.columns.findIndex((column) => column.name === name);
    const valuesOf = (name) => page.rows.map(({ values }) => values[place(name)]);
    expect(valuesOf('double')).toEqual(['180143985094819.86', '1.00', '']);
    expect(valuesOf('leak')[0]).toBe('[••••••••]');
    expect(valuesOf('fails')).toEqual(['fine', null, 'fine']);
    expect(page.rows[1].notes).toEqual({ [place('fails')]: 'The template failed: Not this one' });
    expect(JSON.stringify(page)).not.toContain('hunter2');
    expect(page.rows.map(({ label, route }) => [label, route])).toEqual([
      [ADA, 'ada'],
      ['Bo (€0.50)', '1'],
      ['()', undefined],
    ]);
    expect((await gridPage(state.database, 'posts')).rows[0].links[1]).toEqual({
      model: 'users',
      key: { id: 1 },
      label: ADA,
      route: 'ada',
    });

    const selected = await gridPage(state.database, 'users', { __select: ['memo'] });
    expect([inSight(selected), selected.rows[0].label]).toEqual([['memo'], ADA]);
    await expect(gridPage(state.database, 'users', { double: 1 })).rejects.toThrow('computed for display');
  });

  test('a record is found by its route key, and by its key', async () => {
    const record = await readRecord(state.database, 'users', 'ada');
    expect(record).toMatchObject({ label: ADA, row: { key: { id: 1 } } });
    expect(record.columns.filter(({ hidden }) => hidden).map(({ name }) => name)).toEqual(['memo']);
    expect((await readRecord(state.database, 'users', '1')).row.key).toEqual({ id: 2 });
    expect((await readRecord(state.database, 'users', '{"id":1}')).row.route).toBe('ada');
    await expect(readRecord(state.database, 'users', 'eve')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('results leave a hidden column out unless it is selected, and SQL keeps it', async () => {
    const { database } = state;
    expect((await queryRows(database, 'users', { memo: 'm' }))[0]).not.toHaveProperty('memo');
    expect((await queryRows(database, 'posts', { __with: ['user'] }))[0].user).not.toHaveProperty('memo');
    expect(await columnOf(database, 'users', 'memo', { id: 1, __select: ['*'] })).toEqual(['m']);
    expect(String(await exported(database, 'users', 'csv'))).toMatch(
      /^id,first_name,slug,total,password,is_active,is_draft\n/,
    );
    expect(String(await exported(database, 'users', 'sql'))).toContain('memo');
  });

  test("a later layer keeps what it does not mention, and the application's hidden columns stay in results", async () => {
    const database = await state.test.open();
    const catalog = await database.catalog();
    for (const [origin, settings] of [
      ['application', { aliases: { given: 'first_name' }, hidden: ['memo'], active: 'is_active', routeKey: 'slug' }],
      ['config', { camelCase: true, aliases: { is_active: 'is_draft' } }],
    ]) {
      const applying = { catalog, model: catalog.model('users'), settings, origin, attempt: (_path, apply) => apply() };
      applyColumnNames(applying);
      applyDisplay(applying);
    }
    const rows = await queryRows(database, 'users', { given: { null: false }, __scopes: { active: {} } });
    expect(rows).toMatchObject([{ firstName: 'Ada <b>', memo: 'm' }]);
    expect(inSight(await gridPage(database, 'users'))).not.toContain('memo');
    expect(catalog.model('users').routeKey).toBe('slug');
  });
});
