import { describe, expect, test } from 'vitest';
import { awkwardSql } from '../../../testing/awkward';
import { createDatabase } from '../../../testing/databases';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { previewOf } from '../../../testing/imports';
import { hasPublicFixture, loadPublicFixture } from '../../../testing/public-fixtures';
import { exportRows } from '../../read/export/export';
import { prepareQuery } from '../../read/query/run';

const FORMATS = ['csv', 'json', 'ndjson', 'xlsx'] as const;

const EXTRA = {
  sqlite: `CREATE TABLE loose (code VARCHAR(2) PRIMARY KEY, amount INT, day DATE, at DATETIME, price DECIMAL(6,3));
    INSERT INTO loose VALUES ('too long', 'NULL', 'soon', 1700000000, 1.234), ('''=1', 1.5, '', '2024-03-10T02:30:00Z', 5.678);`,
  mysql: `CREATE TABLE floats (id INT PRIMARY KEY, single FLOAT, wide DOUBLE, price DECIMAL(6,3), kind ENUM('a', 'NULL'));
    INSERT INTO floats VALUES (1, 1.2345678, 0.1e0 + 0.2e0, 1.234, 'NULL'), (2, 1e-20, 1e300, 5.678, 'wrong');`,
  postgres: `CREATE TABLE floats (id INT PRIMARY KEY, single REAL, amount NUMERIC, doc JSONB, flag BOOLEAN);
    INSERT INTO floats VALUES (1, 1.2345678, 1.100, '{"a":1}', true), (2, 'NaN', 'NaN', '1', false);`,
};

function checkEveryTable(state) {
  test.each(FORMATS)('%s', { timeout: 120_000 }, async (format) => {
    const { database } = state;
    const models = (await database.catalog()).models.filter(({ readOnly }) => readOnly === null);
    expect(models.length).toBeGreaterThan(5);
    for (const { name } of models) {
      const pieces = [];
      let count = 0;
      // One of Sakila's pictures is longer than a spreadsheet's cell.
      const query = await prepareQuery(database, name, format === 'xlsx' && name === 'staff' ? { picture: null } : {});
      for await (const piece of exportRows(database, query, format, { onRows: (rows) => (count = rows) }))
        pieces.push(Buffer.from(piece));
      const { counts, rejected } = await previewOf(state, name, Buffer.concat(pieces));
      expect(rejected, name).toEqual([]);
      expect({ name, ...counts }).toEqual({ name, rejected: 0, new: 0, changed: 0, unchanged: count, skipped: 0 });
    }
  });
}

describeEngines('the awkward tables, exported and upserted, are unchanged', (engine) =>
  checkEveryTable(useDatabase(engine, () => createDatabase(engine, awkwardSql(engine) + EXTRA[engine]))),
);

for (const [name, engines] of [
  ['chinook', ['sqlite', 'mysql', 'postgres']],
  ['sakila', ['mysql']],
] as const) {
  describeEngines(
    `${name}, exported and upserted, is unchanged`,
    (engine) =>
      describe.skipIf(!hasPublicFixture(engine))('in', () =>
        checkEveryTable(useDatabase(engine, () => loadPublicFixture(name, engine))),
      ),
    [...engines],
  );
}
