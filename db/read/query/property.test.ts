import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { inline } from '../../engine/contract/render';
import { countRows } from '../browse/count';
import { readGridPage } from '../browse/page';
import { prepareQuery, statementOf } from './run';

const WORDS = ['', 'a', 'A', 'ab', 'a%b', 'a_b', "it's", 'back\\slash', '$1', '?', 'x!y', '😀', 'line\r\nend'];
const DAYS = ['2024-03-09', '2024-03-10', '2024-03-11'];
const MOMENTS = DAYS.flatMap((day) => ['00:00:00', '02:30:00', '23:59:59'].map((time) => `${day} ${time}`));
const VALUES = {
  amount: fc.integer({ min: -2, max: 3 }),
  price: fc.constantFrom('-1.25', '0.00', '0.10', '0.30', '12.50'),
  word: fc.constantFrom(...WORDS),
  moment: fc.constantFrom(...MOMENTS),
  size: fc.constantFrom('small', 'medium', 'large'),
};
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 7, numRuns });
const nullable = Object.fromEntries(
  Object.entries(VALUES).map(([name, value]) => [name, fc.option(value, { freq: 4 })]),
);
const ITEMS = sample(fc.record(nullable), 60).map((item, index) => ({ id: index + 1, ...item }));
const PARTS = sample(fc.record({ item_id: fc.integer({ min: 1, max: 40 }), amount: nullable.amount }), 90);

function script(engine) {
  const literal = (value) => {
    if (typeof value !== 'string') return String(value);
    return `'${(engine === 'mysql' ? value.replaceAll('\\', '\\\\') : value).replaceAll("'", "''")}'`;
  };
  const tuples = (rows) => rows.map((row) => `(${row.map(literal).join(', ')})`).join(', ');
  const [text, moment, size] = {
    sqlite: ['TEXT', 'DATETIME', 'TEXT'],
    mysql: ['VARCHAR(20) COLLATE utf8mb4_bin', 'DATETIME', "ENUM('small', 'medium', 'large')"],
    postgres: ['TEXT', 'TIMESTAMP', 'size'],
  }[engine];
  return `${engine === 'postgres' ? "CREATE TYPE size AS ENUM ('small', 'medium', 'large');" : ''}
    CREATE TABLE items (id INT PRIMARY KEY, amount INT, price DECIMAL(6,2), word ${text}, moment ${moment}, size ${size}, note TEXT);
    CREATE TABLE parts (id INT PRIMARY KEY, item_id INT, amount INT);
    CREATE VIEW listed AS SELECT id, amount, word FROM items;
    INSERT INTO items VALUES ${tuples(ITEMS.map((item) => [item.id, item.amount, item.price, item.word, item.moment, item.size, item.word]))};
    INSERT INTO parts VALUES ${tuples(PARTS.map((part, index) => [index + 1, part.item_id, part.amount]))};`;
}

// Each condition comes with its own meaning in SQL's three-valued logic, where null is "unknown".
const all = (results) => (results.includes(false) ? false : results.includes(null) ? null : true);
const negate = (result) => (result === null ? null : !result);
const any = (results) => negate(all(results.map(negate)));
const SIGNS = { '=': [0], '!=': [-1, 1], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] };
const operator = fc.constantFrom(...Object.keys(SIGNS));

function holds(column, stored, op, value) {
  if (stored === null) return null;
  const [a, b] = ['amount', 'price'].includes(column)
    ? [Number(stored), Number(value)]
    : [column === 'moment' ? stored.slice(0, value.length) : stored, value];
  return SIGNS[op].includes(a < b ? -1 : a > b ? 1 : 0);
}

function testsOn(column) {
  const value = column === 'moment' ? fc.constantFrom(...DAYS, ...MOMENTS) : VALUES[column];
  const leaf = (spec, meaning) => ({ document: { [column]: spec }, meaning: (row) => meaning(row[column]) });
  const among = (stored, list) => any(list.map((item) => holds(column, stored, '=', item)));
  const unordered = column === 'word' || column === 'size';
  const list = fc.array(value, { maxLength: 3 });
  const texts = fc.tuple(
    fc.constantFrom(['contains', 'includes'], ['startsWith', 'startsWith'], ['endsWith', 'endsWith']),
    fc.constantFrom(...WORDS, '%', '_', '\\', '!', 'B'),
  );
  return fc.oneof(
    fc
      .tuple(unordered ? fc.constantFrom('=', '!=') : operator, value)
      .map(([op, value]) => leaf({ op, value }, (stored) => holds(column, stored, op, value))),
    list.map((items) => leaf(items, (stored) => among(stored, items))),
    list.map((notIn) => leaf({ notIn }, (stored) => negate(among(stored, notIn)))),
    fc.boolean().map((wanted) => leaf({ null: wanted }, (stored) => (stored === null) === wanted)),
    unordered
      ? texts.map(([[name, method], text]) =>
          leaf({ [name]: text }, (stored) => stored?.toLowerCase()[method](text.toLowerCase()) ?? null),
        )
      : fc
          .tuple(value, value)
          .map((between) =>
            leaf({ between }, (stored) =>
              all([holds(column, stored, '>=', between[0]), holds(column, stored, '<=', between[1])]),
            ),
          ),
  );
}

