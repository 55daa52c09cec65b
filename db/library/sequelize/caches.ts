import { checkCache } from '../../tools/caches/check';
import { rebuildChange } from '../../tools/caches/rebuild';
import { findCache } from '../../tools/caches/suggest';
import { cacheName } from '../../write/behaviours/true-values';
import { Host } from './host';
import { transactionOf } from './internals';
import type { InTransaction, SequelizeLike } from './outlines';
import { Writing } from './writing';

export interface CacheOptions extends InTransaction {
  /** One cache, as `TABLE.COLUMN`. Default: all that `attach` was given. */
  cache?: string;
}

async function chosen(sequelize: SequelizeLike, options: CacheOptions) {
  const host = Host.of(sequelize);
  const transaction = transactionOf(host.app, options);
  const known = await host.know(transaction);
  const { catalog } = known;
  const caches =
    options.cache === undefined
      ? catalog.models.flatMap((model) => model.caches)
      : [findCache(catalog, host.config, options.cache)];
  return { host, transaction, known, caches };
}

/** Counts the rows whose cached value is wrong. It writes nothing. */
export async function checkCaches(
  sequelize: SequelizeLike,
  options: CacheOptions = {},
): Promise<{ cache: string; drifted: number }[]> {
  const { host, transaction, known, caches } = await chosen(sequelize, options);
  return host.read(known, transaction, async (database) => {
    const found = [];
    for (const cache of caches)
      found.push({ cache: cacheName(cache), drifted: (await checkCache(database, cache)).drifted });
    return found;
  });
}

/** Writes the true values where they have drifted. Outside a transaction it commits 1,000 rows at a time. */
export async function rebuildCaches(
  sequelize: SequelizeLike,
  options: CacheOptions = {},
): Promise<{ updated: number }> {
  const { host, transaction, known, caches } = await chosen(sequelize, options);
  return Writing.run(host, known, transaction, async ({ draft }) => {
    await rebuildChange(caches, known.info).plan(draft);
    return { updated: draft.tally.counts(undefined).counts.updated };
  });
}
