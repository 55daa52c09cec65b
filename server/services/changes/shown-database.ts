import { RowsmithError } from '../../../db/base/errors/errors';
import type { Database } from '../../../db/engine/database';
import { withDatabaseCheck } from '../../project/database-check';
import type { Project } from '../../project/project';
import { identityOf } from './history';

const identities = new WeakMap<Database, string>();

/** Worked out once, since the file of an open SQLite database may be gone later. */
export function identify(project: Project, database: Database): string {
  const identity = identities.get(database) ?? identityOf(database.settings, project.directory);
  identities.set(database, identity);
  return identity;
}

/**
 * Holds `work` to the database that the calling page shows. The project may have moved to another since, and then
 * the page must neither write there nor take that one's rows for its own.
 */
export function onShownDatabase<T>(project: Project, shown: string | undefined, work: () => T): T {
  if (shown === undefined) return work();
  return withDatabaseCheck((database) => {
    const connected = identify(project, database);
    if (connected === shown) return;
    const message = `This page shows ${shown}, but Rowsmith is now connected to ${connected}. Nothing was read or written there.`;
    throw new RowsmithError('CONFLICT', message, { path: ['Rowsmith-Database'] });
  }, work);
}
