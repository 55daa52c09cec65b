import { describe, expect, it } from 'vitest';
import { stringifyJson } from '@/db/base/errors/json';
import { newJoin, readJoins, withRelationJoined, writeJoins } from './joins';
import { rowAt } from './places';
import { formOf, edited, placesOf } from './query-form';
import { followingRename } from './renames';
import { groupsFor, readSelect, readSort, writeSelect, writeSort } from './selection';

const film = { name: 'film', table: 'film' };
const composite = {
  type: 'left',
  table: 'b',
  as: 'x',
  localKey: ['p', 'q'],
  operator: '<',
  foreignKey: ['r', 's'],
  conditions: { t: 1 },
};

describe('joins', () => {
  it('come back as they were', () => {
    expect(writeJoins(readJoins([composite], []), [])).toEqual([composite]);
  });

  it.each([{ type: 'cross' }, { foreignKey: 'r' }, { extra: 1 }])('stay JSON with %j', (change) => {
    expect(readJoins([{ ...composite, ...change }], [])).toBeNull();
  });

  it('follow each step of a relation, under names that are free', () => {
    const hops = [
      { model: 'sequel', from: ['id'], to: ['of'] },
      { model: 'film', from: ['next'], to: ['id'] },
    ];
    expect(writeJoins(withRelationJoined([], { hops }, film), [])).toEqual([
      { type: 'inner', table: 'sequel', localKey: 'id', foreignKey: 'of' },
      { type: 'inner', table: 'film', as: 'film_2', localKey: 'sequel.next', foreignKey: 'id' },
    ]);
  });

  it('leave a half-filled one out, and errors still find their row', () => {
    const [whole] = readJoins([composite], []);
    const form = edited(formOf({}), { joins: [newJoin('c', film, []), whole] });
    expect(form.document).toEqual({ __joins: [composite] });
    expect(rowAt(placesOf(form), ['__joins', 0, 'localKey'])).toBe(whole.id);
    expect(rowAt(placesOf(form), ['__joins', 0, 'conditions', 't'])).toBe(whole.where.children[0].id);
  });
});

describe('the selection', () => {
  const read = (json) => readSelect(json, (name) => name === 'known as');

  it('is read from a list or an object', () => {
    const spent = { expression: 'SUM(p.amount)', alias: 'spent' };
    expect(read(['SUM(p.amount) AS spent'])).toEqual([spent]);
    expect(read({ spent: 'SUM(p.amount)' })).toEqual([spent]);
    expect(readSelect(['sold as seen'], () => true)).toEqual([{ expression: 'sold as seen', alias: '' }]);
    expect(read([1])).toBeNull();
  });

  it('is written as an object where a list would be ambiguous', () => {
    expect(writeSelect([{ expression: 'a', alias: 'sold as seen' }])).toEqual({ 'sold as seen': 'a' });
  });

  it('groups by the plain columns once it has a total', () => {
    expect(groupsFor(read(['a', 'b as c']), [])).toEqual([]);
    expect(groupsFor(read(['a', 'b as c', 'MONTH(d)', 'COUNT(*)']), ['c'])).toEqual(['c', 'a', 'MONTH(d)']);
  });

  it('takes sorting, grouping and HAVING along when an alias changes', () => {
    const form = formOf({ __groupBy: ['n'], __having: { n: 1 }, __orderBy: { n: 'desc', a: 'asc' } });
    const { document } = edited(
      form,
      followingRename(form, (name) => (name === 'n' ? 'm' : name)),
    );
    expect(stringifyJson(document)).toBe('{"__groupBy":["m"],"__having":{"m":1},"__orderBy":{"m":"desc","a":"asc"}}');
  });
});

it('sort keys keep their order, even when named like numbers', () => {
  const list = [{ name: 'asc' }, { 2024: 'desc' }];
  expect(writeSort(readSort(list))).toEqual(list);
  expect(readSort({ a: 'sideways' })).toBeNull();
});