const relation = fc
  .tuple(testsOn('amount'), fc.boolean(), fc.option(fc.tuple(operator, fc.nat(3))))
  .map(([inner, without, count]) => ({
    document: {
      [without ? '__without' : '__relations']: {
        parts: { ...inner.document, ...(count && { __count: { op: count[0], value: count[1] } }) },
      },
    },
    meaning(row) {
      const found = PARTS.filter((part) => part.item_id === row.id && inner.meaning(part)).length;
      return holds('amount', found, ...(count ?? ['>', 0])) !== without;
    },
  }));

const { tree } = fc.letrec((tie) => {
  const group = (key, combine) =>
    fc.array(tie('tree'), { maxLength: 3 }).map((items) => ({
      document: { [key]: items.map(({ document }) => document) },
      meaning: (row) => combine(items.map(({ meaning }) => meaning(row))),
    }));
  const not = tie('tree').map(({ document, meaning }) => ({
    document: { __not: document },
    meaning: (row) => negate(meaning(row)),
  }));
  const leaf = fc.oneof(...Object.keys(VALUES).map(testsOn), relation);
  return { tree: fc.oneof({ maxDepth: 4 }, leaf, leaf, group('__and', all), group('__or', any), not) };
});

const order = fc
  .uniqueArray(fc.constantFrom(...Object.keys(VALUES), 'note'), { maxLength: 3 })
  .chain((columns) =>
    fc.tuple(
      ...columns.map((column) => fc.record({ [column]: fc.constantFrom('asc', 'desc') }, { noNullPrototype: true })),
    ),
  );

describeEngines('random queries', (engine) => {
  const state = useDatabase(engine, script(engine));

  test('bound SQL, inlined SQL and a plain evaluation agree', async () => {
    const { database } = state;
    const property = fc.asyncProperty(tree, async ({ document, meaning }) => {
      const expected = ITEMS.filter(meaning).map(({ id }) => id);
      const query = await prepareQuery(database, 'items', { ...document, __select: ['id'] });
      expect((await queryRows(database, 'items', document)).map(({ id }) => id)).toEqual(expected);
      expect((await state.test.sql(inline(await statementOf(database, query), database.dialect))).map(Number)).toEqual(
        expected,
      );
      expect((await countRows(database, query)).count).toBe(expected.length);
    });
    await fc.assert(property, { seed: 20_240_310, numRuns: 200 });
  });

  /** Walks from one end to the other and back again, and expects the whole result each way. */
  async function expectEveryRowOnce(model, conditions, size) {
    const { database } = state;
    const query = await prepareQuery(database, model, conditions);
    const expected = (await queryRows(database, model, conditions)).map(Object.values);
    for (const last of [false, true]) {
      let page = await readGridPage(database, query, { size, last });
      expect(last ? page.next : page.previous).toBeNull();
      for (const way of last ? ['previous', 'next'] : ['next', 'previous']) {
        const pages = [page];
        while (page[way]) pages.push((page = await readGridPage(database, query, { size, cursor: page[way] })));
        if (way === 'previous') pages.reverse();
        expect(pages.flatMap(({ rows }) => rows.map(({ values }) => values))).toEqual(expected);
      }
    }
  }

  test('paging visits every row once, with ties, NULLs and mixed directions', async () => {
    const property = fc.asyncProperty(order, fc.integer({ min: 5, max: 20 }), (__orderBy, size) =>
      expectEveryRowOnce('items', { __orderBy }, size),
    );
    await fc.assert(property, { seed: 11, numRuns: 40 });
  });

  test.each([
    ['items', { __joins: [{ table: 'parts', type: 'left' }], __orderBy: { 'parts.amount': 'desc' } }],
    ['items', { __groupBy: ['amount', 'size'], __orderBy: { count: 'desc' } }],
    ['items', { __select: ['DISTINCT amount', 'word'] }],
    ['items', { __relations: { parts: {} }, __withCount: ['parts'], __orderBy: { parts_count: 'desc' } }],
    ['items', { __offset: 5, __limit: 31 }],
    ['items', { __inOrder: [9, 3, 50] }],
    ['listed', { __orderBy: { amount: 'asc' } }],
    ['listed', {}],
  ])('paging visits every row of %s %j once', (model, conditions) => expectEveryRowOnce(model, conditions, 7));
});
