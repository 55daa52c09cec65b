import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { agreeing, relatedEverywhere } from '../../../testing/relations';
import { readGridPage } from '../../read/browse/page';
import { prepareQuery } from '../../read/query/run';
import { parseConfig } from './config';

const EXTRA = `
CREATE TABLE notes (id INT PRIMARY KEY, about_type VARCHAR(40), about_id INT, writer VARCHAR(40));
CREATE TABLE labelled (label INT, thing_type VARCHAR(40), thing_id INT);
INSERT INTO notes VALUES (1, 'post', 1, 'north'), (2, 'user', 1, 'south'), (3, 'user', 2, 'north'), (4, 'other', 1, NULL);
INSERT INTO labelled VALUES (1, 'user', 1), (2, 'post', 1), (3, 'user', 1);
CREATE TABLE staff (id INT PRIMARY KEY, code VARCHAR(9), boss VARCHAR(9), deleted_at TIMESTAMP NULL);
INSERT INTO staff VALUES (1, 'a', NULL, NULL), (2, 'b', 'a', '2024-01-01 00:00:00'), (3, 'c', 'b', NULL), (4, 'd', 'c', NULL),
  (5, 'e', 'd', NULL), (6, 'f', 'e', NULL), (7, 'g', 'e', NULL);`;

const up = { belongsTo: 'staff', foreignKey: 'boss', ownerKey: 'code' };
const down = { hasMany: 'staff', foreignKey: 'boss', localKey: 'code' };

const config = parseConfig(
  JSON.stringify({
    models: {
      staff: {
        relations: {
          fourth_up: { through: ['second_up', 'second_up'], withTrashed: true },
          second_up: { through: [up, up] },
          third_down: { through: [down, down, down] },
          any_third_down: { through: [down, down, down], withTrashed: true },
          any_below: { ...down, withTrashed: true },
        },
      },
      tags: {
        relations: {
          people: { belongsToMany: 'users', pivot: 'labelled', relatedAs: 'thing', foreignPivotKey: 'label' },
        },
      },
      countries: {
        relations: {
          posts: { through: ['users', 'posts'] },
          every_post: { through: ['users', 'posts'], withTrashed: true },
        },
      },
      posts: {
        morphType: 'post',
        relations: {
          notes: { morphMany: 'notes', as: 'about' },
          main_tag: { belongsToOne: 'tags' },
          siblings: { through: ['user', 'posts'] },
        },
      },
      users: {
        morphType: 'user',
        relations: {
          written: { hasMany: 'notes', foreignKey: 'writer', localKey: 'name' },
          labels: { belongsToMany: 'tags', pivot: 'labelled', as: 'thing', relatedPivotKey: 'label' },
        },
      },
      notes: { relations: { about: { morphTo: ['posts', 'users'] }, wrong: { belongsTo: 'tags' } } },
    },
  }),
);

describeEngines('declared relations', (engine) => {
  const state = useDatabase(engine, blogSql(engine) + EXTRA, { config });
  const rows = (model, conditions) => queryRows(state.database, model, conditions);
  const ids = (found) => [found ?? []].flat().map(({ id }) => id);

  test.each([
    ['countries', 1, 'posts', [1, 2]],
    ['countries', 1, 'every_post', [1, 2, 6]],
    ['posts', 1, 'notes', [1]],
    ['posts', 2, 'main_tag', [2]],
    ['posts', 3, 'siblings', [3, 4]],
    ['users', 1, 'written', [1, 3]],
    ['users', 1, 'labels', [1, 3]],
    ['users', 1, 'notes', [2]],
    ['tags', 1, 'people', [1]],
    ['tags', 2, 'people', []],
    ['staff', 6, 'second_up', [4]],
    ['staff', 3, 'second_up', []],
    ['staff', 5, 'fourth_up', [1]],
    ['staff', 7, 'fourth_up', []],
    ['staff', 3, 'third_down', [6, 7]],
    ['staff', 1, 'third_down', []],
    ['staff', 1, 'any_third_down', [4]],
    ['staff', 1, 'any_below', [2]],
  ])('%s %i: %s is the same in __with, a count, a filter and the record', async (model, id, relation, expected) => {
    expect(await relatedEverywhere(state.database, model, { id }, relation)).toEqual(agreeing(expected));
  });

  test("a polymorphic parent is found by each row's type", async () => {
    expect((await rows('notes', { __with: 'about' })).map(({ about }) => about?.title ?? about?.name)).toEqual([
      'Half off: 50% today',
      'north',
      'south',
      undefined,
    ]);
    expect(ids(await rows('notes', { __relations: { about: { id: 1 } } }))).toEqual([1, 2]);
    expect(ids(await rows('notes', { __relations: { about: { name: 'south' } } }))).toEqual([3]);
    expect(ids(await rows('notes', { __without: { about: {} } }))).toEqual([4]);
    expect(ids(await rows('notes', { __relations: { 'about_users.country': { name: 'Chile' } } }))).toEqual([3]);
    await expect(rows('notes', { __relations: { about: { nope: 1 } } })).rejects.toThrow('has no column "nope"');
    await expect(rows('notes', { __with: 'about.country' })).rejects.toThrow('such as "about_posts"');
    const page = await readGridPage(state.database, await prepareQuery(state.database, 'notes', {}), { size: 9 });
    expect(page.rows.map(({ links }) => links[2]?.model)).toEqual(['posts', 'users', 'users', undefined]);
  });

  test('a wrong one is a warning that gives its place', async () => {
    expect((await state.database.catalog()).warnings).toEqual([
      expect.stringContaining('models.notes.relations.wrong: "notes" has no column "wrong_id"'),
    ]);
    expect(() => parseConfig('{"models": {"a": {"caches": {"n": {"cuont": "b"}}}}}')).toThrow(
      'at models.a.caches.n: There is no setting "cuont". Did you mean "count"?',
    );
  });
});
