import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { readMoney } from '../../base/values/money';
import { readGridPage } from '../../read/browse/page';
import { readValues } from '../../read/browse/record';
import { exportRows } from '../../read/export/export';
import { prepareQuery } from '../../read/query/run';
import { updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { planChange } from '../run/plan';

const setting = (model, set, conditions = {}) =>
  updateChange({ model, conditions: JSON.stringify(conditions), all: true }, set);

async function exported({ database }, model, format) {
  const pieces = [];
  for await (const piece of exportRows(database, await prepareQuery(database, model, {}), format))
    pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

test.each([
  ['1250.5', ['1250.5']],
  ['-$1,250.00', ['-1250.00']],
  ['($12.50)', ['-12.50']],
  ['1.250,00 €', ['1250.00']],
  ['-1\u202f250,00 €', ['-1250.00']],
  ['CHF- 1’250.00', ['-1250.00']],
  ['kr. 1.250,00', ['1250.00']],
  ['1 250,00 руб.', ['1250.00']],
  ['￥1,250', ['1250', '1.250']],
  ['1.250 kr', ['1250', '1.250']],
  ['1,2,3', undefined],
  ['12%', undefined],
  ['$', undefined],
])('the money %s is %j', (text, amounts) => expect(readMoney(text)?.amounts).toEqual(amounts));

describeEngines(
  'types that only the server reads',
  (engine) => {
    const state = useDatabase(
      engine,
      `CREATE EXTENSION hstore; CREATE DOMAIN fee AS money CHECK (VALUE >= 0::money);
      CREATE TABLE things (id INT PRIMARY KEY, price MONEY, fee fee, prices MONEY[], tags TEXT[], grid INT[], docs JSONB[],
        rates NUMERIC(5,2)[], days DATE[], stay DATERANGE, span INTERVAL, lap INTERVAL(0), term INTERVAL YEAR, at TIMETZ(0),
        letter "char", spot POINT, pairs HSTORE);
      INSERT INTO things (id, price, tags) VALUES (1, '12.50', '{x,y}'), (2, '1250', NULL), (3, '200.12', NULL)`,
    );
    const stored = async (column, input) => {
      const plan = await planChange(state.database, setting('things', { [column]: input }, { id: 2 }));
      const [{ columns, rows }] = plan.differences;
      return rows[0].after[columns.indexOf(column)];
    };

    test.each([
      ['price', '12,50', '$12.50'],
      ['price', 12.5, '$12.50'],
      ['price', '-$1,250.5', '-$1,250.50'],
      ['price', '2,250', '$2,250.00'],
      ['price', '92233720368547758.07', '$92,233,720,368,547,758.07'],
      ['price', '', null],
      ['prices', ['12,50', 3], '{$12.50,$3.00}'],
      ['tags', ['a,b', 'NULL', null, '', 'say "\\"'], '{"a,b","NULL",NULL,"","say \\"\\\\\\""}'],
      ['tags', '["a", "b"]', '{a,b}'],
      ['tags', [], '{}'],
      ['grid', '[[1, 2], [3, 4]]', '{{1,2},{3,4}}'],
      ['grid', '[0:1]={1,2}', '[0:1]={1,2}'],
      ['docs', [{ a: 1 }, 'b', [1]], '{"{\\"a\\": 1}","\\"b\\"",[1]}'],
      ['stay', '[2024-01-01,2024-02-01]', '[2024-01-01,2024-02-02)'],
      ['stay', 'empty', 'empty'],
      ['lap', '90 s', '00:01:30'],
      ['at', '10:00+01', '10:00:00+01'],
      ['spot', 'POINT(3 4)', '(3,4)'],
    ])('%s takes %j as %s', async (column, input, wanted) => expect(await stored(column, input)).toBe(wanted));

    test.each([
      ['price', '200.123', 'would be rounded to $200.12'],
      ['price', '$200.123', 'would be rounded to $200.12'],
      ['price', '1,2,3', 'is not an amount'],
      ['price', '12k', 'cannot read it as money'],
      ['fee', '-1', 'violates check'],
      ['prices', '{1.234}', 'would be rounded'],
      ['rates', [1.234], 'would be rounded'],
      ['rates', '{1.5, 1.234}', 'would be rounded'],
      ['days', '{03/04/2025}', 'is not a date'],
      ['stay', '[2024-01-01 10:00,2024-02-01)', 'has a time of day'],
      ['span', '00:00:01.1234567', 'would be rounded'],
      ['lap', '1.6 s', 'would be cut'],
      ['term', '18 months', 'would be cut'],
      ['at', '10:00:00.6+01', 'would be rounded'],
      ['letter', 'ab', 'is too long'],
      ['tags', '["a",', 'not valid JSON'],
    ])('%s refuses %j', (column, input, reason) => expect(stored(column, input)).rejects.toThrow(reason));

    test.each([
      [{ price: '12,50' }, [1]],
      [{ price: '$1,250.00' }, [2]],
      [{ price: 200.123 }, []],
      [{ price: '$200.123' }, []],
      [{ price: { op: '<', value: 200.123 } }, [1, 3]],
      [{ price: { in: [12.5, '1,250'] } }, [1, 2]],
      [{ price: { between: ['12,51', 1000] } }, [3]],
      [{ tags: '["x", "y"]' }, [1]],
    ])('%j finds %j', async (conditions, ids) =>
      expect((await queryRows(state.database, 'things', conditions)).map(({ id }) => id)).toEqual(ids),
    );

    test('money is imported by the decimal mark of its column', async () => {
      const prices = async (file) => (await previewOf(state, 'things', file)).values.map(([, price]) => price);
      expect(await prices('id;price\n7;12,50\n8;1.250\n9;1.250,5 €\n')).toEqual(['$12.50', '$1,250.00', '$1,250.50']);
      expect(await prices('id,price\n7,12.50\n8,"1,250"\n')).toEqual(['$12.50', '$1,250.00']);
      await expect(prices('id;price\n7;1.250\n')).rejects.toThrow('is ambiguous');
      expect((await previewOf(state, 'things', 'id,price\n7,200.123\n')).rejected).toEqual([
        '2 price: "200.123" would be rounded to $200.12.',
      ]);
    });

    test('a JSON file gives its lists to arrays', async () => {
      const { values, counts } = await previewOf(
        state,
        'things',
        '[{"id": 1, "tags": ["x", "y"]}, {"id": 7, "tags": ["z"]}]',
      );
      expect([values, counts.unchanged]).toEqual([[[7, '{z}']], 1]);
    });

    test('an export fills the emptied table again', async () => {
      const bench = await workbench(
        engine,
        `CREATE EXTENSION hstore; CREATE EXTENSION ltree;
        CREATE TABLE things (id INT PRIMARY KEY, price MONEY, prices MONEY[], pairs HSTORE, path LTREE, bits VARBIT, times TIMESTAMPTZ[]);
        INSERT INTO things VALUES (1, -1250::numeric, ARRAY[1250, 3]::numeric[], '', '', '', '{2024-01-01 10:00:00.5,infinity}'),
          (2, 7::numeric, NULL, NULL, NULL, NULL, NULL)`,
      );
      const before = await bench.snapshot();
      for (const format of ['csv', 'json', 'xlsx']) {
        const file = await exported(bench, 'things', format);
        await bench.sql('DELETE FROM things');
        await bench.apply(await importOf(bench, 'things', file));
        expect(await bench.snapshot(), format).toEqual(before);
      }
    });
  },
  ['postgres'],
);

describeEngines(
  'geometry',
  (engine) => {
    const PLACES = `CREATE TABLE places (id INT PRIMARY KEY, shape GEOMETRY, spot POINT);
      INSERT INTO places VALUES (1, ST_GeomFromText('POINT(1 2)', 3857), NULL), (2, ST_GeomFromText('POINT(1 2)'), NULL)`;
    const shown = async ({ database }) =>
      (await readGridPage(database, await prepareQuery(database, 'places', {}), { size: 50 })).rows.map(
        ({ values }) => values[1],
      );

    test('well-known text is stored as the server would store it, and shown as it was given', async () => {
      const bench = await workbench(engine, 'CREATE TABLE places (id INT PRIMARY KEY, shape GEOMETRY)');
      const texts = [
        'POINT(3 4)',
        'POINT(-0.1 1e-7)',
        'LINESTRING(0 0,1.5 2)',
        'POLYGON((0 0,4 0,4 4,0 0),(1 1,2 1,2 2,1 1))',
        'MULTIPOINT((1 2),(3 4))',
        'MULTILINESTRING((0 0,1 1),(2 2,3 3))',
        'MULTIPOLYGON(((0 0,4 0,4 4,0 0)))',
        'GEOMETRYCOLLECTION(POINT(1 2),LINESTRING(0 0,1 1))',
        'GEOMETRYCOLLECTION EMPTY',
      ];
      await bench.apply(
        await importOf(bench, 'places', JSON.stringify(texts.map((shape, at) => ({ id: at + 1, shape })))),
      );
      expect(await shown(bench)).toEqual(texts);
      const byServer = texts.map((text) => `HEX(ST_GeomFromText('${text.replace('(1 2),(3 4)', '1 2,3 4')}'))`);
      const [wanted] = await bench.sql(`SELECT ${byServer.join()}`);
      expect((await queryRows(bench.database, 'places')).map(({ shape }) => shape)).toEqual(
        wanted.map((hex) => `0x${hex}`),
      );
      expect(await queryRows(bench.database, 'places', { shape: 'point (3 4)' })).toMatchObject([{ id: 1 }]);
    });

    test("an edit keeps each row's SRID, unless it names another", async () => {
      const bench = await workbench(engine, PLACES);
      const loaded = { shape: (await shown(bench))[0] };
      await bench.roundTrip(
        editChange({ model: 'places', updates: [{ key: { id: 1 }, set: { shape: 'SRID=4326;POINT(5 6)' }, loaded }] }),
      );
      await bench.apply(setting('places', { shape: 'POINT(3 4)' }));
      expect(await shown(bench)).toEqual(['SRID=3857;POINT(3 4)', 'POINT(3 4)']);
      expect(await bench.sql('SELECT ST_SRID(shape), ST_AsText(shape) FROM places')).toEqual([
        ['3857', 'POINT(3 4)'],
        ['0', 'POINT(3 4)'],
      ]);
    });

    test('a new row gets the SRID that its column declares or holds', async () => {
      const bench = await workbench(engine, `${PLACES}; DELETE FROM places WHERE id = 2`);
      const declared = bench.database.info.product === 'MySQL' ? 'SRID 4326' : 'REF_SYSTEM_ID=4326';
      await bench.sql(`ALTER TABLE places DROP spot, ADD home POINT ${declared}`);
      bench.database.refresh();
      const { warnings } = await bench.apply(
        await importOf(bench, 'places', 'id,shape,home\n2,POINT(3 4),POINT(120 45)\n'),
      );
      expect(await bench.sql('SELECT ST_SRID(shape), ST_SRID(home) FROM places WHERE id = 2')).toEqual([
        ['3857', '4326'],
      ]);
      expect(warnings).toContainEqual(expect.stringContaining('longitude first'));
    });

    test('what is no geometry, or the wrong one, is refused with the reason', async () => {
      const bench = await workbench(engine, PLACES);
      for (const [spot, reason] of [
        ['POINT(3)', 'expected a number, and found ")"'],
        ['POINT(3 4 5)', 'expected ")", and found "5"'],
        ['POLYGON((0 0,1 0,1 1,2 2))', 'a ring needs'],
        ['LINESTRING(0 0,1 1)', 'is a linestring, and the column holds a point'],
        ['3,4', 'Write it as POINT(3 4)'],
      ])
        await expect(bench.plan(setting('places', { spot }))).rejects.toThrow(reason);
    });

    test('a long one has a preview, and comes whole on request', async () => {
      const line = `LINESTRING(${Array.from({ length: 200 }, (_, at) => `${at} 1`).join()})`;
      const bench = await workbench(engine, `${PLACES}; UPDATE places SET shape = ST_GeomFromText('${line}')`);
      expect((await shown(bench))[0].preview).toMatch(/^LINESTRING\(0 1,1 1,/);
      expect(await readValues(bench.database, 'places', '1', ['shape'])).toEqual([line]);
    });
  },
  ['mysql'],
);

describeEngines('a column named __proto__', (engine) => {
  test('is read, filtered by, written, exported and imported', async () => {
    const bench = await workbench(
      engine,
      `CREATE TABLE odd (id INT PRIMARY KEY, __proto__ VARCHAR(9)); INSERT INTO odd VALUES (1, 'a'), (2, 'b')`,
    );
    const own = (value) => ({ ['__proto__']: value });
    const rows = await queryRows(bench.database, 'odd', '{"__proto__": "b", "__orderBy": {"__proto__": "desc"}}');
    expect(JSON.stringify(rows)).toBe('[{"id":2,"__proto__":"b"}]');
    await bench.roundTrip(setting('odd', own('c'), own('a')), async () =>
      expect(await bench.sql("SELECT COUNT(*) FROM odd WHERE __proto__ = 'c'")).toEqual([['1']]),
    );
    const before = await bench.snapshot();
    for (const format of ['csv', 'json', 'xlsx']) {
      const file = await exported(bench, 'odd', format);
      await bench.sql('DELETE FROM odd');
      await bench.apply(await importOf(bench, 'odd', file));
      expect(await bench.snapshot(), format).toEqual(before);
    }
  });
});
