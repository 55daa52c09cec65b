import fc from 'fast-check';
import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { columnOf, exported, gridPage } from '../../../testing/display';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { DEFAULT } from '../../write/draft/inputs';
import { NO_EXTENSIONS } from '../types/extensions';
import { toShown } from './read';
import { toStored } from './write';

const DIRTY = '<p onclick="x()">Hi<script>x()</script></p>';

const script = (engine) => `
CREATE TABLE items (
  id INT PRIMARY KEY, eur BIGINT DEFAULT 250, jpy INT, kwd INT, rate VARCHAR(30), opens VARCHAR(12), closes INT,
  seen_at ${engine === 'postgres' ? 'TIMESTAMP(0)' : 'DATETIME'} NULL, ok SMALLINT, doc TEXT, body TEXT, code VARCHAR(20)
);
INSERT INTO items VALUES
  (1, 1999, 500, 1234, '1.5', '09:30', 61200, '2020-01-02 03:04:05', 1, '{"a": 1.10}', '${DIRTY}', 'c-7'),
  (2, 9007199254740993, -1, 5, '2.25', '14:00:00', 0, NULL, 0, NULL, '', NULL),
  (3, -5, NULL, NULL, '1.005', 'noon', 90000, '2021-01-01 00:00:00', 7, '{broken', NULL, 'odd');`;

const casts = {
  eur: { money: 'EUR' },
  jpy: { money: 'JPY' },
  kwd: { money: 'kwd' },
  rate: { decimal: 2 },
  opens: 'time',
  closes: 'time',
  seen_at: 'boolean',
  ok: 'boolean',
  doc: 'json',
  body: 'html',
  code: 'code',
};
const config = { models: { items: { casts } } };
const code = {
  read(stored) {
    if (!stored.startsWith('c-')) throw new Error('Not a code');
    return stored.slice(2);
  },
  write(shown) {
    if (Number.isNaN(Number(shown))) throw new Error('A code is a number.');
    return `c-${Math.round(Number(shown))}`;
  },
};
const extensions = { ...NO_EXTENSIONS, casts: { code } };

async function bench(engine) {
  const made = await workbench(engine, script(engine), config);
  // The project would put its own, empty extensions back.
  const configure = made.database.configure.bind(made.database);
  made.database.configure = (options) => configure({ ...options, extensions });
  made.database.configure({});
  return made;
}

const set = (id, values) => updateChange({ model: 'items', conditions: { id } }, values);

