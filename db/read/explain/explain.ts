import type { Sql } from '../../base/sql/fragment';
import { parseConditions, readConditions } from '../../base/syntax/parse';
import { allSteps } from '../../engine/contract/plan-steps';
import type { Plan } from '../../engine/contract/plan-types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import type { Query } from '../query/compile';
import { planPage, type PageRequest } from '../query/paging';
import { selectSql } from '../query/statement';
import { adviseIndexes } from './advice';

/** How the engine would run a statement, which is not run. SQL from a user must have passed the read guard. */
export async function explainSql(database: Database, statement: Sql, options: RunOptions = {}): Promise<Plan> {
  const steps = await database.read((session) => session.engine.explainer.explain(session, statement), options);
  const { models } = await database.catalog();
  // SQLite gives no figures, but a full scan reads as many rows as the table has.
  for (const step of allSteps(steps)) {
    if (step.mark === 'full-scan') step.rows ??= models.find(({ name }) => name === step.table)?.estimate ?? undefined;
  }
  return { steps, advice: [] };
}

/**
 * The plan of a query, or of one page of it, with the indexes that would help. `conditions` is the JSON text that
 * the query was prepared from.
 */
export async function explainQuery(
  database: Database,
  query: Query,
  conditions: string,
  { page, ...options }: RunOptions & { page?: PageRequest } = {},
): Promise<Plan> {
  const request = query.pageSize === undefined ? page : { cursor: query.cursor, ...page, size: query.pageSize };
  const slice = request ? (await planPage(database, query, request, options)).slice : query;
  const { steps } = await explainSql(database, selectSql(query, slice), options);
  const flat = allSteps(steps);

  const { narrowed, grouping, distinct } = query;
  if (slice.limit !== undefined && !narrowed && !grouping && !distinct && flat.every(({ mark }) => mark !== 'sort')) {
    const scan = flat.find(({ table }) => table !== undefined);
    if (scan?.mark && scan.table === query.model.table)
      Object.assign(scan, { mark: undefined, detail: [scan.detail, 'stops at the limit'].filter(Boolean).join(', ') });
  }
  const syntax = parseConditions(readConditions(conditions));
  return { steps, advice: adviseIndexes(query, syntax, flat, database.engine.explainer) };
}
