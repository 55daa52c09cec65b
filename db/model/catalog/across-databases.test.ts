import { afterAll, beforeAll, expect, test } from 'vitest';
import { tablesOf, workbench } from '../../../testing/changes';
import { createDatabase } from '../../../testing/databases';
import { describeEngines } from '../../../testing/engines';
import { agreeing, relatedEverywhere } from '../../../testing/relations';
import { deleteChange } from '../../tools/edit/bulk';
import { parseConfig } from './config';

const script = (far) => `
CREATE TABLE ${far}.regions (id INT PRIMARY KEY);
CREATE TABLE ${far}.users (id INT PRIMARY KEY, region_id INT, FOREIGN KEY (region_id) REFERENCES ${far}.regions (id));
CREATE TABLE ${far}.badges (id INT PRIMARY KEY, user_id INT, FOREIGN KEY (user_id) REFERENCES ${far}.users (id) ON DELETE CASCADE);
CREATE TABLE ${far}.labels (id INT PRIMARY KEY);
CREATE TABLE ${far}.labelled (label INT, post INT);
CREATE TABLE ${far}.unrelated (id INT PRIMARY KEY);
CREATE TABLE users (id INT PRIMARY KEY, twin INT);
CREATE TABLE posts (id INT PRIMARY KEY, author_id INT, FOREIGN KEY (author_id) REFERENCES ${far}.users (id) ON DELETE CASCADE);
INSERT INTO ${far}.regions VALUES (7), (8);
INSERT INTO ${far}.users VALUES (1, 7), (2, 8);
INSERT INTO ${far}.badges VALUES (5, 1);
INSERT INTO ${far}.labels VALUES (1), (2), (3);
INSERT INTO ${far}.labelled VALUES (1, 1), (3, 1), (2, 2);
INSERT INTO users VALUES (1, 2);
INSERT INTO posts VALUES (1, 1), (2, 2), (3, 1);`;

describeEngines(
  'relations across databases or schemas',
  (engine) => {
    let [home, other, far, database] = [];
    beforeAll(async () => {
      other = engine === 'mysql' ? await createDatabase(engine) : undefined;
      far = other?.name ?? 'crm';
      home = await createDatabase(engine, (other ? '' : 'CREATE SCHEMA crm;') + script(far));
      const labels = { pivot: `${far}.labelled`, foreignPivotKey: 'post', relatedPivotKey: 'label' };
      const models = {
        posts: {
          relations: {
            labels: { belongsToMany: `${far}.labels`, ...labels },
            region: { through: ['author', 'region'] },
          },
        },
        [`${other ? home.name : 'public'}.users`]: {
          relations: { twins: { hasMany: `${far}.users`, localKey: 'twin', foreignKey: 'id' } },
        },
        [`${far}.regions`]: { relations: { posts: { through: ['users', 'posts'] } } },
      };
      database = await home.open({ config: parseConfig(JSON.stringify({ models })) });
    });
    afterAll(async () => {
      await home?.drop();
      await other?.drop();
    });

    test.each([
      ['posts', 1, 'author', [1]],
      ['posts', 1, 'labels', [1, 3]],
      ['posts', 2, 'region', [8]],
      ['users', 1, 'twins', [2]],
      ['FAR.users', 1, 'posts', [1, 3]],
      ['FAR.regions', 7, 'posts', [1, 3]],
    ])('%s %i: %s', async (model, id, relation, ids) => {
      expect(await relatedEverywhere(database, model.replace('FAR', far), { id }, relation)).toEqual(
        agreeing(ids, relation === 'author'),
      );
    });

    test('a delete follows the cascades of both, and is undone', async () => {
      const bench = await workbench(engine, { ...home, drop: async () => {} });
      const left = () => home.sql(`SELECT id FROM posts UNION ALL SELECT id FROM ${far}.badges ORDER BY id`);
      const applied = await bench.apply(deleteChange({ model: `${far}.users`, conditions: { id: 1 } }));
      expect(tablesOf(applied)).toEqual({ [`${far}.users`]: '0 0 1', [`${far}.badges`]: '0 0 1', posts: '0 0 2' });
      expect((await left()).flat()).toEqual(['2']);
      await bench.undo(applied.id);
      expect((await left()).flat()).toEqual(['1', '2', '3', '5']);
    });

    test('of another database, only the tables that something leads to are models', async () => {
      const names = async (opened) =>
        (await opened.catalog()).models.flatMap(({ schema, table }) => (schema === far ? table : []));
      const all = ['badges', 'labelled', 'labels', 'regions', 'unrelated', 'users'];
      expect((await database.catalog()).warnings).toEqual([]);
      expect(await names(database)).toEqual(other ? all.filter((name) => name !== 'unrelated') : all);
      expect(await names(await home.open())).toEqual(other ? ['badges', 'regions', 'users'] : all);
    });
  },
  ['mysql', 'postgres'],
);
