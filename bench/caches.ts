import { sql } from '../db/base/sql/fragment';
import { Database } from '../db/engine/database';
import { parseUrl } from '../db/engine/settings/url';
import { checkCache } from '../db/tools/caches/check';
import { findCache } from '../db/tools/caches/suggest';
import { compared, interleave, limited, timed, type Figure } from './support/figures';
import type { Fixture } from './support/fixture';

const FEW = '{"id": {"between": [995, 1004]}}';
const CORRELATED = sql`SELECT id FROM users
WHERE post_count <> (SELECT COUNT(*) FROM posts WHERE user_id = users.id AND deleted_at IS NULL)`;
const WRONG_USERS = Array.from({ length: 100 }, (_, index) => (index + 1) * 1000);

function expectUsers(ids: unknown[], wanted: number[]): void {
  const found = ids.map(Number).sort((a, b) => a - b);
  if (found.join() !== wanted.join()) throw new Error(`The wrong users were found: ${found.join()}`);
}

export async function caches({ url }: Fixture): Promise<Figure[]> {
  const database = await Database.open(parseUrl(url, '.'));
  const cache = findCache(await database.catalog(), database.config, 'users.post_count');

  async function check(wanted: number[], conditions?: string) {
    const { drifted, rows } = await checkCache(database, cache, { conditions });
    if (drifted !== rows.length) throw new Error(`The check found ${drifted} users.`);
    expectUsers(
      rows.map(({ key }) => key.id),
      wanted,
    );
  }

  /** The rows that this connection has read. Work done one after another gets the same connection from the pool. */
  async function rowsRead() {
    const { rows } = await database.run(sql`SHOW SESSION STATUS LIKE 'Handler_read%'`);
    return rows.reduce((sum, [, count]) => sum + Number(count), 0);
  }

  try {
    const times = await interleave(
      () => timed(() => check(WRONG_USERS)),
      () => timed(async () => expectUsers((await database.run(CORRELATED)).rows.flat(), WRONG_USERS)),
    );
    const before = await rowsRead();
    await check([1000], FEW);
    return [
      compared('Check `users.post_count` over 1M posts', times, 'correlated subquery', 0.33),
      limited('The same for ten users', (await rowsRead()) - before, 'rows read', 2000),
    ];
  } finally {
    await database.close();
  }
}
