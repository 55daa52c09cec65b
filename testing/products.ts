import { execute } from './databases';

async function productAt(engine: 'mysql' | 'postgres', url: string | undefined) {
  if (!url) return { name: undefined, major: 0, minor: 0 };
  const text = String(await execute(engine, url, 'SELECT version()'));
  const [major, minor] = /(\d+)\.?(\d*)/.exec(text).slice(1).map(Number);
  return { name: /MariaDB|PostgreSQL/.exec(text)?.[0] ?? 'MySQL', major, minor };
}

/**
 * What each engine's server is, as in `{ name: 'MySQL', major: 8, minor: 4 }`. Register a test of what only some
 * servers do under an `if`, since a skipped test fails the full run: `if (PRODUCTS.postgres.major >= 18) test(…)`.
 */
export const PRODUCTS = {
  mysql: await productAt('mysql', process.env.TEST_MYSQL_URL),
  postgres: await productAt('postgres', process.env.TEST_POSTGRES_URL),
};
