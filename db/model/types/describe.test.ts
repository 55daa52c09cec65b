import { expect, it } from 'vitest';
import { parseJson } from '../../base/errors/json';
import { describeQuery } from './describe';

const posts = { name: 'posts', columns: [{ name: 'at', kind: 'datetime' }], relations: [], otherNames: {} };
const users = { name: 'users', columns: [], otherNames: {}, relations: [{ name: 'posts', model: 'posts' }] };
const words = (document) => describeQuery(users, document, new Map([['posts', posts]]));

it.each([
  [{}, 'All users'],
  [{ __trashed: 'only' }, 'All trashed users'],
  [
    { a: 'x', b: null, c: { null: false }, d: '' },
    'users where a is “x” and b is null and c is not null and d is empty',
  ],
  [
    { a: 1, __or: [{ b: 2 }, { c: 3, d: 4 }], __not: { e: 5 } },
    'users where a is 1 and (b is 2 or (c is 3 and d is 4)) and not (e is 5)',
  ],
  [{ a: 1, __and: [{ __or: [{ b: 2 }, { c: 3 }] }] }, 'users where a is 1 and (b is 2 or c is 3)'],
  [{ id: [1, 2, 3, 4, 5, 6, 7] }, 'users where id is one of 1, 2, 3, 4 or 3 more'],
  [parseJson('{"id": 9007199254740993}'), 'users where id is 9007199254740993'],
  [{ a: { between: [{ $date: 'yesterday' }, { $param: 'to' }] } }, 'users where a is between yesterday and $to'],
  [{ meta: { path: 'a[0]', op: '>', value: 1 } }, 'users where meta.a[0] is more than 1'],
  [
    {
      __relations: { posts: { at: { op: '<', value: '2024-03-10' }, __count: { op: '>=', value: 3 } } },
      __without: { 'a.b': {} },
    },
    'users where it has at least 3 posts (where at is before 2024-03-10) and it has no a › b',
  ],
  [
    {
      __joins: [{ table: 'posts' }],
      __select: ['id', 'SUM(posts.n) as total'],
      __groupBy: ['id'],
      __having: { 'COUNT(*)': { op: '>', value: 1 } },
      __orderBy: { total: 'desc' },
      __limit: 10,
    },
    'All users, joined with posts, showing id and the sum of posts.n as total, grouped by id, keeping groups where the count of rows is more than 1, sorted by total descending, the first 10',
  ],
  [{ a: { typo: 1 } }, null],
])('describes case %#', (document, expected) => expect(words(document)).toBe(expected));
