import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import mysql, { type Connection, type RowDataPacket } from 'mysql2/promise';
import { exitOnSignals, startServer } from '../../scripts/servers/start.js';
import { ROOT } from './processes';

const DATABASE = 'large_blog';
export const SCRATCH = 'rowsmith_bench';
const DROP_SCRATCH = `SET STATEMENT foreign_key_checks = 0 FOR DROP DATABASE IF EXISTS ${SCRATCH}`;

/** A MariaDB server that holds the large fixture. */
export interface Fixture {
  url: string;
  /** Of a database beside it, for measures that write. */
  scratchUrl: string;
  /** Runs statements in the fixture's database, and gives the first value of the result. */
  sql(statements: string): Promise<unknown>;
  /** Empties the scratch database, then runs the statements. */
  resetScratch(statements: string): Promise<unknown>;
}

async function loadOnce(connection: Connection): Promise<void> {
  const [found] = await connection.query<RowDataPacket[]>(`SHOW DATABASES LIKE '${DATABASE}'`);
  if (found.length === 0) {
    console.error('Loading 4.1 million rows. This is done once.');
    const script = readFileSync(join(ROOT, 'bench/large-blog.mariadb.sql'), 'utf8');
    await connection.query(`CREATE DATABASE ${DATABASE}; USE ${DATABASE}; ${script}`);
  }
  await connection.query(`USE ${DATABASE}`);
  // Reading every table also brings it into the buffer pool.
  const [[counts]] = await connection.query<RowDataPacket[]>(
    `SELECT (SELECT COUNT(body) FROM comments IGNORE INDEX (post_id) WHERE body <> '') AS comments,
      (SELECT SUM(post_count) FROM users) AS posts, (SELECT MAX(LENGTH(body)) FROM posts) AS body`,
  );
  if (Number(counts?.comments) !== 3_000_000 || Number(counts?.posts) !== 950_100)
    throw new Error(`The database ${DATABASE} is not the whole fixture. Drop it, and it is loaded again.`);
}

async function using<T>(server: string, connection: Connection, work: (fixture: Fixture) => Promise<T>): Promise<T> {
  const urlOf = (pathname: string) => Object.assign(new URL(server), { pathname }).href;
  const sql = async (statements: string) => {
    const [rows] = await connection.query<RowDataPacket[]>({ sql: statements, rowsAsArray: true });
    return rows[0]?.[0] as unknown;
  };
  try {
    await loadOnce(connection);
    const resetScratch = (statements: string) => sql(`${DROP_SCRATCH}; CREATE DATABASE ${SCRATCH}; ${statements}`);
    return await work({ url: urlOf(DATABASE), scratchUrl: urlOf(SCRATCH), sql, resetScratch });
  } finally {
    await sql(DROP_SCRATCH);
    await connection.end();
  }
}

const connect = (uri: string) => mysql.createConnection({ uri, multipleStatements: true });

/** Uses the server that `BENCH_MYSQL_URL` names, else a private one whose files stay in `.cache/` for the next run. */
export async function withFixture<T>(work: (fixture: Fixture) => Promise<T>): Promise<T> {
  const given = process.env.BENCH_MYSQL_URL;
  if (given) return using(given, await connect(given), work);

  exitOnSignals();
  const keepIn = join(ROOT, '.cache/bench-mariadb');
  const server = await startServer('mariadb', {
    keepIn,
    options: ['--innodb-buffer-pool-size=1G', '--max-allowed-packet=64M'],
  });
  try {
    return await using(server.url, await connect(server.url), work);
  } finally {
    await server.stop();
  }
}
