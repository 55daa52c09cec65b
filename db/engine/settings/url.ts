import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import { RowsmithError } from '../../base/errors/errors';
import { TRAITS, type EngineName } from '../../base/sql/engine-traits';
import type { ConnectionSettings, ServerSettings, SqliteSettings, SslMode } from './settings';

/** What an engine's own client assumes. Without a `user`, that is the system's, and the database is named after them. */
export const SERVER_DEFAULTS: Record<ServerSettings['engine'], { port: number; user?: string }> = {
  mysql: { port: 3306, user: 'root' },
  postgres: { port: 5432 },
};

export const isServer = (engine: EngineName): engine is ServerSettings['engine'] => engine in SERVER_DEFAULTS;

/** The words of libpq, MySQL's client, node-postgres and Prisma. */
const SSL_MODES: Record<SslMode, string[]> = {
  disable: ['disable', 'disabled', 'false', '0', 'off'],
  prefer: ['prefer', 'preferred', 'allow'],
  require: ['require', 'required', 'no-verify', 'accept-invalid-certs'],
  'verify-ca': ['verify-ca'],
  'verify-full': ['verify-full', 'verify-identity', 'strict', 'true', '1', 'on'],
};

const plainWord = (word: string) => word.trim().toLowerCase().replaceAll('_', '-');

/** No message here repeats the URL: a slip in it can put the password in any part. */
function invalid(message: string): RowsmithError {
  return new RowsmithError('INVALID_VALUE', message);
}

/** The engine that a scheme or a driver's name stands for. */
export function engineNamed(name: string): EngineName | undefined {
  return (Object.keys(TRAITS) as EngineName[]).find((engine) => TRAITS[engine].names.includes(plainWord(name)));
}

export function parsePort(text: string, what: string): number {
  const port = /^\d{1,5}$/.test(text.trim()) ? Number(text) : 0;
  if (port < 1 || port > 65535) throw invalid(`${what} must be a number from 1 to 65535.`);
  return port;
}

export function parseSslMode(text: string, what: string): SslMode {
  // mysql2 takes its TLS options as JSON.
  if (text.startsWith('{')) return /"rejectUnauthorized"\s*:\s*false/.test(text) ? 'require' : 'verify-full';
  const mode = (Object.keys(SSL_MODES) as SslMode[]).find((key) => SSL_MODES[key].includes(plainWord(text)));
  if (!mode) throw invalid(`${what} must be one of ${Object.keys(SSL_MODES).join(', ')}.`);
  return mode;
}

