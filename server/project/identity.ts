import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import type { Database } from '../../db/engine/database';
import type { ConnectionSettings } from '../../db/engine/settings/settings';

const identities = new WeakMap<Database, string>();

function describe(settings: ConnectionSettings, directory: string): string {
  if ('file' in settings) {
    const file = realpathSync(settings.file);
    const inside = relative(realpathSync(directory), file);
    return `sqlite:${inside.startsWith('..') ? file : inside}`;
  }
  const host = ['localhost', '::1'].includes(settings.host) ? '127.0.0.1' : settings.host.toLowerCase();
  const schema = settings.schema && settings.schema !== 'public' ? `?schema=${settings.schema}` : '';
  return `${settings.engine}://${settings.socket ? `(${settings.socket})` : `${host}:${settings.port}`}/${settings.database}${schema}`;
}

/**
 * Tells one database from another. It stays the same for another account, and when the project's folder moves. It is
 * worked out once, since the file of an open SQLite database may be gone later.
 */
export function identityOf(database: Database, directory: string): string {
  const identity = identities.get(database) ?? describe(database.settings, directory);
  identities.set(database, identity);
  return identity;
}
