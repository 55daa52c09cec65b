import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { RowsmithError } from '../../../db/base/errors/errors';
import { TRAITS } from '../../../db/base/sql/engine-traits';
import type { ConnectionSettings, ServerSettings } from '../../../db/engine/settings/settings';
import {
  engineNamed,
  isServer,
  parsePort,
  parseSslMode,
  parseUrl,
  SERVER_DEFAULTS,
  sqliteAt,
} from '../../../db/engine/settings/url';
import { readText } from '../../base/files/read-file';
import type { Environment } from '../../readers/dotenv/environment';
import { describeKeys, type FoundSettings } from './found';

const KEYS = ['DB_CONNECTION', 'DB_HOST', 'DB_PORT', 'DB_SOCKET', 'DB_DATABASE', 'DB_USERNAME', 'DB_PASSWORD'];
const DEFAULT_FILE = join('database', 'database.sqlite');

/** The defaults in config/database.php, which differ between Laravel's versions. The file is never run. */
class DatabaseConfig {
  readonly #text: string;

  constructor(directory: string) {
    this.#text = readText(join(directory, 'config', 'database.php')) ?? '';
  }

  reads(key: string): boolean {
    return new RegExp(`env\\(\\s*['"]${key}['"]`).test(this.#text);
  }

  defaultOf(key: string): string | undefined {
    return new RegExp(`env\\(\\s*['"]${key}['"]\\s*,\\s*['"]([^'"]*)['"]\\s*\\)`).exec(this.#text)?.[1];
  }
}

function isLaravel(directory: string): boolean {
  const manifest = readText(join(directory, 'composer.json')) ?? '';
  return existsSync(join(directory, 'artisan')) || /"laravel\\?\/(?:lumen-)?framework"/.test(manifest);
}

export function findLaravel(environment: Environment, directory: string): FoundSettings | undefined {
  if (environment.dialect !== 'php' || !(environment.has('DB_CONNECTION') || isLaravel(directory))) return undefined;
  const config = new DatabaseConfig(directory);
  const get = (key: string) => environment.get(key) ?? config.defaultOf(key);

  function server(engine: ServerSettings['engine']): ServerSettings {
    const port = environment.get('DB_PORT');
    const host = get('DB_HOST') || '127.0.0.1';
    const settings = {
      engine,
      host,
      port: port ? parsePort(port, 'DB_PORT') : SERVER_DEFAULTS[engine].port,
      user: get('DB_USERNAME') ?? 'root',
      password: get('DB_PASSWORD') ?? '',
      database: get('DB_DATABASE') ?? 'laravel',
    };
    if (TRAITS[engine].hasSchemas) {
      const mode = parseSslMode(get('DB_SSLMODE') || 'prefer', 'DB_SSLMODE');
      return { ...settings, socket: host.startsWith('/') ? host : undefined, ssl: { mode } };
    }
    const ca = get('MYSQL_ATTR_SSL_CA');
    const ssl = ca ? { mode: 'verify-full' as const, ca: resolve(directory, ca) } : undefined;
    return { ...settings, socket: get('DB_SOCKET') || undefined, ssl };
  }

  function fromKeys(): ConnectionSettings {
    const connection = get('DB_CONNECTION') || 'sqlite';
    const engine = engineNamed(connection);
    if (!engine) {
      throw new RowsmithError('INVALID_VALUE', 'DB_CONNECTION must be mysql, mariadb, pgsql or sqlite for Rowsmith.');
    }
    if (!isServer(engine)) return sqliteAt(environment.get('DB_DATABASE') || DEFAULT_FILE, directory);
    const settings = server(engine);
    if (!settings.database) throw new RowsmithError('INVALID_VALUE', 'DB_DATABASE is empty.');
    return settings;
  }

  // Laravel 11 renamed DATABASE_URL to DB_URL.
  const readsOldKey = config.reads('DATABASE_URL') || (!config.reads('DB_URL') && environment.inFiles('DATABASE_URL'));
  const urlKey = ['DB_URL', ...(readsOldKey ? ['DATABASE_URL'] : [])].find((key) => environment.get(key));
  if (urlKey) {
    const read = () => parseUrl(environment.get(urlKey) ?? '', directory, server);
    return { source: `${urlKey} ${environment.placeOf(urlKey)}`, read };
  }
  if (KEYS.some((key) => environment.has(key)))
    return { source: describeKeys(environment, KEYS, 'DB_*'), read: fromKeys };
  if ((config.defaultOf('DB_CONNECTION') ?? 'sqlite') !== 'sqlite') return undefined;
  return { source: "Laravel's default SQLite file", read: fromKeys };
}
