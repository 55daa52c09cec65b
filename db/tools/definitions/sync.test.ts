import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyRecorded } from '../../../server/services/changes/changes';
import { workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { TYPE_NAMES } from '../../base/syntax/column-types';
import { briefColumns } from '../../model/types/brief';
import { editChange } from '../edit/edit';
import { seedChange } from '../seed/seed';
import { syncChange } from './sync';

const NOT_UNDONE = 'Changes to the schema (DDL) are not undone: new tables and columns stay.';
const insert = (model, values = {}) => editChange({ model, inserts: [{ values }] });

async function declare(bench, models) {
  writeFileSync(join(bench.directory, 'rowsmith.json'), JSON.stringify({ models }));
  await bench.connection.refresh();
  await bench.connection.database();
}

describeEngines('sync', (engine) => {
  test('every type is created, seeded, and described again with no difference', async () => {
    const types = [...TYPE_NAMES.keys()].map((name) => [
      `a ${name}`,
      /^(enum|set)$/.test(name) ? `${name}|values:a,b` : name,
    ]);
    const columns = {
      id: 'int|unsigned|ai',
      ...Object.fromEntries(types),
      price: 'decimal|precision:8|scale:2|unsigned|default:1.5',
      below: 'smallint|default:-3',
      huge: 'bigint|default:9007199254740993',
      flag: 'bool|default:true',
      bits: 'bit|length:4|default:5',
      seen: 'datetime|precision:3|default:now',
      day: 'date|default:now',
      since: 'datetime|default:2024-03-10 02:30:00',
      only: 'enum|values:one|default:one',
      size: 'varchar|length:2|values:S,M,XL|nullable',
      stars: 'tinyint|values:1,3,5',
      code: 'char|length:8|unique',
      note: 'text|default:none',
    };
    const settings = { columns, timestamps: true, softDelete: 'deleted_at', uuid: 'uuid' };
    const pairs = { columns: { a: 'int|primary', b: 'varchar|length:9|primary' } };
    const bench = await workbench(engine, '', { models: { things: settings, pairs } });

    const plan = await bench.plan(syncChange());
    expect(plan.warnings).toEqual([NOT_UNDONE]);
    expect(plan.statements).toEqual([expect.stringMatching(/^CREATE TABLE .things/), expect.stringMatching(/pairs/)]);
    expect((await bench.database.catalog()).models).toEqual([]);
    const { id } = await bench.apply(syncChange());
    expect(await bench.plan(syncChange())).toMatchObject({ statements: [], warnings: [], tables: [] });

    const catalog = await bench.database.catalog();
    const things = catalog.model('things');
    expect(things).toMatchObject({ key: ['id'], softDelete: 'deleted_at', createdAt: 'created_at' });
    expect(catalog.model('pairs').key).toEqual(['a', 'b']);
    await bench.roundTrip(seedChange({ model: 'things', count: 30 }), async () => {
      const [row] = await queryRows(bench.database, 'things');
      expect(row).toMatchObject({ below: -3, huge: '9007199254740993', since: '2024-03-10 02:30:00', bits: 5 });
      expect(row.uuid).toHaveLength(36);
    });

    const history = await bench.history();
    expect(history.entry(id)).toMatchObject({ status: 'applied', statements: plan.statements });
    expect(() => history.undo(id)).toThrow('never drops');

    const described = briefColumns(things);
    expect(Object.keys(described)).toEqual(things.columns.map(({ name }) => name));
    await declare(bench, { things: { columns: described }, copy: { columns: described } });
    expect((await bench.apply(syncChange())).warnings).toEqual([NOT_UNDONE]);
    expect(briefColumns((await bench.database.catalog()).model('copy'))).toEqual(described);
  });

  test('names, members and defaults stay text', async () => {
    const [table, column] = ['a`b"c; --', 'x`"$1 ?.y'];
    const text = `it's \\ "é" $1 ? ');--`;
    const escaped = text.replaceAll('\\', '\\\\');
    const columns = {
      id: 'int|ai',
      [column]: `varchar|default:${escaped}`,
      constructor: `enum|values:${escaped},b|default:${escaped}`,
    };
    const bench = await workbench(engine, '', { models: { [table]: { columns } } });
    await bench.apply(syncChange());
    await bench.apply(insert(table));
    expect(await queryRows(bench.database, table)).toEqual([{ id: 1, [column]: text, constructor: text }]);
    expect((await bench.plan(syncChange())).warnings).toEqual([]);
  });

  test('it adds what it can to a table with rows, and only reports the rest', async () => {
    const script = `CREATE TABLE users (id INT PRIMARY KEY, name VARCHAR(20) NOT NULL, age INT DEFAULT 3, old TEXT);
      INSERT INTO users VALUES (1, 'a', 1, 'x'), (2, 'b', 2, 'y')`;
    const columns = {
      id: 'int|primary',
      name: 'varchar|length:50|nullable',
      age: 'int|nullable|default:4',
      plan: 'enum|values:free,paid|default:free',
      email: 'varchar|length:80|nullable|unique',
      required: 'int',
    };
    const bench = await workbench(engine, script, { models: { users: { columns, softDelete: 'deleted_at' } } });
    const { warnings } = await bench.apply(syncChange());
    expect(warnings.filter((warning) => !warning.startsWith('rowsmith.json'))).toEqual([
      NOT_UNDONE,
      '"users"."required" is missing, and is not added. The table has rows, so it needs "nullable" or a default.',
      expect.stringMatching(/"name" is \w.*\(20\) in the database, but is declared \w.*\(50\)\./),
      '"users"."name" is not nullable in the database, but is declared nullable.',
      '"users"."age" has the default 3 in the database, but is declared with the default "4".',
      '"users" has columns that are not declared: "old".',
    ]);
    expect(await bench.sql('SELECT * FROM users WHERE id = 2')).toEqual([['2', 'b', '2', 'y', 'free', null, null]]);
    await expect(bench.sql("UPDATE users SET email = 'same'")).rejects.toThrow();
    await expect(bench.sql("UPDATE users SET plan = 'other'")).rejects.toThrow();
  });

  test('a mistake, a stale plan and read-only mode create nothing', async () => {
    const good = { columns: { id: 'int|ai' } };
    const bench = await workbench(engine, '', {
      models: { good, bad: { columns: { n: 'varchar|length:2|default:long' } } },
    });
    await expect(bench.applyNow(syncChange())).rejects.toThrow(/models\.bad\.columns\.n: "long" is too long/);
    await declare(bench, { good });
    const { digest } = await bench.plan(syncChange());
    await declare(bench, { good, other: good });
    await expect(applyRecorded(bench.connection, syncChange(), { digest })).rejects.toThrow('changed since this plan');
    writeFileSync(join(bench.directory, '.env'), 'APP_ENV=production');
    await bench.connection.reconnect();
    await expect(bench.applyNow(syncChange())).rejects.toMatchObject({ code: 'READ_ONLY' });
    bench.database.refresh();
    expect((await bench.database.catalog()).models).toEqual([]);
  });

  test('a failure halfway leaves the history true', async () => {
    const refused = { sqlite: ['sqlite_own', 'int'], mysql: ['wide', 'text|primary'], postgres: ['taken', 'int'] }[
      engine
    ];
    const models = { first: { columns: { id: 'int|ai' } }, [refused[0]]: { columns: { a: refused[1] } } };
    const bench = await workbench(engine, engine === 'postgres' ? 'CREATE SEQUENCE taken' : '', { models });
    const stays = engine === 'mysql';
    await expect(bench.applyNow(syncChange())).rejects.toThrow(stays ? 'already created stays' : 'Nothing was written');
    const created = (await bench.database.catalog()).models.map(({ name }) => name);
    expect(created).toEqual(stays ? ['first'] : []);
    expect((await bench.history()).list().flatMap(({ tables }) => tables.map(({ table }) => table))).toEqual(created);
  });
});