/** A `%` that starts no escape is taken as typed. */
function unescape(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function sqliteAt(path: string, baseDirectory: string): SqliteSettings {
  if (path === '') throw invalid('The SQLite URL names no file. Write it as sqlite:path/to/file.sqlite.');
  if (path === ':memory:') throw invalid('An in-memory SQLite database cannot be opened from another process.');
  return { engine: 'sqlite', file: resolve(baseDirectory, path) };
}

function parseSqlite(scheme: string, rest: string, baseDirectory: string): SqliteSettings {
  if (scheme !== 'file' && !rest.startsWith('//')) return sqliteAt(rest, baseDirectory);
  const path = unescape(rest.replace(/\?.*/s, '').replace(/^\/\//, '')).replace(/^\/(?=[a-z]:|:memory:)/i, '');
  const settings = sqliteAt(path, baseDirectory);
  // Three slashes start an absolute path for Sequelize, and a relative one for Laravel.
  const nearby = resolve(baseDirectory, `./${path}`);
  return rest.startsWith('///') && !existsSync(settings.file) && existsSync(nearby)
    ? { ...settings, file: nearby }
    : settings;
}

/** Not `new URL`, which refuses an empty host and cuts a password at `#`, `/` or `?`. */
function splitAddress(address: string) {
  const queryAt = /\/[^/@?]*\?[\w.-]+=/.exec(address)?.index;
  const at = address.lastIndexOf('@', queryAt);
  const [user = '', ...password] = address.slice(0, Math.max(at, 0)).split(':');
  const place = /^(?:\[([\da-f:.]+)\]|([^:/?#\s]*))(?::([^/?#]*))?(?:\/([^?#]*))?(?:\?([^#]*))?(?:#.*)?$/i.exec(
    address.slice(at + 1),
  );
  if (!place) throw invalid("The URL's host is not valid. Write it as ENGINE://user:password@host:port/database.");
  const [, ipv6, name = '', port = '', database = '', query = ''] = place;
  const options = new Map(
    [...new URLSearchParams(query)].map(([key, value]) => [key.toLowerCase().replace(/[-_]/g, ''), value]),
  );
  return {
    user: unescape(user),
    password: password.length > 0 ? unescape(password.join(':')) : undefined,
    host: ipv6 ?? unescape(name),
    port,
    database: unescape(database),
    option: (...names: string[]) => names.map((key) => options.get(key)).find(Boolean),
  };
}

function sslOf(option: (...names: string[]) => string | undefined, baseDirectory: string): ServerSettings['ssl'] {
  const file = (path: string | undefined) => path && resolve(baseDirectory, path);
  const key = file(option('sslkey'));
  const cert = key && file(option('sslcert'));
  const root = option('sslrootcert', 'sslca');
  // Prisma's `sslcert`, which comes with no key, is the authority's certificate.
  const ca = root === 'system' ? undefined : file(root ?? (key ? undefined : option('sslcert')));
  const word = option('sslmode', 'ssl', 'sslaccept');
  if (!word && !root && !ca && !key) return undefined;
  const implied = root === 'system' ? 'verify-full' : ca ? 'verify-ca' : 'require';
  const mode = word ? parseSslMode(word, "The URL's SSL mode") : implied;
  return { mode: mode === 'require' && option('sslaccept') === 'strict' ? 'verify-full' : mode, ca, cert, key };
}

/**
 * Reads a connection URL. Relative paths start at `baseDirectory`, and `fallback` gives the parts that the URL lacks.
 * Only the options named in this file are taken, so a URL cannot switch on a driver's other features.
 */
export function parseUrl(
  url: string,
  baseDirectory: string,
  fallback: (engine: ServerSettings['engine']) => Partial<ServerSettings> = () => ({}),
): ConnectionSettings {
  const [, scheme = '', rest = ''] = /^(?:jdbc:)?([a-z][a-z\d+-]*):(.*)$/is.exec(url.trim()) ?? [];
  const engine = engineNamed(scheme.replace(/\+.*/, ''));
  if (engine && !isServer(engine)) return parseSqlite(scheme.toLowerCase(), rest, baseDirectory);
  if (!engine || !rest.startsWith('//')) {
    const named = rest.startsWith('//') ? `Rowsmith cannot open ${scheme}:// databases. ` : '';
    throw invalid(`${named}The URL must start with mysql://, mariadb://, postgres:// or sqlite:.`);
  }

  const { option, ...parts } = splitAddress(rest.slice(2));
  const [known, defaults] = [fallback(engine), SERVER_DEFAULTS[engine]];
  const host = option('host') ?? parts.host;
  const port = option('port') ?? parts.port;
  const user = option('user', 'username') || parts.user || known.user || defaults.user || userInfo().username;
  const database = option('dbname', 'database') || parts.database || known.database || (!defaults.user && user);
  if (!database) throw invalid('The URL names no database. Add it after the host: mysql://user@host/database.');
  return {
    engine,
    host: (host.startsWith('/') ? 'localhost' : host) || known.host || 'localhost',
    port: port ? parsePort(port, "The URL's port") : (known.port ?? defaults.port),
    socket: option('socket', 'socketpath', 'unixsocket') ?? (host.startsWith('/') ? host : known.socket),
    user,
    password: option('password') ?? parts.password ?? known.password ?? '',
    database,
    schema: TRAITS[engine].hasSchemas ? option('schema', 'currentschema', 'searchpath')?.split(',')[0] : undefined,
    ssl: sslOf(option, baseDirectory) ?? known.ssl,
  };
}