describeEngines('casts', (engine) => {
  const state = useDatabase(engine, script(engine), { config, extensions });
  const ids = (conditions) => columnOf(state.database, 'items', 'id', conditions);

  test('values are shown in their casts, and those that do not fit as they are stored', async () => {
    expect((await state.database.catalog()).warnings).toEqual([]);
    const rows = [
      [1, '19.99', '500', '1.234', '1.50', '09:30:00', '17:00:00', true, true, '{"a": 1.10}', DIRTY, '7'],
      [2, '90071992547409.93', '-1', '0.005', '2.25', '14:00:00', '00:00:00', false, false, null, '', null],
      [3, '-0.05', null, null, '1.005', 'noon', 90000, true, 7, '{broken', null, 'odd'],
    ];
    expect((await queryRows(state.database, 'items')).map(Object.values)).toEqual(rows);
    const page = await gridPage(state.database, 'items');
    expect(page.rows.map(({ values }) => values)).toEqual(rows);
    expect(page.columns[1]).toMatchObject({ kind: 'decimal', scale: 2, type: 'money EUR' });
    expect(page.rows.map(({ notes = {} }) => Object.keys(notes).map((at) => page.columns[at].name))).toEqual([
      [],
      [],
      ['rate', 'opens', 'closes', 'ok', 'doc', 'code'],
    ]);
  });

  test.each([
    [{ eur: '19.99' }, [1]],
    [{ eur: 1999 }, []],
    [{ eur: '90071992547409.93' }, [2]],
    [{ eur: '90071992547409.92' }, []],
    [{ eur: { between: ['-0.05', 20] } }, [1, 3]],
    [{ eur: { notIn: [19.99, '-0.05'] } }, [2]],
    [{ kwd: { op: '<', value: 1 } }, [2]],
    [{ kwd: ['1.234', null] }, [1, 3]],
    [{ rate: '1.50' }, [1]],
    [{ opens: '9:30 am' }, [1]],
    [{ opens: { between: ['09:30:00', '14:00'] } }, [1, 2]],
    [{ closes: { between: ['4 pm', '17:00'] } }, [1]],
    [{ seen_at: true }, [1, 3]],
    [{ seen_at: false }, [2]],
    [{ seen_at: { op: '!=', value: true } }, [2]],
    [{ seen_at: [false, '2020-01-02'] }, [1, 2]],
    [{ seen_at: { op: '>', value: '2020-06-01' } }, [3]],
    [{ ok: false }, [2]],
    [{ id: 1, body: DIRTY }, [1]],
    [{ code: '7' }, [1]],
  ])('the filter %j', async (conditions, expected) => expect(await ids(conditions)).toEqual(expected));

  test.each([
    [{ eur: '19.999' }, 'At eur: "19.999" would be rounded: EUR has 2 decimal places.'],
    [{ eur: { contains: '9' } }, 'does not apply to a column of money EUR'],
    [{ eur: { op: '>', column: 'kwd' } }, 'different units'],
    [{ rate: { op: '>', value: 1 } }, 'stored as text'],
  ])('the filter %j is refused', (conditions, message) => expect(ids(conditions)).rejects.toThrow(message));

  test('totals and groups keep the cast', async () => {
    const totals = { sum: 'SUM(kwd)', most: 'MAX(kwd)', mean: 'AVG(kwd)', count: 'COUNT(kwd)' };
    expect(await queryRows(state.database, 'items', { __select: totals, __having: { sum: '1.239' } })).toEqual([
      { sum: '1.239', most: '1.234', mean: '0.6195', count: 2 },
    ]);
    const grouped = { __groupBy: ['seen_at'], __having: { seen_at: true } };
    expect(await queryRows(state.database, 'items', grouped)).toEqual([{ seen_at: true, count: 2 }]);
  });

  test('a write stores the other form, the plan shows it, and undo puts every byte back', async () => {
    const { database, plan, roundTrip, sql } = await bench(engine);
    const values = { eur: '0.07', jpy: 12, kwd: '1.1', rate: 3, opens: '2:05 pm', closes: '0:01', ok: 'true' };
    const change = set(2, { ...values, doc: { b: [1] }, body: DIRTY, code: 9, seen_at: true });
    const [{ rows }] = (await plan(change)).differences;
    const shown = ['0.07', '12', '1.100', '3.00', '14:05:00', '00:01:00', true, '{"b":[1]}', '<p>Hi</p>', '9', true];
    expect(rows[0].after).toEqual(shown);
    await roundTrip(change, async () => {
      const [stored] = await sql(
        'SELECT eur, jpy, kwd, rate, opens, closes, ok, doc, body, code FROM items WHERE id = 2',
      );
      expect(stored.join(' ')).toBe('7 12 1100 3.00 14:05:00 60 1 {"b":[1]} <p>Hi</p> c-9');
      expect(await columnOf(database, 'items', 'id', { seen_at: { op: '>=', value: { $date: 'yesterday' } } })).toEqual(
        [2],
      );
    });
    // What undo restores is not sanitised, and need not fit.
    await roundTrip(
      set([1, 3], { body: '<b>new</b>', rate: 1, opens: '10:00', seen_at: false, eur: DEFAULT }),
      async () =>
        expect(await columnOf(database, 'items', 'eur', { id: [1, 3], seen_at: false })).toEqual(['2.50', '2.50']),
    );
  });

  test('a value that a row shows already leaves what it stores alone', async () => {
    const { apply, snapshot, sql, plan } = await bench(engine);
    const same = { seen_at: true, body: DIRTY, rate: '1.50', opens: '9:30' };
    const before = await snapshot();
    expect((await plan(set(1, same))).counts).toMatchObject({ updated: 0, unchanged: 1 });
    const loaded = { eur: '19.99', seen_at: true };
    await apply(editChange({ model: 'items', updates: [{ key: { id: 1 }, set: { ...same, jpy: 1 }, loaded }] }));
    await sql('UPDATE items SET jpy = 500 WHERE id = 1 AND jpy = 1');
    expect(await snapshot()).toEqual(before);

    for (const [values, message] of [
      [{ eur: '0.001' }, '"eur": "0.001" would be rounded: EUR has 2 decimal places.'],
      [{ jpy: 0.5 }, 'JPY has no decimal places'],
      [{ kwd: '1e30' }, 'out of range'],
      [{ rate: '1.005' }, 'would be rounded'],
      [{ opens: '24:00' }, 'not a time of day'],
      [{ closes: '10:00:00.5' }, 'whole seconds'],
      [{ ok: 2 }, 'not true or false'],
      [{ doc: '{broken' }, 'not valid JSON'],
      [{ code: 'x' }, 'is refused by the cast "code": A code is a number.'],
      [{ code: '1.5' }, 'would be rounded by the cast'],
    ])
      await expect(plan(set(1, values))).rejects.toThrow(message);
  });

  test('an export is imported as unchanged, and an edited one through the casts', async () => {
    const made = await bench(engine);
    for (const format of ['csv', 'json', 'xlsx']) {
      const { counts, rejected } = await previewOf(made, 'items', await exported(made.database, 'items', format));
      expect({ format, rejected, unchanged: counts.unchanged }).toEqual({ format, rejected: [], unchanged: 3 });
    }
    expect(String(await exported(made.database, 'items', 'sql', { id: 1 }))).toMatch(
      /\(1, 1999, 500, 1234, .*2020-01-02/,
    );

    const file = `id;eur;seen_at;body\n1;1.234,50 €;yes;<i>a</i><iframe></iframe>\n4;0,10;no;x\n5;1999,0001;;x\n`;
    const preview = await previewOf(made, 'items', file);
    expect(preview.rejected).toEqual(['4 eur: "1999.0001" would be rounded: EUR has 2 decimal places.']);
    expect(preview.values).toEqual([[4, '0.10', false, 'x']]);
    await made.roundTrip(await importOf(made, 'items', file, { skipInvalid: true }), async () => {
      const stored = await made.sql(
        "SELECT eur, body FROM items WHERE id = 4 OR seen_at = '2020-01-02 03:04:05' ORDER BY id",
      );
      expect(stored.map((row) => row.join(' '))).toEqual(['123450 <i>a</i>', '10 x']);
    });
  });

  test('a cast that cannot be had is a warning, and the others hold', async () => {
    const wrong = { id: { money: 'EUR' }, jpy: { money: 'YEN' }, rate: { money: 'EUR' }, body: 'htm', eur: casts.eur };
    const database = await state.test.open({ config: { models: { items: { casts: wrong } } } });
    expect((await database.catalog()).warnings).toEqual([
      expect.stringMatching(/casts.jpy: "YEN" is not an ISO 4217/),
      expect.stringMatching(/casts.rate: A money cast needs a column of integer/),
      expect.stringMatching(/casts.body: There is no cast "htm". Did you mean "html"/),
      expect.stringMatching(/casts.id: A key/),
    ]);
    expect((await queryRows(database, 'items', { id: 1 }))[0]).toMatchObject({ id: 1, eur: '19.99', jpy: 500 });
  });
});

test('any amount in minor units comes back digit for digit', () => {
  const amounts = fc.bigInt(-(2n ** 63n), 2n ** 63n);
  const property = fc.property(amounts, fc.constantFrom(0, 2, 3, 4), (units, scale) => {
    const type = { kind: 'integer', type: '', cast: { name: 'money', currency: 'XTS', scale } };
    const shown = toShown(units, type);
    expect(shown.split('.')[1]?.length ?? 0).toBe(scale);
    expect(BigInt(shown.replace('.', ''))).toBe(units);
    expect(toStored(shown, type)).toBe(String(units));
  });
  fc.assert(property, { seed: 7 });
});
