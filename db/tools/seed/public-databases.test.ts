import { describe, expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { hasPublicFixture, loadPublicFixture } from '../../../testing/public-fixtures';
import { seedChange } from './seed';

/** With the number of tables, and of those that are neither bookkeeping nor a partition. */
const DATABASES = [
  ['chinook', 'sqlite', 11, 11],
  ['chinook', 'mysql', 11, 11],
  ['chinook', 'postgres', 11, 11],
  ['sakila', 'mysql', 16, 16],
  ['pagila', 'postgres', 22, 15],
  ['laravelio', 'mysql', 18, 15],
] as const;

for (const [name, engine, tableCount, ownCount] of DATABASES) {
  describe.skipIf(!hasPublicFixture(engine))(`${name} (${engine})`, () => {
    test('every table is seeded and undone, alone and all together', { timeout: 180_000 }, async () => {
      const bench = await workbench(engine, await loadPublicFixture(name, engine));
      const tables = (await bench.database.catalog()).models.filter(({ kind }) => kind === 'table');
      expect(tables).toHaveLength(tableCount);
      const quote = engine === 'mysql' ? '`' : '"';
      const size = async (table) => Number((await bench.sql(`SELECT COUNT(*) FROM ${quote}${table}${quote}`))[0][0]);
      const before = await bench.snapshot();
      for (const { name: model } of tables) {
        const rows = await size(model);
        const { id } = await bench.apply(seedChange({ model, count: 7 }));
        expect([model, await size(model)]).toEqual([model, rows + 7]);
        await bench.undo(id);
      }
      const { id, tables: filled } = await bench.apply(seedChange({ count: 3 }));
      expect(filled.filter(({ inserted }) => inserted >= 3)).toHaveLength(ownCount);
      await bench.undo(id);
      expect(await bench.snapshot()).toEqual(before);
    });
  });
}
