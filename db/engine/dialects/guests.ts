import { RowsmithError } from '../../base/errors/errors';
import type { Guest } from '../contract/guest';

const GUESTS = new Map<string, () => Promise<Guest>>([
  ['mysql', async () => (await import('./mysql/guest')).mysqlGuest],
  ['postgres', async () => (await import('./postgres/guest')).postgresGuest],
  ['sqlite', async () => (await import('./sqlite/guest')).sqliteGuest],
]);

/** What loads the support for one of Sequelize's dialects. */
export function guestLoader(dialect: string): () => Promise<Guest> {
  const load = GUESTS.get(dialect);
  if (load) return load;
  const advice = dialect === 'mariadb' ? ' For MariaDB, use "mysql" with the mysql2 package.' : '';
  throw new RowsmithError(
    'USAGE',
    `Rowsmith works with the dialects mysql, postgres and sqlite, not "${dialect}".${advice}`,
  );
}
