import { expect, test } from 'vitest';
import { awkwardSql } from '../../../testing/awkward';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { stringifyJson } from '../../base/errors/json';
import { prepareQuery } from '../query/run';
import { readGridPage, showPageSql } from './page';
import { readRecord } from './record';

const FIRST = {
  id: 1,
  note: 'first',
  amount: '12345678901234567890.0123456789',
  happened_at: '2024-03-10 02:30:00.123456',
  day: '2024-03-10',
  duration: '-838:59:59',
  level: 7,
  flags: 5,
  doc: '{"id": 9007199254740993, "b": 1.10, "a": null}',
  labels: 'a,c',
  body: 'one\r\ntwo 😀 ',
  bytes: '0x00FF80',
};

const DIFFERENCES = {
  mysql: [
    IS_MYSQL ? { doc: '{"a": null, "b": 1.1, "id": 9007199254740993}' } : {},
    { amount: '0.0000000000', happened_at: '0000-00-00 00:00:00.000000', day: '0000-00-00', labels: '' },
  ],
  postgres: [
    { flags: '00000101', labels: '{a,c}' },
    { amount: '0.0000000000', happened_at: '-infinity', day: 'infinity' },
  ],
  sqlite: [
    { amount: '1234567.0123456789', flags: '9007199254740993' },
    { amount: '0', happened_at: '0000-00-00 00:00:00' },
  ],
};

describeEngines('awkward values', (engine) => {
  const state = useDatabase(engine, awkwardSql(engine));
  const rows = (model, conditions?) => queryRows(state.database, model, conditions);
  const page = async (model, conditions = {}) =>
    readGridPage(state.database, await prepareQuery(state.database, model, conditions), { size: 50 });

  test('keys past 2^53 stay apart, quoted or not', async () => {
    const largest = engine === 'mysql' ? '18446744073709551615' : '9223372036854775807';
    expect((await rows('big_keys')).map(({ id }) => id)).toEqual(['9007199254740992', '9007199254740993', largest]);
    for (const conditions of ['{"id": 9007199254740993}', '{"id": ["9007199254740993", 1]}']) {
      expect(await rows('big_keys', conditions)).toEqual([{ id: '9007199254740993', note: 'odd' }]);
    }
    expect(await rows('big_keys', `{"id": ${largest}}`)).toEqual([{ id: largest, note: 'largest' }]);
  });

  test('every value is the one that the database holds', async () => {
    const [first, zero, nulls, fourth] = await rows('exact_values');
    expect(first).toEqual({ ...FIRST, ...DIFFERENCES[engine][0] });
    expect(zero).toMatchObject({ doc: 'null', body: '', bytes: '0x', duration: '00:00:00', ...DIFFERENCES[engine][1] });
    expect(Object.values(nulls).slice(2)).toEqual(Array(10).fill(null));
    expect(fourth).toMatchObject({
      note: "<b>bold</b> & 'quoted'",
      doc: '"text"',
      body: '100% a_b \\ $1 :name ? =1+1',
    });
    expect((await page('exact_values')).rows.map(({ values }) => values)).toEqual(
      [first, zero, nulls, fourth].map(Object.values),
    );
  });

  test('every value finds its own row, bound and in the copied SQL', async () => {
    for (const row of await rows('exact_values')) {
      for (const [column, value] of Object.entries(row)) {
        const query = await prepareQuery(state.database, 'exact_values', { [column]: value, __select: ['id'] });
        const found = await readGridPage(state.database, query, { size: 10 });
        expect(
          found.rows.map(({ values }) => values),
          `${column} = ${value}`,
        ).toEqual([[row.id]]);
        const { inlined } = await showPageSql(state.database, query, { size: 10 });
        expect(await state.test.sql(inlined), inlined).toEqual([[String(row.id)]]);
      }
    }
  });

  test('a decimal that differs in its last digit does not match', async () => {
    const amount = engine === 'sqlite' ? '1234567.012345678' : '12345678901234567890.0123456788';
    expect(await rows('exact_values', { amount })).toEqual([]);
    expect(await rows('exact_values', { amount: { op: '>', value: amount } })).toHaveLength(1);
  });

  test('wildcards and placeholders in text are just text', async () => {
    const ids = async (body) => (await rows('exact_values', { body })).map(({ id }) => id);
    for (const contains of ['100%', 'A_B', '\\', '$1', ':name', '?', '%']) expect(await ids({ contains })).toEqual([4]);
    for (const contains of ['o_e', 'one%two', '😁', '!']) expect(await ids({ contains })).toEqual([]);
    expect(await ids({ endsWith: '😀 ' })).toEqual([1]);
  });

  test('a row with a binary key opens', async () => {
    const { rows: found } = await page('binary_keys');
    expect(found[1].key).toEqual({ id: '0xFF000000000000000000000000000081' });
    const record = await readRecord(state.database, 'binary_keys', stringifyJson(found[1].key));
    expect(record.row.values[1]).toBe('two');
  });

  test('a table without a key shows its twins and says why it is read-only', async () => {
    expect((await page('no_key')).rows.map(({ key }) => key)).toEqual([null, null, null]);
    expect((await state.database.catalog()).model('no_key').readOnly).toMatch(/no primary key/);
  });

  test('a composite key is followed on both columns, both ways', async () => {
    const [note] = (await page('line_notes')).rows;
    expect(note.links[1]).toEqual({ model: 'order_lines', key: { order_id: 1, line: 2 }, label: null });
    const [{ order_line }] = await rows('line_notes', { __with: ['order_line'] });
    expect(order_line).toMatchObject({ order_id: 1, line: 2, quantity: 1 });
    const { children } = await readRecord(state.database, 'order_lines', '{"order_id": 1, "line": 2}');
    expect(children).toEqual([{ relation: 'line_notes', model: 'line_notes', conditions: '{"order_id":1,"line":2}' }]);
    const { columns } = (await state.database.catalog()).model('order_lines');
    expect(columns.find(({ name }) => name === 'total').generated).toMatch(/price.*quantity/);
  });

  test('every odd name can be shown, sorted, selected and filtered', async () => {
    const names = [
      'key',
      'unit.price',
      'größe (cm)',
      engine === 'mysql' ? 'a`b' : 'a"b',
      'cost$1',
      'why?',
      'constructor',
      'save',
    ];
    expect(Object.entries((await rows('Odd Names'))[0])).toEqual(names.map((name, index) => [name, index + 1]));
    for (const [index, name] of names.entries()) {
      const conditions = { [name]: index + 1, __orderBy: { [name]: 'desc' }, __select: [name] };
      expect(await rows('Odd Names', conditions)).toEqual([{ [name]: index + 1 }]);
      expect(await rows('Odd Names', { [name]: 0 })).toEqual([]);
    }
  });

  test('a view is read-only, and can be filtered and sorted', async () => {
    expect((await state.database.catalog()).model('order_totals').readOnly).toMatch(/view/);
    const ids = async (conditions) => (await rows('order_totals', conditions)).map(({ order_id }) => order_id);
    expect(await ids({ __orderBy: { total: 'desc' } })).toEqual([2, 1]);
    expect(await ids({ total: { op: '>', value: '1.5' } })).toEqual([2]);
  });

  test('digits in a text column stay text', async () => {
    expect(await rows('two_uniques', { zip: '01234', __select: ['zip'] })).toEqual([{ zip: '01234' }]);
    expect(await rows('two_uniques', { zip: 1234 })).toEqual([]);
  });
});
