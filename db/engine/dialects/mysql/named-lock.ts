import { createHash } from 'node:crypto';
import { RowsmithError } from '../../../base/errors/errors';
import { bind, sql } from '../../../base/sql/fragment';
import { Session } from '../../contract/session';

/** MySQL's lock belongs to the connection and to the whole server, and is counted each time that it is taken. */
export async function lockName(session: Session, name: string): Promise<void> {
  const database = String((await session.run(sql`SELECT DATABASE()`)).rows[0]?.[0]);
  // A lock's name has at most 64 characters, and MySQL 9.6 has no MD5(). An application may run another version of the
  // library than the dashboard does, so the name must never change.
  const id = bind(`rowsmith.${createHash('md5').update(`${database}.${name}`).digest('hex')}`);
  const { rows } = await session.run(
    sql`SELECT IF(IS_USED_LOCK(${id}) = CONNECTION_ID(), 1, GET_LOCK(${id}, ${bind(session.patience)}))`,
  );
  if (Number(rows[0]?.[0]) !== 1)
    throw new RowsmithError('TIMEOUT', `Another transaction has been holding ${name} for too long.`);
  session.releases.set(name, sql`DO RELEASE_LOCK(${id})`);
}
