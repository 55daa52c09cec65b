import { expect, test } from 'vitest';
import { awkwardSql } from '../../../testing/awkward';
import { workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { deleteChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { DEFAULT } from '../draft/inputs';

const all = (model) => ({ model, conditions: {}, all: true });
const edit = (model, key, set) => editChange({ model, updates: [{ key, set }] });

const TYPED = {
  mysql: `CREATE TABLE typed (id INT PRIMARY KEY, small SMALLINT, price DECIMAL(5,2), single FLOAT, word VARCHAR(3), size ENUM('s', 'm'),
    moment DATETIME(2), day DATE, clock TIME, doc JSON, bytes VARBINARY(2), needed INT NOT NULL DEFAULT 7, token BINARY(2))`,
  postgres: `CREATE TYPE size AS ENUM ('s', 'm'); CREATE TABLE typed (id INT PRIMARY KEY, small SMALLINT, price NUMERIC(5,2), single REAL,
    word VARCHAR(3), size size, moment TIMESTAMP(2), day DATE, clock TIME(0), doc JSONB, bytes BYTEA, needed INT NOT NULL DEFAULT 7,
    instant TIMESTAMPTZ, span INTERVAL, code CHAR(3), uid UUID)`,
  sqlite: `CREATE TABLE typed (id INT PRIMARY KEY, small SMALLINT, price DECIMAL(5,2), single REAL, word VARCHAR(3),
    size TEXT CHECK (size IN ('s', 'm')), moment DATETIME, day DATE, clock TIME, doc JSON, bytes BLOB(2), needed INT NOT NULL DEFAULT 7, wide NUMERIC)`,
};
const SERVER_MISFITS = [
  ['small', 40_000, 'out of range'],
  ['single', '1.23456789012', 'would be rounded'],
  ['moment', '2024-01-01 00:00:00.123', 'would be rounded'],
  ['moment', '2024-01-01T00:00:00Z', 'no time zone'],
  ['day', '2024-01-01 10:00:00', 'time of day'],
  ['clock', '900:00:00', 'out of range'],
];
const MISFITS = {
  all: [
    ['small', 1.5, 'not a whole number'],
    ['small', '9223372036854775808', 'out of range'],
    ['price', '1.234', 'would be rounded'],
    ['price', '1000', 'out of range'],
    ['price', '12,5x', '"12,5x" is not a number'],
    ['word', '😀😀😀😀', 'it has 4 characters'],
    ['size', 'x', "one of the column's values"],
    ['day', '2023-02-29', 'not a date'],
    ['doc', '{"a": ', 'not valid JSON'],
    ['bytes', 'hello', 'not bytes'],
    ['needed', null, 'cannot be NULL'],
    ['nope', 1, 'has no column'],
  ],
  mysql: [...SERVER_MISFITS, ['token', '0x01', 'has 1 bytes']],
  postgres: [...SERVER_MISFITS, ['span', 'a while', 'cannot read it as interval']],
  sqlite: [
    ['wide', '12345678901234567890.123', 'would be rounded'],
    ['doc', '1.10', 'bare number'],
  ],
};
const SPELLINGS = {
  all: {
    small: '1e2',
    price: '+1.5',
    single: '0.1',
    word: '😀é ',
    moment: '2024-03-10T02:30',
    day: '2024-03-10',
    clock: '1:05',
    doc: { b: 1, a: [] },
    bytes: '0x00ff',
  },
  postgres: {
    instant: '2024-03-10T02:30:00+01:00',
    span: '90 minutes',
    code: 'a',
    uid: 'A0EEBC999C0B4EF8BB6D6BB9BD380A11',
  },
};

describeEngines('awkward writes', (engine) => {
  test('an edit touches its own row and column, and nothing else', async () => {
    const bench = await workbench(engine, awkwardSql(engine));
    const changedLines = async (change) => {
      const before = await bench.snapshot();
      await bench.roundTrip(change, async () =>
        expect((await bench.snapshot()).filter((line) => !before.includes(line))).toHaveLength(1),
      );
    };
    await bench.roundTrip(
      updateChange({ model: 'big_keys', conditions: '{"id": 9007199254740993}' }, { note: 'x' }),
      async () => {
        expect((await bench.sql('SELECT note FROM big_keys ORDER BY id')).flat()).toEqual(['even', 'x', 'largest']);
      },
    );
    await changedLines(edit('big_keys', { id: '9007199254740993' }, { note: 'x' }));
    await changedLines(edit('binary_keys', { id: '0xFF000000000000000000000000000081' }, { note: 'x' }));
    await changedLines(edit('order_lines', { order_id: 1, line: 2 }, { quantity: 4 }));

    const rows = await queryRows(bench.database, 'exact_values');
    await bench.roundTrip(updateChange(all('exact_values'), { note: 'x' }), async () => {
      expect(await queryRows(bench.database, 'exact_values')).toEqual(rows.map((row) => ({ ...row, note: 'x' })));
    });
    const [odd] = await queryRows(bench.database, 'Odd Names');
    const tenfold = Object.fromEntries(Object.entries(odd).map(([name, value]) => [name, value * 10]));
    await bench.roundTrip(edit('Odd Names', { key: 1 }, tenfold), async () =>
      expect(await queryRows(bench.database, 'Odd Names')).toEqual([tenfold]),
    );
  });

  test('deleting every table and undoing it changes nothing', async () => {
    const bench = await workbench(engine, awkwardSql(engine));
    await bench.apply(deleteChange(all('line_notes')));
    await bench.undo();
    for (const model of ['big_keys', 'exact_values', 'binary_keys', 'Odd Names', 'two_uniques'])
      await bench.roundTrip(deleteChange(all(model)));
    await bench.roundTrip(deleteChange({ model: 'order_lines', conditions: { line: 1 } }));
  });

  test('every value can be written back, to its own row and to another', async () => {
    const bench = await workbench(engine, awkwardSql(engine));
    const rows = await queryRows(bench.database, 'exact_values');
    const updates = (shift) =>
      rows.map(({ id }, index) => ({ key: { id }, set: { ...rows[(index + shift) % 4], id }, loaded: rows[index] }));
    expect((await bench.apply(editChange({ model: 'exact_values', updates: updates(0) }))).counts).toMatchObject({
      updated: 0,
      unchanged: 4,
    });
    await bench.roundTrip(editChange({ model: 'exact_values', updates: updates(1) }), async () => {
      expect(await queryRows(bench.database, 'exact_values')).toEqual(updates(1).map(({ set }) => set));
    });
    await bench.roundTrip(
      editChange({
        model: 'exact_values',
        inserts: rows.map(({ id }) => ({ values: { id: id + 4 }, copyOf: { id } })),
      }),
      async () => {
        expect(await queryRows(bench.database, 'exact_values', { __offset: 4 })).toEqual(
          rows.map((row) => ({ ...row, id: row.id + 4 })),
        );
      },
    );
  });

  test('undo restores updated_at, and a plan uses up no key', async () => {
    const bench = await workbench(engine, awkwardSql(engine));
    await bench.roundTrip(edit('two_uniques', { id: 1 }, { zip: '00007' }), async () => {
      expect(await bench.sql("SELECT zip FROM two_uniques WHERE updated_at > '2021-01-01'")).toEqual([['00007']]);
    });
    const insert = editChange({
      model: 'two_uniques',
      inserts: [{ values: { email: 'c@example.test', handle: 'c' } }],
    });
    await bench.plan(insert);
    await bench.roundTrip(insert, async () =>
      expect(await bench.sql('SELECT MAX(id) FROM two_uniques')).toEqual([['3']]),
    );
    await bench.apply(editChange({ model: 'line_notes', inserts: [{ values: { id: 50, order_id: 1, line: 1 } }] }));
    await bench.sql('INSERT INTO line_notes (order_id, line) VALUES (1, 1)');
    expect(await bench.sql('SELECT MAX(id) FROM line_notes')).toEqual([['51']]);
  });

  test('what cannot be written says why', async () => {
    const bench = await workbench(engine, awkwardSql(engine));
    const before = await bench.snapshot();
    for (const [change, message] of [
      [deleteChange(all('no_key')), 'cannot be told apart'],
      [updateChange(all('order_totals'), { total: 1 }), 'It is a view'],
      [updateChange(all('order_lines'), { total: 1 }), '"total": The database computes it'],
      [
        updateChange({ model: 'big_keys', conditions: { __orderBy: { id: 'asc' }, __and: [{}] } }, { note: '' }),
        'pass --all',
      ],
      [deleteChange({ model: 'big_keys', conditions: { id: { $param: 'id' } } }), 'needs a value'],
      [
        edit('two_uniques', { id: 1 }, { handle: 'b' }),
        /Another row of "two_uniques" already has this "handle".*Nothing was written/,
      ],
      [edit('line_notes', { id: 1 }, { line: 9 }), 'would point at a parent that does not exist'],
      [
        editChange({ model: 'order_lines', inserts: [{ values: { order_id: 3, line: 1 } }] }),
        'needs a value for "price"',
      ],
    ]) {
      await expect(bench.apply(change)).rejects.toThrow(message);
    }
    expect(await bench.snapshot()).toEqual(before);
    expect((await bench.history()).list()).toEqual([]);
  });

  test('a value that does not fit is refused by row and column, and another spelling of the same is no change', async () => {
    const bench = await workbench(engine, `${TYPED[engine]}; INSERT INTO typed (id, needed) VALUES (1, 1)`);
    for (const [column, value, reason] of [...MISFITS.all, ...MISFITS[engine]]) {
      const error = await bench.plan(edit('typed', { id: 1 }, { [column]: value })).catch((thrown) => thrown);
      expect(error.message, `${column} ${value}`).toContain(`Row id 1, "${column}": `);
      expect(error.message).toContain(reason);
      expect(error.path).toEqual(['updates', 0, 'set', column]);
    }
    const spelled = edit('typed', { id: 1 }, { ...SPELLINGS.all, ...SPELLINGS[engine], needed: DEFAULT });
    await bench.roundTrip(spelled, async () => {
      expect((await bench.plan(spelled)).counts).toMatchObject({ updated: 0, unchanged: 1 });
      expect(await bench.sql('SELECT small, word, needed FROM typed')).toEqual([['100', '😀é ', '7']]);
    });
  });
});

describeEngines(
  'MySQL alone',
  (engine) => {
    test('warns of a table that cannot roll back, and puts back what only a lenient server takes', async () => {
      const odd = `CREATE TABLE odd (id INT AUTO_INCREMENT PRIMARY KEY, size ENUM('s'), f FLOAT, p POINT, seen TIMESTAMP DEFAULT NOW() ON UPDATE NOW());
      SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'; INSERT INTO odd VALUES (0, 'wrong', 1.2345678, POINT(1, 2), '2020-01-01'), (1, 's', -0.1, NULL, '2020-01-02');`;
      const bench = await workbench(engine, awkwardSql(engine) + odd);
      expect((await bench.plan(deleteChange(all('no_transactions')))).warnings).toEqual([
        expect.stringContaining('cannot be rolled back'),
      ]);
      await bench.roundTrip(deleteChange(all('odd')));
      await bench.roundTrip(updateChange(all('odd'), { size: null, f: 2, p: null }));
    });

    test('"Default" gives what a new row would get', async () => {
      const defaults = {
        a: "DATE DEFAULT '2024-01-01'",
        b: "DATETIME DEFAULT '2024-03-10 02:30:00'",
        c: "TIME DEFAULT '10:00'",
        d: String.raw`VARCHAR(20) DEFAULT 'it''s \\ é'`,
        e: "TEXT DEFAULT ('é')",
        f: `JSON DEFAULT ('{"a": 1}')`,
        g: "VARBINARY(4) DEFAULT 'ab'",
        h: "VARCHAR(4) DEFAULT 'NULL'",
        i: "BIT(3) DEFAULT b'101'",
        j: 'YEAR DEFAULT 2020',
        k: 'BINARY(3) DEFAULT 0x4100FF',
      };
      const names = Object.keys(defaults);
      const bench = await workbench(
        engine,
        `CREATE TABLE t (id INT PRIMARY KEY, ${names.map((name) => `${name} ${defaults[name]}`)});
         INSERT INTO t (id) VALUES (1); INSERT INTO t VALUES (2, ${names.map(() => 'NULL')})`,
      );
      await bench.apply(edit('t', { id: 2 }, Object.fromEntries(names.map((name) => [name, DEFAULT]))));
      const [fresh, reset] = await bench.sql(`SELECT ${names} FROM t ORDER BY id`);
      expect(reset).toEqual(fresh);
    });

    test('a number in JSON is kept or refused, and never rounded', async () => {
      const bench = await workbench(
        engine,
        'CREATE TABLE t (id INT PRIMARY KEY, doc JSON); INSERT INTO t VALUES (1, NULL)',
      );
      await bench.apply(edit('t', { id: 1 }, { doc: '[1.10, 1e2, 18446744073709551615, "0.12345678901234567890"]' }));
      const long = bench.apply(edit('t', { id: 1 }, { doc: '{"n": 12345678901234567890.123}' }));
      if (IS_MYSQL) await expect(long).rejects.toThrow('would be rounded to 1.234567890123456');
      else expect(await long.then(() => bench.sql('SELECT doc FROM t'))).toEqual([['{"n": 12345678901234567890.123}']]);
    });
  },
  ['mysql'],
);
