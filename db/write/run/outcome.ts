import { EMPTY, sql, type Sql } from '../../base/sql/fragment';
import type { Session } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { compareRecorded, modelOfRecorded } from '../batch/compare';
import { RowReader } from '../batch/reader';
import type { JournalledBatch } from '../draft/definition';

/** A transaction is all or nothing, so a few batches tell as much as all of them. */
const ENOUGH_ROWS = 5000;

/**
 * After a crash: whether the commit of these batches happened, going by the rows themselves. It is unknown only
 * when others have changed the rows so that they say nothing, or say both.
 */
export async function findOutcome(
  database: Database,
  batches: JournalledBatch[],
): Promise<'committed' | 'rolled-back' | 'unknown'> {
  const catalog = await database.catalog();
  const weigh = async (session: Session, lock: Sql) => {
    const reader = new RowReader(session, lock);
    let [forIt, againstIt, seen] = [0, 0, 0];
    // Later stages overwrite earlier ones, so only the last says what the change left.
    for (const { read } of batches.filter(({ stage }) => stage === batches.at(-1)?.stage)) {
      const batch = read();
      for (const { asLeft, asBefore } of await compareRecorded(reader, modelOfRecorded(catalog, batch), batch)) {
        if (asLeft && !asBefore) forIt++;
        if (asBefore && !asLeft) againstIt++;
      }
      if ((seen += batch.rows.length) >= ENOUGH_ROWS) break;
    }
    if (forIt > 0 === againstIt > 0) return 'unknown';
    return forIt > 0 ? 'committed' : 'rolled-back';
  };
  if (database.readOnly !== null) return database.read((session) => weigh(session, EMPTY));
  // With locks, to wait for a commit that the server is still working on.
  return database.write(async (session) => {
    for (const statement of database.writes.begin(false)) await session.run(statement);
    const outcome = await weigh(session, database.writes.lock);
    await session.run(sql`ROLLBACK`);
    return outcome;
  });
}
