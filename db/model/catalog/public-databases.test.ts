import { describe, expect, test } from 'vitest';
import { useDatabase } from '../../../testing/engines';
import { hasPublicFixture, loadPublicFixture } from '../../../testing/public-fixtures';
import { stringifyJson } from '../../base/errors/json';
import { inline } from '../../engine/contract/render';
import { countRows } from '../../read/browse/count';
import { readGridPage } from '../../read/browse/page';
import { readRecord } from '../../read/browse/record';
import { prepareQuery } from '../../read/query/run';
import { tableName } from '../types/lookup';

const PLAIN_COUNTS = {
  sqlite: `SELECT COUNT(*), (SELECT COUNT(*) FROM sqlite_schema t, pragma_foreign_key_list(t.name) WHERE seq = 0)
    FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite%'`,
  mysql: `SELECT COUNT(*), (SELECT COUNT(*) FROM information_schema.TABLE_CONSTRAINTS
    WHERE TABLE_SCHEMA = DATABASE() AND CONSTRAINT_TYPE = 'FOREIGN KEY') FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE()`,
  postgres: `SELECT COUNT(*) + (SELECT COUNT(*) FROM pg_matviews), (SELECT COUNT(*) FROM pg_constraint WHERE contype = 'f')
    FROM information_schema.tables WHERE table_schema NOT IN ('pg_catalog', 'information_schema')`,
};

for (const [name, engine, pivot] of [
  ['chinook', 'sqlite', 'PlaylistTrack'],
  ['chinook', 'mysql', 'PlaylistTrack'],
  ['chinook', 'postgres', 'playlist_track'],
  ['sakila', 'mysql', 'film_actor'],
  ['pagila', 'postgres', 'film_actor'],
  ['laravelio', 'mysql', 'blocked_users'],
]) {
  describe.skipIf(!hasPublicFixture(engine))(`${name} (${engine})`, () => {
    const state = useDatabase(engine, () => loadPublicFixture(name, engine));

    test('has every table and every foreign key', async () => {
      const catalog = await state.database.catalog();
      const declared = catalog.models.flatMap(({ relations }) =>
        relations.filter(({ kind, origin }) => kind === 'belongsTo' && origin === 'database'),
      );
      expect([[String(catalog.models.length), String(declared.length)]]).toEqual(
        await state.test.sql(PLAIN_COUNTS[engine]),
      );
      expect(catalog.model(pivot).pivot).toBe(true);
    });

    test('opens every model, its last page, a record and each of its relations', async () => {
      const { database } = state;
      for (const model of (await database.catalog()).models) {
        if (model.problem?.includes('not been filled')) continue;
        const query = await prepareQuery(database, model.name, {});
        const { rows } = await readGridPage(database, query, { size: 3, last: true });
        const [[total]] = await state.test.sql(`SELECT COUNT(*) FROM ${inline(tableName(model), database.dialect)}`);
        expect(rows, model.name).toHaveLength(Math.min(3, Number(total)));
        if (!rows[0]?.key) continue;

        const names = model.relations.map((relation) => relation.name);
        const loaded = await readGridPage(
          database,
          await prepareQuery(database, model.name, { ...rows[0].key, __with: names }),
          { size: 1 },
        );
        for (const child of (await readRecord(database, model.name, stringifyJson(rows[0].key))).children) {
          const related = JSON.parse(loaded.rows[0].values[model.columns.length + names.indexOf(child.relation)]);
          const { count } = await countRows(database, await prepareQuery(database, child.model, child.conditions));
          expect(count, `${model.name}.${child.relation}`).toBe([related ?? []].flat().length);
        }
      }
    });
  });
}
