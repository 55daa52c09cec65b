import { prepareQuery } from '../../../db/read/query/run';
import type { Connection } from '../../project/connection';
import type { QueryInput } from './inputs';

/** The connection's database, a query compiled for it, and the warnings for whoever looks at its rows. */
export async function openQuery(connection: Connection, { model, conditions, params }: QueryInput) {
  const database = await connection.database();
  const query = await prepareQuery(database, model, conditions, { params });
  return { database, query, warnings: () => [...query.scope.context.warnings] };
}
