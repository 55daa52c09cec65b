import { EMPTY, sql, type Sql } from '../../base/sql/fragment';
import type { Session } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { compareRecorded, modelOfRecorded } from '../batch/compare';
import { RowReader } from '../batch/reader';
import type { JournalledStep } from '../draft/steps';

/** A transaction is all or nothing, so a few batches tell as much as all of them. */
const ENOUGH_ROWS = 5000;

/**
 * After a crash: whether the commit of these steps happened, going by the rows themselves. It is unknown only
 * when others have changed the rows so that they say nothing, or say both.
 */
export async function findOutcome(
  database: Database,
  steps: JournalledStep[],
): Promise<'committed' | 'rolled-back' | 'unknown'> {
  const catalog = await database.catalog();
  const written = steps.filter((step) => step.kind !== 'schema');
  const weigh = async (session: Session, lock: Sql) => {
    const reader = new RowReader(session, lock);
    let [looksCommitted, looksRolledBack, seen] = [false, false, 0];
    // Later stages overwrite earlier ones, so only the last says what the change left.
    for (const step of written.filter(({ stage }) => stage === written.at(-1)?.stage)) {
      const batch = step.batch();
      const rows = await compareRecorded(reader, modelOfRecorded(catalog, batch), batch);
      looksCommitted ||= rows.some(({ asLeft, asBefore }) => asLeft && !asBefore);
      looksRolledBack ||= rows.some(({ asLeft, asBefore }) => asBefore && !asLeft);
      if ((seen += rows.length) >= ENOUGH_ROWS) break;
    }
    if (looksCommitted === looksRolledBack) return 'unknown';
    return looksCommitted ? 'committed' : 'rolled-back';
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
