import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { prepareQuery } from '../query/run';
import { MOST_POINTS, readChart } from './chart';

const VISITS = `
CREATE TABLE visits (id INT PRIMARY KEY, day DATE);
INSERT INTO visits WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 49)
  SELECT a.i * 50 + b.i, NULL FROM n a, n b;
UPDATE visits SET day = '2024-02-28' WHERE id = 1;
UPDATE visits SET day = '2024-03-01' WHERE id = 2;
UPDATE visits SET day = '2014-03-01' WHERE id = 3;`;

describeEngines('charts', (engine) => {
  const state = useDatabase(engine, blogSql(engine) + VISITS);
  const chart = async (model, document) =>
    readChart(state.database, await prepareQuery(state.database, model, document));
  const lines = ({ points }) => points.map(({ label, values }) => `${label}: ${values[0].join(' ')}`);
  const byMonth = { __groupBy: ['MONTH(created_at)'] };

  test('days, months and years without rows are zero, in the order of time', async () => {
    const months = await chart('posts', { ...byMonth, __orderBy: { count: 'desc' }, __cursorPaginate: 1 });
    expect(lines(months)).toEqual(['2024-03: 3', '2024-04: 0', '2024-05: 1', 'NULL: 1']);
    const days = await chart('visits', { id: [1, 2], __groupBy: ['day'] });
    expect(lines(days)).toEqual(['2024-02-28: 1', '2024-02-29: 0', '2024-03-01: 1']);
    const years = await chart('visits', { id: [1, 2, 3], __groupBy: ['YEAR(day)'] });
    expect(years.points.map(({ values }) => values[0][0])).toEqual([1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2]);
  });

  test('a period that the query may have left out is not called zero', async () => {
    for (const more of [{ __having: { count: { op: '>', value: 0 } } }, { __orderBy: { count: 'desc' }, __limit: 3 }]) {
      const drawn = await chart('posts', { ...byMonth, ...more });
      expect(lines(drawn)).toEqual(['2024-03: 3', '2024-05: 1', 'NULL: 1']);
      expect(drawn.notes).toEqual([expect.stringContaining('leaves groups out')]);
    }
  });

  test('a second grouping gives series', async () => {
    const drawn = await chart('posts', { user_id: [1, 2], __groupBy: ['user_id', 'MONTH(created_at)'] });
    expect([drawn.series, lines(drawn)]).toEqual([
      ['1', '2'],
      ['2024-03: 2 1', '2024-04: 0 0', '2024-05: 0 1'],
    ]);
  });

  test('other groups keep their order, and secrets name none', async () => {
    const document = {
      __select: ['name', 'password', 'COUNT(*) as n'],
      __groupBy: ['id'],
      __orderBy: { name: 'desc' },
    };
    expect(lines(await chart('users', document))).toEqual(['south: 1', 'nowhere: 1', 'north: 1']);
    expect(await chart('users', {})).toBeNull();
  });

  test('says when it meets its limit', async () => {
    const many = await chart('visits', { __select: ['id', 'COUNT(*)'], __groupBy: ['id'] });
    expect([many.points.length, many.notes]).toEqual([MOST_POINTS, ['Only the first 2,000 groups are drawn.']]);
    const long = await chart('visits', { id: [2, 3], __groupBy: ['day'] });
    expect([long.points.length, long.notes]).toEqual([2, [expect.stringContaining('too long')]]);
  });
});
