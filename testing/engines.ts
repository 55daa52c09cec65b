import { afterAll, beforeAll, describe } from 'vitest';
import type { EngineName } from '../db/base/sql/engine-traits';
import type { Database, DatabaseOptions } from '../db/engine/database';
import { prepareQuery, resultColumns, streamRows } from '../db/read/query/run';
import { createDatabase, ENGINES, isAvailable, type TestDatabase } from './databases';

/** The same tests on each engine. Those of a server that is not configured are skipped. */
export function describeEngines(title: string, body: (engine: EngineName) => void, engines = ENGINES) {
  for (const engine of engines) describe.skipIf(!isAvailable(engine))(`${title} (${engine})`, () => body(engine));
}

/** A database for the tests of the surrounding `describe`: `test` is the outside view of it, `database` the product's. */
export function useDatabase(
  engine: EngineName,
  script: string | (() => Promise<TestDatabase>),
  options?: DatabaseOptions,
) {
  const state = {} as { test: TestDatabase; database: Database };
  beforeAll(async () => {
    state.test = await (typeof script === 'string' ? createDatabase(engine, script) : script());
    state.database = await state.test.open(options);
  });
  afterAll(() => state.test?.drop());
  return state;
}

/** A query's rows as objects. */
export async function queryRows(database: Database, model: string, conditions: unknown = {}, options = {}) {
  const query = await prepareQuery(database, model, conditions, options);
  const names = resultColumns(query).map(({ name }) => name);
  const rows = [];
  for await (const batch of streamRows(database, query)) rows.push(...batch.rows);
  return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
}
