import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { createDatabase } from '../../../../testing/databases';
import { describeEngines, queryRows, useDatabase } from '../../../../testing/engines';
import { askEloquent, hasLaravel, LARAVEL_FIXTURE } from '../../../../testing/laravel';
import { agreeing, relatedEverywhere } from '../../../../testing/relations';
import { readLaravel } from './read';

const SCHEMA = readFileSync(`${LARAVEL_FIXTURE}/schema.sql`, 'utf8');
const UNREAD = ['notablePosts', 'latestPost'];
const application = readLaravel(LARAVEL_FIXTURE, {});

describe.skipIf(!hasLaravel)('against real Eloquent', () => {
  let real;
  beforeAll(async () => {
    const file = await createDatabase('sqlite', SCHEMA);
    try {
      real = Object.entries(askEloquent(file.url.slice('sqlite:'.length)));
    } finally {
      await file.drop();
    }
  });

  describeEngines('the models of a Laravel application', (engine) => {
    const state = useDatabase(engine, engine === 'mysql' ? SCHEMA.replaceAll('\\', '\\\\') : SCHEMA, { application });

    test('have the same tables, keys, trash and relations', async () => {
      const catalog = await state.database.catalog();
      expect(real).toHaveLength(11);
      for (const [name, { relations, key, ...facts }] of real) {
        const model = catalog.model(name);
        expect(model, name).toMatchObject({ ...facts, key: [key] });
        expect(model.relations.map((relation) => relation.name)).toEqual(
          expect.arrayContaining(Object.keys(relations)),
        );
        expect(catalog.readings.get(model).source.relations).toHaveLength(Object.keys(relations).length);
      }
      const unread = catalog.models
        .flatMap(({ relations }) => relations)
        .filter((one) => one.constraint?.understood === false);
      expect(unread.map(({ name }) => name)).toEqual(UNREAD);
      expect([
        ...catalog.warnings,
        ...catalog.notes,
        ...[...catalog.readings.values()].flatMap(({ notes }) => notes),
      ]).toEqual([]);
    });

    test('give the same rows in __with, a count, a filter and the record', { timeout: 60_000 }, async () => {
      const catalog = await state.database.catalog();
      for (const [name, { key, relations }] of real) {
        for (const [relation, rows] of Object.entries(relations).filter(([one]) => !UNREAD.includes(one))) {
          const { kind } = catalog.model(name).relations.find((one) => one.name === relation);
          expect(
            rows.flatMap(([, marks]) => marks),
            `${name} ${relation} has rows`,
          ).not.toEqual([]);
          for (const [id, marks] of rows) {
            expect(
              await relatedEverywhere(state.database, name, { [key]: id }, relation, 'mark'),
              `${name} ${id} ${relation}`,
            ).toEqual(agreeing(marks, kind === 'belongsTo' || kind === 'morphTo'));
          }
        }
      }
    });

    test('keep their stored values, whatever they cast or hide', async () => {
      expect(await queryRows(state.database, 'Post', { id: 2 })).toMatchObject([{ score: 9, status: 'draft' }]);
      expect(await queryRows(state.database, 'User', { id: 1 })).toMatchObject([{ login: 'north' }]);
    });
  });
});
