import { RowsmithError } from '../../base/errors/errors';
import type { Count } from '../../base/values/grid-types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import type { Query } from '../query/compile';
import { countSql } from '../query/statement';

/** Up to this many rows are counted without being asked. */
const CHEAP_ROWS = 100_000;
const CHEAP_MILLISECONDS = 1000;

export async function countRows(database: Database, query: Query, options: RunOptions = {}): Promise<Count> {
  const { rows } = await database.run(countSql(query), options);
  return { count: Number(rows[0]?.[0]), exact: true };
}

/** The count where that is cheap, else the engine's guess for a whole table, else nothing. */
export async function estimateRows(database: Database, query: Query, options: RunOptions = {}): Promise<Count> {
  const whole = !query.narrowed && !query.grouping && !query.distinct && query.limit === undefined && !query.offset;
  const guess = whole ? query.model.estimate : null;
  if (guess !== null && guess > CHEAP_ROWS) return { count: guess, exact: false };
  try {
    const { rows } = await database.run(countSql(query, CHEAP_ROWS + 1), { ...options, timeout: CHEAP_MILLISECONDS });
    const count = Number(rows[0]?.[0]);
    return count > CHEAP_ROWS ? { count: null, exact: false } : { count, exact: true };
  } catch (error) {
    if (error instanceof RowsmithError && error.code === 'TIMEOUT') return { count: guess, exact: false };
    throw error;
  }
}
