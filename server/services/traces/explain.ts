import { RowsmithError } from '../../../db/base/errors/errors';
import type { Plan } from '../../../db/engine/contract/plan-types';
import { checkStatement } from '../../../db/engine/contract/read-guard';
import { explainSql } from '../../../db/read/explain/explain';
import type { Connection } from '../../project/connection';
import { readSpan } from './storage/read';
import { tracesOf } from './storage/traces';

const TIME_LIMIT_MS = 30_000;

/** The plan of a traced statement. Anyone with the intake key may have sent it, so it must pass the read guard. */
export async function explainSpan(
  connection: Connection,
  traceId: string,
  spanId: string,
  signal?: AbortSignal,
): Promise<Plan> {
  const { sql, cut } = readSpan(tracesOf(connection.project).store, traceId, spanId);
  if (sql === null) throw new RowsmithError('USAGE', 'This span ran no statement.');
  if (cut)
    throw new RowsmithError('LIMIT_EXCEEDED', 'Only the start of this statement was kept, so it cannot be explained.');
  const database = await connection.database();
  return explainSql(database, checkStatement(sql, database.dialect.engine), { signal, timeout: TIME_LIMIT_MS });
}
