import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ConnectionSettings } from '../../../db/engine/settings/settings';
import { parseUrl } from '../../../db/engine/settings/url';
import type { Environment } from '../../readers/dotenv/environment';
import type { FoundSettings } from './found';

const KEYS = ['DATABASE_URL', 'DB_URL', 'POSTGRES_URL', 'MYSQL_URL', 'DATABASE_URI', 'DB_URI'];

/** Reads a URL against each folder in turn, and prefers a SQLite file that exists. */
export function parseUrlNear(url: string, first: string, second: string): ConnectionSettings {
  const preferred = parseUrl(url, first);
  if (!('file' in preferred) || existsSync(preferred.file)) return preferred;
  const other = parseUrl(url, second);
  return 'file' in other && existsSync(other.file) ? other : preferred;
}

export function findUrl(
  environment: Environment,
  directory: string,
  counts: (key: string) => boolean,
): FoundSettings | undefined {
  const key = KEYS.find((name) => counts(name) && environment.get(name));
  if (!key) return undefined;
  // Prisma starts paths at its schema's folder, or, once it has a config file, at that file's.
  const prisma = join(directory, 'prisma');
  const bySchema = existsSync(join(prisma, 'schema.prisma')) && !existsSync(join(directory, 'prisma.config.ts'));
  const url = environment.get(key) ?? '';
  return {
    source: `${key} ${environment.placeOf(key)}`,
    read: () => (bySchema ? parseUrlNear(url, prisma, directory) : parseUrlNear(url, directory, prisma)),
  };
}
