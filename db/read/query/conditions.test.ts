import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { inline } from '../../engine/contract/render';
import { observeStatements } from '../../engine/contract/session';
import { parseConfig } from '../../model/catalog/config';
import { prepareQuery, statementOf } from './run';

const config = parseConfig(`{"models": {
  "posts": {
    "aliases": {"headline": "title"},
    "relations": {"country": {"through": ["user", "country"]}},
    "columnSets": {"minimal": ["id", "headline"]},
    "scopes": {
      "rich": {"revenue": {"op": ">", "value": {"$param": "min", "default": 15}}},
      "loop": {"__scopes": {"loop": {}}}
    }
  },
  "tags": {"access": {"name": {"op": "!=", "value": "unused"}}}
}}`);
const now = new Date('2024-03-11T03:00:00Z');

const FILTERS = [
  ['posts', {}, [1, 2, 3, 4, 6]],
  ['posts', { __trashed: 'with' }, [1, 2, 3, 4, 5, 6]],
  ['posts', { __trashed: 'only' }, [5]],
  ['posts', { status: ['draft', 'archived'] }, [2, 4]],
  ['posts', { status: ['draft', null] }, [2, 6]],
  ['posts', { status: null }, [6]],
  ['posts', { status: { op: '<>', value: 'published' } }, [2, 4]],
  ['posts', { id: [] }, []],
  ['posts', { id: { notIn: [] } }, [1, 2, 3, 4, 6]],
  ['posts', { id: { notIn: [1, 2, null], op: '<', value: 5 } }, [3, 4]],
  ['posts', { id: { op: '>', value: 3.5 } }, [4, 6]],
  ['posts', { id: { op: '<', value: '99999999999999999999999' } }, [1, 2, 3, 4, 6]],
  ['posts', { revenue: { between: ['5.00', '10.10'] } }, [1, 6]],
  ['posts', { user_id: { op: '=', column: 'editor_id' } }, [3]],
  ['posts', { editor_id: { null: false } }, [1, 3]],
  ['posts', { title: { contains: '50%' } }, [1]],
  ['posts', { title: { startsWith: 'CAFE' } }, [4]],
  ['posts', { title: { contains: 'café' } }, [2]],
  ['posts', { headline: { endsWith: 'WORDS' } }, [3]],
  ['posts', { 'posts.title': { like: '5_0 %' } }, [3]],
  ['posts', { labels: { inSet: 'b' } }, [1, 3]],
  ['posts', { meta: { path: 'size', op: '>', value: 3 } }, [2]],
  ['posts', { meta: { path: '$.by.name', op: '=', value: 'Ink' } }, [1]],
  ['posts', { meta: { path: 'by.name', op: '=', value: 'ink' } }, []],
  ['posts', { meta: { path: 'list[1]', value: 'x' } }, [1]],
  ['posts', { meta: { path: 'ok', op: '=', value: false } }, [3]],
  ['posts', { meta: { path: 'by', null: false } }, [1]],
  ['posts', { meta: { hasKey: 'by' } }, [1, 2]],
  ['posts', { created_at: '2024-03-10' }, [2, 3]],
  ['posts', { created_at: { op: '!=', value: '2024-03-10' } }, [1, 4]],
  ['posts', { created_at: { op: '>', value: '2024-03-10' } }, [4]],
  ['posts', { created_at: { op: '<=', value: '9999-12-31' } }, [1, 2, 3, 4]],
  ['posts', { created_at: { between: ['2024-03-09', '2024-03-10'] } }, [1, 2, 3]],
  ['posts', { created_at: ['2024-03-09', '2024-05-01 00:00:00'] }, [1, 4]],
  ['posts', { created_at: { $date: 'yesterday' } }, [2, 3]],
  ['posts', { created_at: { op: '>=', value: { $date: 'first day of next month' } } }, [4]],
  ['posts', { 'MONTH(created_at)': '2024-05' }, [4]],
  ['posts', { __or: [{ id: 1 }, { user_id: 2, __not: { status: 'archived' } }, { id: 5 }] }, [1, 3]],
  ['posts', { __or: [] }, []],
  ['posts', { __search: 'DRAFT' }, [2]],
  ['users', { __search: 'hash' }, []],
  ['posts', { __scopes: { rich: {} } }, [2]],
  ['posts', { __scopes: { rich: { min: 1 } } }, [1, 2, 6]],
  ['posts', { __whereRaw: ['id = 1 OR id = 5', "title <> ';?$1)'"] }, [1]],
  ['posts', { id: { op: '>', value: { raw: 'SELECT MAX(id) FROM countries' } } }, [4, 6]],
  ['posts', { __or: [{ raw: 'id = 2' }, { id: { raw: 'id = 3' } }] }, [2, 3]],
  ['posts', { __relations: { 'user.country': { name: 'Norway' } } }, [1, 2]],
  ['posts', { __relations: { country: { name: 'Chile' } } }, [3, 4]],
  ['posts', { __relations: { user: { __trashed: 'only' } } }, [6]],
  ['posts', { __relations: { tags: {} } }, [1, 2, 4]],
  ['posts', { __without: { comments: {} } }, [3, 4, 6]],
  ['posts', { __relations: { 'user.posts': { id: { op: '>', column: 'posts.user_id' }, status: 'draft' } } }, [1, 2]],
  ['users', { __relations: { posts_editor_id: {} } }, [2]],
  ['users', { __relations: { 'posts.comments': { __count: { op: '>=', value: 3 } } } }, [1]],
  ['users', { __relations: { 'posts.tags': { __count: 2 } } }, [1]],
  ['users', { __relations: { posts: { __count: { op: '=', value: 0 } } } }, [3]],
  ['tags', { __or: [{ id: 3 }, { id: 1 }] }, [1]],
  ['tags', { __whereRaw: '1 = 1 OR 1 = 1' }, [1, 2]],
  ['posts', { __inOrder: [4, 1], __limit: 3 }, [4, 1, 2]],
  ['posts', { revenue: { null: false }, __orderBy: [{ user_id: 'desc' }, { revenue: 'asc' }] }, [6, 3, 1, 2]],
  ['posts', { __offset: 3 }, [4, 6]],
  ['posts', { __paginate: 2, __page: 2 }, [3, 4]],
  ['posts', { __limit: 0 }, []],
];

