import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { raw } from '../../base/sql/fragment';
import { allSteps } from '../../engine/contract/plan-steps';
import { prepareQuery } from '../query/run';
import { explainQuery, explainSql } from './explain';

const EVENTS = `
CREATE TABLE events (id INT PRIMARY KEY, code INT, kind INT, size INT, note TEXT);
INSERT INTO events WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 69)
  SELECT a.i * 70 + b.i, a.i * 70 + b.i, a.i * 7 + b.i, b.i, 'note' FROM n a, n b;
CREATE INDEX events_code ON events (code);`;
const config = { models: { posts: { scopes: { titled: { title: { $param: 'title' } } } } } };

describeEngines('plans', (engine) => {
  const analyze = engine === 'mysql' ? 'ANALYZE TABLE events' : 'ANALYZE';
  const state = useDatabase(engine, blogSql(engine) + EVENTS + analyze, { config });
  const explain = async (model, document, options = {}) => {
    const text = JSON.stringify(document);
    const plan = await explainQuery(state.database, await prepareQuery(state.database, model, text), text, options);
    return { ...plan, flat: allSteps(plan.steps) };
  };

  test('marks a full scan under a sort, with its rows', async () => {
    const { steps } = await explainSql(state.database, raw('SELECT * FROM events ORDER BY size'));
    const scan = { table: 'events', access: 'table-scan', mark: 'full-scan' };
    expect(steps).toMatchObject([{ mark: 'sort', steps: [scan] }]);
    expect(steps[0].steps[0].rows).toBeGreaterThan(4000);
  });

  test.each([
    ['= 7', 'lookup'],
    ['BETWEEN 7 AND 20', 'range'],
  ])('names the index for code %s', async (condition, access) => {
    const { steps } = await explainSql(state.database, raw(`SELECT * FROM events WHERE code ${condition}`));
    expect(steps).toMatchObject([{ table: 'events', access, index: 'events_code', mark: undefined }]);
  });

  test('does not run the statement', async () => {
    const endless = 'SELECT COUNT(*) FROM events a, events b, events c WHERE a.size + b.size + c.size < 0';
    const { steps } = await explainSql(state.database, raw(endless));
    expect(allSteps(steps).filter(({ mark }) => mark === 'full-scan')).toHaveLength(3);
  });

  test('shows the tables of subqueries, whatever text is compared', async () => {
    const { flat } = await explain('posts', {
      title: { op: '!=', value: 'a"b\\c\'\n\t\u0001é' },
      __withCount: ['comments'],
    });
    expect(flat.flatMap(({ table }) => table ?? []).sort()).toEqual(['comments', 'posts']);
  });

  test('a page of a whole table is no full scan', async () => {
    const { flat, advice } = await explain('events', {}, { page: { size: 10 } });
    expect([flat.filter(({ mark }) => mark), advice]).toEqual([[], []]);
  });

  test.each([
    ['events', { kind: 3, size: { op: '>', value: 1 } }, ['events(kind,size)']],
    ['events', { __orderBy: { size: 'desc' } }, ['events(size)']],
    ['events', { code: 3, kind: 3 }, []],
    ['events', { id: 3, __orderBy: { size: 'asc' } }, []],
    ['events', { __orderBy: { code: 'asc' } }, []],
    ['events', { __or: [{ kind: 1 }, { size: 2 }] }, []],
    ['events', { note: { contains: 'x' }, kind: { $param: 'absent' } }, []],
    ['posts', { __scopes: { titled: { title: 'x' } } }, ['posts(title)']],
    ['posts', { __relations: { comments: {} }, __withCount: ['comments'] }, ['comments(post_id)']],
    ['posts', { __joins: [{ table: 'comments' }] }, ['comments(post_id)']],
  ])('advice for %s %j', async (model, document, expected) => {
    const { advice } = await explain(model, document);
    expect(advice.map(({ model, columns }) => `${model}(${columns})`)).toEqual(expected);
  });

  test.each([{ kind: 3, __orderBy: { size: 'desc' } }, { note: 'rare' }])(
    'the advice for %j runs, is used, and is not given again',
    async (document) => {
      const { advice } = await explain('events', document);
      await state.test.sql(advice[0].sql);
      state.database.refresh();
      const after = await explain('events', document);
      expect(advice[0].sql).toContain(after.flat.find(({ table }) => table).index);
      expect(after.advice).toEqual([]);
    },
  );
});
