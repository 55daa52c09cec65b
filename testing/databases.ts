import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import type { EngineName } from '../db/base/sql/engine-traits';
import { Database, type DatabaseOptions } from '../db/engine/database';
import { parseUrl } from '../db/engine/settings/url';

export const ENGINES: EngineName[] = ['sqlite', 'mysql', 'postgres'];

const SERVERS = { mysql: process.env.TEST_MYSQL_URL, postgres: process.env.TEST_POSTGRES_URL };

export function isAvailable(engine: EngineName) {
  return engine === 'sqlite' || Boolean(SERVERS[engine]);
}

/** Runs a script on a connection of its own, apart from the product's code, and gives the last statement's rows. */
export async function execute(engine: EngineName, url: string, script: string): Promise<unknown[][]> {
  if (engine === 'sqlite') {
    const connection = new Sqlite(url.slice('sqlite:'.length));
    try {
      if (/^\s*(?:select|with)\b/i.test(script))
        return connection.prepare(script).safeIntegers().raw().all() as unknown[][];
      connection.exec(script);
      return [];
    } finally {
      connection.close();
    }
  }
  if (engine === 'mysql') {
    const exact = { dateStrings: true, jsonStrings: true, supportBigNumbers: true, rowsAsArray: true };
    const connection = await mysql.createConnection({
      uri: url,
      multipleStatements: true,
      charset: 'utf8mb4',
      ...exact,
    });
    const [rows, fields] = await connection.query(script).finally(() => connection.end());
    return fields?.[0] && !Array.isArray(fields[0]) ? (rows as unknown[][]) : [];
  }
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => (text: string) => text } });
  await client.connect();
  const result = await client.query({ text: script, rowMode: 'array' }).finally(() => client.end());
  return [result].flat().at(-1)?.rows ?? [];
}

function asText(value: unknown) {
  if (value instanceof Uint8Array) return `0x${Buffer.from(value).toString('hex').toUpperCase()}`;
  return value === null ? null : String(value);
}

function clientCommand(engine: EngineName, url: string): [string, string[]] {
  if (engine === 'sqlite') return ['sqlite3', ['-bail', '-separator', '\t', url.slice('sqlite:'.length)]];
  if (engine === 'postgres') return ['psql', ['-XqAt', '-F', '\t', '-v', 'ON_ERROR_STOP=1', url]];
  const { hostname, port, username, password, pathname } = new URL(url);
  const [user, secret] = [username, password].map(decodeURIComponent);
  return [
    'mariadb',
    ['-NB', '-h', hostname, '-P', port || '3306', `--user=${user}`, `--password=${secret}`, pathname.slice(1)],
  ];
}

export type TestDatabase = Awaited<ReturnType<typeof createDatabase>>;

/** A new, private database, with `script` run in it. Call `drop` when done. */
export async function createDatabase(engine: EngineName, script = '') {
  const name = `rowsmith_test_${randomBytes(5).toString('hex')}`;
  const folder = engine === 'sqlite' ? mkdtempSync(join(tmpdir(), 'rowsmith-')) : '';
  const server = engine === 'sqlite' ? '' : (SERVERS[engine] ?? '');
  const url =
    engine === 'sqlite'
      ? `sqlite:${join(folder, 'test.sqlite')}`
      : Object.assign(new URL(server), { pathname: name }).href;
  const charset = engine === 'mysql' ? ' CHARACTER SET utf8mb4' : '';
  if (server) await execute(engine, server, `CREATE DATABASE ${name}${charset}`);
  const opened: Database[] = [];

  const database = {
    engine,
    name,
    url,
    settings: parseUrl(url, '/'),
    /** Runs plain SQL as another client would. Values come back as text, or null. */
    sql: async (text: string) => (await execute(engine, url, text)).map((row) => row.map(asText)),
    /** Feeds SQL to the engine's own command-line client, and gives the fields of each line that it prints. */
    client(input: string) {
      const [command, args] = clientCommand(engine, url);
      const printed = execFileSync(command, args, { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
      return printed
        .split('\n')
        .slice(0, -1)
        .map((line) => line.split('\t'));
    },
    /** The product's connection to it, closed by `drop`. */
    async open(options?: DatabaseOptions) {
      const connection = await Database.open(database.settings, options);
      opened.push(connection);
      return connection;
    },
    async drop() {
      await Promise.all(opened.map((connection) => connection.close()));
      if (folder) rmSync(folder, { recursive: true, force: true });
      else await execute(engine, server, `DROP DATABASE ${name}${engine === 'postgres' ? ' WITH (FORCE)' : ''}`);
    },
  };
  await database.sql(script || 'SELECT 1').catch(async (error: unknown) => {
    await database.drop();
    throw error;
  });
  return database;
}
