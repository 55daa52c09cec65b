import { join } from 'node:path';
import { RowsmithError } from '../../../db/base/errors/errors';
import { TRAITS, type EngineName } from '../../../db/base/sql/engine-traits';
import type { ConnectionSettings } from '../../../db/engine/settings/settings';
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

/** The endings that people give each setting, after a family's prefix. */
const ENDINGS = {
  driver: ['CONNECTION', 'DIALECT', 'CLIENT', 'DRIVER', 'TYPE', 'ENGINE'],
  host: ['HOST', 'HOSTNAME'],
  port: ['PORT'],
  socket: ['SOCKET'],
  user: ['USER', 'USERNAME'],
  password: ['PASSWORD', 'PASS', 'PWD'],
  database: ['DATABASE', 'NAME', 'DB'],
  file: ['STORAGE', 'FILE', 'FILENAME', 'PATH'],
  schema: ['SCHEMA'],
  ssl: ['SSLMODE', 'SSL_MODE', 'SSL'],
};

type Setting = keyof typeof ENDINGS;

const FAMILIES: { prefix: string; engine?: EngineName }[] = [
  { prefix: 'DB_' },
  { prefix: 'DATABASE_' },
  { prefix: 'PG', engine: 'postgres' },
  { prefix: 'PG_', engine: 'postgres' },
  { prefix: 'POSTGRES_', engine: 'postgres' },
  { prefix: 'MYSQL_', engine: 'mysql' },
  { prefix: 'MARIADB_', engine: 'mysql' },
];

/** The engine, where package.json holds the driver of just one. */
function installedEngine(directory: string): EngineName | undefined {
  const manifest = readText(join(directory, 'package.json')) ?? '';
  const drivers = manifest.matchAll(/"(mysql2?|mariadb|pg|postgres|sqlite3|better-sqlite3)"\s*:/g);
  const engines = new Set([...drivers].map(([, name = '']) => engineNamed(name)));
  return engines.size === 1 ? [...engines][0] : undefined;
}

function readFamily(
  environment: Environment,
  directory: string,
  { prefix, engine: fixed }: (typeof FAMILIES)[number],
): ConnectionSettings {
  const keyOf = (setting: Setting) =>
    ENDINGS[setting].map((ending) => prefix + ending).find((key) => environment.get(key));
  const get = (setting: Setting) => environment.get(keyOf(setting) ?? '') || undefined;

  const driver = get('driver');
  if (driver?.includes(':')) return parseUrl(driver, directory);
  const portText = get('port');
  const port = portText ? parsePort(portText, `${prefix}PORT`) : undefined;
  const byPort = (['mysql', 'postgres'] as const).find((name) => SERVER_DEFAULTS[name].port === port);
  const isFile = get('file') !== undefined || /\.(?:sqlite3?|db)$/.test(get('database') ?? '');
  const guessed = byPort ?? (isFile && !get('host') ? 'sqlite' : installedEngine(directory));
  const engine = fixed ?? (driver ? engineNamed(driver) : guessed);
  if (!engine) {
    const message = `Set ${keyOf('driver') ?? `${prefix}DIALECT`} to mysql, mariadb, postgres or sqlite`;
    throw new RowsmithError('INVALID_VALUE', `The ${prefix}* keys name no engine that Rowsmith opens. ${message}.`);
  }

  const database = (!isServer(engine) && get('file')) || get('database');
  if (!database)
    throw new RowsmithError('INVALID_VALUE', `The ${prefix}* keys name no database. Set ${prefix}DATABASE.`);
  if (!isServer(engine)) return sqliteAt(database, directory);

  const host = get('host') ?? '127.0.0.1';
  const ssl = get('ssl');
  // The official images make a root account from this key alone.
  const rootPassword = get('user') ? undefined : environment.get(`${prefix}ROOT_PASSWORD`);
  return {
    engine,
    host,
    port: port ?? SERVER_DEFAULTS[engine].port,
    socket: get('socket') ?? (host.startsWith('/') ? host : undefined),
    user: get('user') ?? SERVER_DEFAULTS[engine].user ?? 'postgres',
    password: get('password') ?? rootPassword ?? '',
    database,
    schema: TRAITS[engine].hasSchemas ? get('schema') : undefined,
    ssl: ssl ? { mode: parseSslMode(ssl, keyOf('ssl') ?? '') } : undefined,
  };
}

/** Separate keys outside Laravel: DB_HOST and DB_NAME, PGHOST and PGDATABASE, MYSQL_HOST and their like. */
export function findPlainKeys(
  environment: Environment,
  directory: string,
  counts: (key: string) => boolean,
): FoundSettings | undefined {
  const holding = (settings: Setting[], test: (key: string) => boolean) =>
    FAMILIES.find(({ prefix }) =>
      settings
        .flatMap((setting) => ENDINGS[setting])
        .some((ending) => test(prefix + ending) && environment.get(prefix + ending)),
    );
  // A host alone is an unfinished setting in a file, but in the shell it belongs to some other tool.
  const family =
    holding(['database', 'file'], counts) ?? holding(['driver', 'host'], (key) => environment.inFiles(key));
  if (!family) return undefined;
  const keys = Object.values(ENDINGS).flatMap((endings) => endings.map((ending) => family.prefix + ending));
  return {
    source: describeKeys(environment, keys, `${family.prefix}*`),
    read: () => readFamily(environment, directory, family),
  };
}
