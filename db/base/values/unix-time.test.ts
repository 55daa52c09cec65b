import { describe, expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { queryRows } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { readGridPage } from '../../read/browse/page';
import { readChart } from '../../read/chart/chart';
import { explainQuery } from '../../read/explain/explain';
import { exportRows } from '../../read/export/export';
import { prepareQuery } from '../../read/query/run';
import { checkTrash } from '../../tools/chores/check-trash';
import { pruneChange } from '../../tools/chores/prune';
import { oldTrash } from '../../tools/chores/trash-age';
import { deleteChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { fromUnixTime, toUnixTime } from './unix-time';

const POSTS = 'CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT, created_at DATETIME, deleted_at DATETIME);';
const withStamps = (stamps, config = {}) =>
  workbench('sqlite', `${POSTS} INSERT INTO posts (created_at) VALUES (${stamps.join('), (')})`, config);

/** 2025-06-15 15:06:40, 2017-07-14 02:40:00 and 2025-06-16 00:00:00, in each form. */
const FORMS = {
  milliseconds: [1750000000000, 1500000000000, 1750032000000],
  seconds: [1750000000, 1500000000, 1750032000],
  'both units': [1750000000000, 1500000000, 1750032000000],
  'numbers and text': [1750000000000, 1500000000000, "'2025-06-16T00:00:00.000Z'"],
  'text and one number': ["'2025-06-15 15:06:40'", "'2017-07-14 02:40:00'", 1750032000000],
};

const ids = async ({ database }, conditions) => (await queryRows(database, 'posts', conditions)).map(({ id }) => id);
const grid = async ({ database }, conditions = {}) =>
  (await readGridPage(database, await prepareQuery(database, 'posts', conditions), { size: 50 })).rows;
const selection = (conditions) => ({ model: 'posts', conditions: JSON.stringify(conditions) });

describe.each(Object.entries(FORMS))('a DATETIME column of %s', (_form, stamps) => {
  test('is filtered, sorted and charted as dates', async () => {
    const bench = await withStamps([...stamps, 'NULL']);
    for (const [condition, wanted] of [
      [{ op: '<', value: '2020-01-01' }, [2]],
      [{ op: '>', value: '2025-06-15' }, [3]],
      [{ op: '>=', value: '2025-06-15 15:06:40' }, [1, 3]],
      [{ op: '!=', value: '2025-06-15' }, [2, 3]],
      ['2025-06-15', [1]],
      [{ between: ['2025-06-01', '2025-06-15'] }, [1]],
      [{ in: ['2017-07-14', null] }, [2, 4]],
      [{ notIn: ['2017-07-14', '2025-06-16'] }, [1]],
      [{ op: '<', value: { $date: 'now' } }, [1, 2, 3]],
      [null, [4]],
    ])
      expect((await ids(bench, { created_at: condition })).sort(), JSON.stringify(condition)).toEqual(wanted);
    expect(await ids(bench, { __orderBy: { created_at: 'desc' } })).toEqual([3, 1, 2, 4]);

    const byYear = { __select: ['YEAR(created_at) as year', 'COUNT(*) as n'], __groupBy: ['year'] };
    const chart = await readChart(bench.database, await prepareQuery(bench.database, 'posts', byYear));
    expect(chart.points.filter(({ values }) => values[0][0]).map(({ label, values }) => [label, values[0][0]])).toEqual(
      [
        ['2017', 1],
        ['2025', 2],
        ['NULL', 1],
      ],
    );
  });

  test('loses only the old row to a delete', async () => {
    const bench = await withStamps(stamps);
    await bench.roundTrip(deleteChange(selection({ created_at: { op: '<', value: '2020-01-01' } }), true), async () =>
      expect(await ids(bench, {})).toEqual([1, 3]),
    );
  });

  test('is shown as dates, printed as stored, and found by either', async () => {
    const bench = await withStamps(stamps);
    const shown = (await grid(bench)).map(({ values }) => values[2]);
    expect(shown.slice(0, 2)).toEqual(['2025-06-15 15:06:40', '2017-07-14 02:40:00']);
    const printed = (await queryRows(bench.database, 'posts')).map((row) => row.created_at);
    expect(printed).toEqual(stamps.map((stamp) => (typeof stamp === 'string' ? stamp.slice(1, -1) : stamp)));
    for (const values of [shown, printed])
      for (const [index, value] of values.entries())
        expect(await ids(bench, { created_at: value })).toEqual([index + 1]);
  });
});

test('a write finds a Unix time that came after the catalog was read', async () => {
  const bench = await withStamps(["'2019-01-01 00:00:00'"]);
  await bench.database.catalog();
  await bench.sql('INSERT INTO posts (created_at) VALUES (1750000000000), (1500000000), (2460842.5)');
  await bench.apply(deleteChange(selection({ created_at: { op: '<', value: '2020-01-01' } }), true));
  expect(await ids(bench, {})).toEqual([2, 4]);
});

test('an index serves a search for a day', async () => {
  const bench = await withStamps(FORMS.milliseconds);
  await bench.sql('CREATE INDEX by_day ON posts (created_at)');
  const plan = await explainQuery(
    bench.database,
    await prepareQuery(bench.database, 'posts', { created_at: '2025-06-15' }),
    '',
  );
  expect(JSON.stringify(plan)).toContain('by_day');
});

test('two columns are compared as dates, whatever their forms', async () => {
  const bench = await workbench(
    'sqlite',
    `CREATE TABLE posts (id INTEGER PRIMARY KEY, a DATETIME, b DATETIME);
    INSERT INTO posts (a, b) VALUES (1750000000000, '2020-01-01 00:00:00'), (1500000000000, '2020-01-01 00:00:00')`,
  );
  expect(await ids(bench, { a: { op: '>', column: 'b' } })).toEqual([1]);
});

test('a birthday in January 1970 is not taken for seconds', async () => {
  const bench = await withStamps([1750000000000, 1209600000, -86400000]);
  expect((await grid(bench)).map(({ values }) => values[2]).slice(1)).toEqual([
    '1970-01-15 00:00:00',
    '1969-12-31 00:00:00',
  ]);
});

test.each([
  ['an integer created_at', 'INSERT INTO posts (created_at) VALUES (1750000000000)', 1],
  ['seconds', 'INSERT INTO posts (created_at) VALUES (1750000000)', 1000],
  ['another table', 'CREATE TABLE users (seen DATETIME); INSERT INTO users VALUES (1750000000000)', 1],
  ["Prisma's table of migrations", 'CREATE TABLE _prisma_migrations (id TEXT)', 1],
  ['text', "INSERT INTO posts (created_at) VALUES ('2025-06-15 15:06:40')", null],
  ['nothing', '', null],
])('columns with no value are stamped going by %s', async (_title, script, unit) => {
  const bench = await workbench('sqlite', POSTS + script);
  await bench.apply(editChange({ model: 'posts', inserts: [{ values: { id: 9 } }] }));
  await bench.apply(deleteChange(selection({ id: 9 })));
  const [stamps] = await bench.sql('SELECT created_at, deleted_at FROM posts WHERE id = 9');
  for (const stamp of stamps) {
    if (unit) expect(Math.abs(Number(stamp) * unit - Date.now())).toBeLessThan(600_000);
    expect(stamp).toMatch(unit ? /^\d+$/ : /^\d{4}-/);
  }
});

test('a date that is typed or imported becomes a number, and is never rounded', async () => {
  const bench = await withStamps(FORMS.seconds);
  const loaded = { created_at: (await grid(bench))[0].values[2] };
  await bench.apply(
    editChange({ model: 'posts', updates: [{ key: { id: 1 }, set: { created_at: '2020-01-01' }, loaded }] }),
  );
  await bench.apply(
    await importOf(bench, 'posts', 'id,created_at\n2,25.12.2020 10:00\n3,2020-01-01T01:00:00+01:00\n4,1600000000\n'),
  );
  expect((await bench.sql('SELECT created_at FROM posts')).flat()).toEqual([
    '1577836800',
    '1608890400',
    '1577836800',
    '1600000000',
  ]);
  await expect(bench.plan(updateChange(selection({ id: 1 }), { created_at: '2020-01-01 00:00:00.5' }))).rejects.toThrow(
    'keeps whole seconds',
  );
});

test.each(['csv', 'json', 'xlsx'] as const)('an export as %s fills the emptied table again', async (format) => {
  const bench = await withStamps(FORMS.milliseconds);
  const pieces = [];
  for await (const piece of exportRows(bench.database, await prepareQuery(bench.database, 'posts', {}), format))
    pieces.push(Buffer.from(piece));
  const before = await bench.snapshot();
  expect((await previewOf(bench, 'posts', Buffer.concat(pieces))).counts.unchanged).toBe(3);
  await bench.sql('DELETE FROM posts');
  await bench.apply(await importOf(bench, 'posts', Buffer.concat(pieces)));
  expect(await bench.snapshot()).toEqual(before);
});

test("days are those of the project's time zone", async () => {
  // 23:30 UTC in winter, and 22:30 in summer.
  const bench = await withStamps([1736983800000, 1750026600000], { timezone: 'Europe/Oslo' });
  expect((await grid(bench)).map(({ values }) => values[2])).toEqual(['2025-01-16 00:30:00', '2025-06-16 00:30:00']);
  expect(await ids(bench, { created_at: '2025-06-16' })).toEqual([2]);
  expect(await queryRows(bench.database, 'posts', { __select: ['DATE(created_at) as day'] })).toEqual([
    { day: '2025-01-16' },
    { day: '2025-06-16' },
  ]);
});

test('the hour that clocks show twice has two texts', () => {
  const form = { unit: 'milliseconds', timeZone: 'Europe/Oslo' } as const;
  const instants = [Date.UTC(2025, 9, 26, 0, 30, 0, 7), Date.UTC(2025, 9, 26, 1, 30, 0, 7)];
  const texts = instants.map((instant) => fromUnixTime(instant, form));
  expect(texts).toEqual(['2025-10-26 02:30:00.007', '2025-10-26 02:30:00.007+01:00']);
  expect(texts.map((text) => toUnixTime(text, form))).toEqual(instants);
});

describe('a prune', () => {
  const script = `${POSTS} INSERT INTO posts (created_at, deleted_at) VALUES
    (1, 1500000000000), (1, ${Date.now()}), (1, '2017-01-01 00:00:00'), (1, 0), (1, NULL)`;
  async function prune(config) {
    const bench = await workbench('sqlite', script, config);
    const trash = oldTrash(await bench.database.catalog(), bench.database.config, { fallback: () => 30 });
    const check = await checkTrash(bench.database, trash[0]);
    const { warnings } = await bench.apply(pruneChange(trash));
    expect(warnings).toEqual([check.note]);
    return { ...check, left: await ids(bench, { __trashed: 'with' }) };
  }

  test('leaves Unix times, and names the setting that takes them', async () => {
    expect(await prune({})).toMatchObject({
      prunable: 1,
      left: [1, 2, 4, 5],
      note: expect.stringMatching(/3 rows.*pruneUnixTimes/),
    });
  });

  test('takes the old ones after the opt-in, but never a zero', async () => {
    expect(await prune({ pruneUnixTimes: true })).toMatchObject({
      prunable: 2,
      left: [2, 4, 5],
      note: 'Left in the trash of "posts": 1 row whose stamp is not a date.',
    });
  });
});
