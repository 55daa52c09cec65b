import { readGridPage } from '../../../db/read/browse/page';
import { readRecord } from '../../../db/read/browse/record';
import { explainQuery } from '../../../db/read/explain/explain';
import type { Connection } from '../../project/connection';
import type { PageInput, RecordInput } from './inputs';
import { openQuery } from './query';

export async function pageOf(connection: Connection, input: PageInput, signal?: AbortSignal) {
  return (await connection.database()).despiteSchemaChange(async () => {
    const { database, query, warnings } = await openQuery(connection, input);
    return { ...(await readGridPage(database, query, input, { signal })), warnings: warnings() };
  });
}

export async function recordOf(connection: Connection, { model, key }: RecordInput, signal?: AbortSignal) {
  const database = await connection.database();
  const record = await database.despiteSchemaChange(() => readRecord(database, model, key, { signal }));
  // Reading by key gives no warning, but the model's access scope may.
  return { ...record, warnings: (await openQuery(connection, { model, conditions: '{}' })).warnings() };
}

export async function explainPage(connection: Connection, input: PageInput, signal?: AbortSignal) {
  // The schema is read again, since the user has often just added an index.
  (await connection.database()).refresh();
  const { database, query, warnings } = await openQuery(connection, input);
  const { size, cursor, last } = input;
  const page = { size, ...(cursor && { cursor }), last };
  return { ...(await explainQuery(database, query, input.conditions, { page, signal })), warnings: warnings() };
}