const joinPosts = { table: 'posts', localKey: 'id', foreignKey: 'user_id' };

describeEngines('conditions', (engine) => {
  const state = useDatabase(engine, blogSql(engine), { config });
  const rows = (model, conditions, options?) => queryRows(state.database, model, conditions, { now, ...options });
  const ids = async (...args) => (await rows(...args)).map(({ id }) => id);

  test.each(FILTERS)('%s %j', async (model, conditions, expected) => {
    expect(await ids(model, conditions)).toEqual(expected);
    const statement = await statementOf(state.database, await prepareQuery(state.database, model, conditions, { now }));
    expect((await state.test.sql(inline(statement, state.database.dialect))).map(([id]) => Number(id))).toEqual(
      expected,
    );
  });

  test("a relative date is the application's day", async () => {
    expect(await ids('posts', { created_at: { $date: 'yesterday' } }, { timezone: 'America/New_York' })).toEqual([1]);
  });

  test('a condition whose parameter is absent is left out of a read, and stops a write', async () => {
    const conditions = {
      status: { in: { $param: 'status' } },
      created_at: { between: [{ $param: 'from' }, { $param: 'to' }] },
      __relations: { tags: { name: { $param: 'tag' } } },
      __not: { id: { $param: 'except' } },
    };
    expect(await ids('posts', conditions)).toEqual([1, 2, 3, 4, 6]);
    expect(await ids('posts', conditions, { params: { status: 'draft,archived', from: '2024-04-01' } })).toEqual([
      2, 4,
    ]);
    expect(await ids('posts', conditions, { params: { from: 'yesterday', to: '2024-05-01', except: '3' } })).toEqual([
      2, 4,
    ]);
    expect(await ids('posts', conditions, { params: { tag: 'sale' } })).toEqual([1]);
    await expect(rows('posts', conditions, { strict: true })).rejects.toThrow(
      'At status.in: The parameter "status" needs a value.',
    );
  });

  test('chosen columns come in their order, and two of one name both survive', async () => {
    const joined = { id: 3, __joins: [{ table: 'users', localKey: 'user_id', foreignKey: 'id' }] };
    const [row] = await rows('posts', {
      ...joined,
      __select: ['users.name', 'posts.id', 'users.id', 'revenue as paid'],
    });
    expect(Object.keys(row)).toEqual(['name', 'posts.id', 'users.id', 'paid']);
    expect([row.name, row['posts.id'], row['users.id'], Number(row.paid)]).toEqual(['south', 3, 2, 0.7]);
    expect(await rows('posts', joined)).toMatchObject([{ id: 3, 'users.id': 2 }]);
    expect(await rows('posts', { id: 3, __columns: 'minimal' })).toEqual([{ id: 3, headline: '500 words' }]);
    expect(
      await rows('posts', { __select: ['user_id as id', 'id as user_id'], id: 2, __orderBy: { user_id: 'desc' } }),
    ).toEqual([
      { id: 2, user_id: 4 },
      { id: 2, user_id: 3 },
    ]);
  });

  test("a left join's conditions go in ON, with the trash", async () => {
    const __joins = [{ ...joinPosts, type: 'left', as: 'p', conditions: { status: 'published' } }];
    expect((await rows('users', { __joins, __select: ['name', 'p.id as post'] })).map(Object.values)).toEqual([
      ['north', 1],
      ['south', 3],
      ['nowhere', null],
    ]);
  });

  test('groups, aggregates and HAVING', async () => {
    const spent = await rows('users', {
      __joins: [joinPosts],
      __select: { who: 'name', total: 'SUM(posts.revenue)', posts: 'count(*)', kinds: 'COUNT(DISTINCT status)' },
      __groupBy: ['id'],
      __having: { total: { op: '>', value: '0.5' }, 'MAX(posts.id)': { op: '<', value: 9 } },
      __orderBy: { total: 'desc' },
    });
    expect(spent.map((row) => [row.who, Number(row.total), row.posts, row.kinds])).toEqual([
      ['north', 30.3, 2, 2],
      ['south', 0.7, 2, 2],
    ]);
    expect(spent[0].total).toBeTypeOf('string');
    const byDay = {
      __select: ['DATE(created_at) as day', 'YEAR(created_at) as year', 'SUM(id) as sum'],
      __groupBy: ['day', 'year'],
    };
    expect(await rows('posts', { ...byDay, __having: { day: { op: '<', value: '2024-04-01' } } })).toEqual([
      { day: '2024-03-09', year: 2024, sum: 1 },
      { day: '2024-03-10', year: 2024, sum: 5 },
    ]);
    expect(await rows('posts', { __groupBy: 'user_id', __limit: 1 })).toEqual([{ user_id: 1, count: 2 }]);
    expect(await rows('posts', { __select: ['DISTINCT user_id'] })).toEqual([
      { user_id: 1 },
      { user_id: 2 },
      { user_id: 4 },
    ]);
    expect(await rows('posts', { __select: { n: 'COUNT(id)' }, id: 0 })).toEqual([{ n: 0 }]);
  });

  test('relations load with one statement each, and hide the trash', async () => {
    const statements = [];
    const conditions = {
      __select: ['name'],
      __with: ['posts.tags', 'posts.comments', 'country'],
      __withCount: ['posts.comments'],
    };
    const users = await observeStatements(
      (event) => statements.push(event.text),
      () => rows('users', conditions),
    );
    expect(statements).toHaveLength(5);
    expect(
      users.map((user) => [user.name, user.country?.name, user.posts_comments_count, user.posts.map(({ id }) => id)]),
    ).toEqual([
      ['north', 'Norway', 3, [1, 2]],
      ['south', 'Chile', 0, [3, 4]],
      ['nowhere', undefined, 0, []],
    ]);
    expect(users[0].posts[0].tags).toEqual([
      { id: 1, name: 'sale' },
      { id: 2, name: 'food' },
    ]);
    expect((await rows('posts', { id: 6, __with: 'user' }))[0].user).toBeNull();
    expect(
      await ids('posts', { __withCount: 'tags', tags_count: { op: '>', value: 0 }, __orderBy: { tags_count: 'asc' } }),
    ).toEqual([2, 4, 1]);
  });

  test('a random order holds every row', async () => {
    expect((await ids('posts', { __orderBy: 'random' })).sort()).toEqual([1, 2, 3, 4, 6]);
  });

  test.each([
    [{ __or: [{ id: 1 }, { titel: 'x' }] }, 'At __or[1].titel: "posts" has no column "titel". Did you mean "title"?'],
    [{ title: { contain: 'x' } }, 'At title.contain: There is no operator "contain". Did you mean "contains"?'],
    [{ title: { op: 'like', value: 'x' } }, 'Write it as {"like": …}'],
    [{ __orderby: { id: 'asc' } }, 'There is no key "__orderby". Did you mean "__orderBy"?'],
    [{ __limt: 5 }, 'Did you mean "__limit"?'],
    [{ __relations: { 'user.contry': {} } }, '"users" has no relation "contry". Did you mean "country"?'],
    [{ id: '1; DROP TABLE posts' }, 'At id: "1; DROP TABLE posts" is not a number.'],
    [{ id: [1, {}] }, 'At id[1]: Expected a value'],
    [{ created_at: '2024-02-30' }, '"2024-02-30" is not a date.'],
    [{ created_at: { $date: 'yesteday' } }, 'Did you mean "yesterday"?'],
    [{ status: 'publishd' }, 'Did you mean "published"?'],
    [{ revenue: { between: [1] } }, '"between" takes a list of two values.'],
    [{ title: {} }, 'There is no operator here'],
    [{ id: { op: '>', column: 'title' } }, 'cannot be compared'],
    [{ __select: ['SLEEP(5)'] }, 'There is no function SLEEP'],
    [{ __select: ['COUNT(id) FROM users --'] }, 'has no column'],
    [{ __select: ['title', 'COUNT(*)'], __groupBy: ['user_id'] }, 'At __select[0]: "title" can have several values'],
    [{ __orderBy: { id: 'down' } }, 'Expected "asc" or "desc"'],
    [{ __limit: -1 }, 'Expected a whole number'],
    [{ __limit: 1, __paginate: 2 }, 'two ways to page'],
    [{ __cursorPaginate: 2, __cursor: 'nonsense' }, 'This is not a cursor'],
    [{ __or: [{ __limit: 1 }] }, 'cannot stand here'],
    [{ __scopes: { loop: {} } }, 'uses itself'],
    [{ __scopes: { rich: { mni: 1 } } }, 'Did you mean "min"?'],
    [{ __whereRaw: '1 = 1) OR (1 = 1' }, 'closes a parenthesis'],
    [{ __whereRaw: '1 = 1 -- rest' }, 'cannot hold comments'],
    [{ __whereRaw: '1 = 1; DELETE FROM posts' }, 'one expression'],
    [{ __whereRaw: "id IN (SELECT 1 INTO OUTFILE 'x')" }, 'INTO writes'],
    [{ __whereRaw: "set_config('a', 'b', false) = ''" }, 'does more than read'],
    [{ __whereRaw: "title = 'open" }, 'never closed'],
    [{ id: Array(10_001).fill(1) }, 'the limit is 10000'],
    [
      Array(40)
        .fill(0)
        .reduce((inner) => ({ __not: inner }), { id: 1 }),
      'nested 32 deep',
    ],
    ['{"id": 1, "id": 2}', 'Duplicate key'],
    ['[1]', 'Expected a JSON object'],
  ])('refuses bad input, case %#', async (conditions, message) => {
    await expect(rows('posts', conditions)).rejects.toThrow(message);
  });

  test('a document at the limits runs', async () => {
    expect(await ids('posts', { id: Array.from({ length: 10_000 }, (_, id) => id + 3) })).toEqual([3, 4, 6]);
    expect(await ids('posts', { __or: Array.from({ length: 899 }, (_, id) => ({ id: id + 3 })) })).toEqual([3, 4, 6]);
    expect(
      await ids(
        'posts',
        Array(32)
          .fill(0)
          .reduce((inner) => ({ __not: inner }), { id: 1 }),
      ),
    ).toEqual([1]);
  });
});
