import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import { readConditions } from '../../../db/base/syntax/parse';
import { declareCache } from '../../../db/model/catalog/cache-settings';
import { settingsOf } from '../../../db/model/catalog/model-settings';
import { findColumn } from '../../../db/model/types/lookup';
import type { Cache } from '../../../db/model/types/types';
import { FALSE } from '../../../db/read/query/predicate';
import { contextOf } from '../../../db/read/query/run';
import { checkCache } from '../../../db/tools/caches/check';
import { rebuildChange } from '../../../db/tools/caches/rebuild';
import { allCaches, findCache } from '../../../db/tools/caches/suggest';
import { cacheName, CacheQuery } from '../../../db/write/behaviours/true-values';
import type { ChangeDefinition } from '../../../db/write/draft/definition';
import type { Connection } from '../../project/connection';
import { editConfig } from '../../project/edit-config';

type CachePlace = Pick<Cache, 'model' | 'column'>;

/** The cache called `TABLE.COLUMN`, or with no name all of them, suggestions included. */
export async function cachesOf(connection: Connection, name?: string): Promise<Cache[]> {
  const database = await connection.database();
  const catalog = await database.catalog();
  // A cache whose settings are wrong is not in the catalog, and must not pass for one that is fine.
  for (const { message, path: [, model, setting, column] = [] } of catalog.mistakes) {
    const isAskedFor = name === undefined || name === `${model}.${column}`;
    if (setting === 'caches' && isAskedFor) throw new RowsmithError('INVALID_CONFIG', message);
  }
  return name === undefined ? allCaches(catalog, database.config) : [findCache(catalog, database.config, name)];
}

/** Compares the caches' stored values with the true ones. */
export async function checkEach(connection: Connection, caches: Cache[], options: Parameters<typeof checkCache>[2]) {
  const database = await connection.database();
  const results = [];
  for (const cache of caches)
    results.push({
      name: cacheName(cache),
      confirmed: cache.confirmed,
      check: await checkCache(database, cache, options),
    });
  return results;
}

/** Rebuilds the named caches, which may be suggestions, or with no names the confirmed ones. */
export async function rebuildOf(connection: Connection, names?: string[], conditions = ''): Promise<ChangeDefinition> {
  const caches = names
    ? (await Promise.all(names.map((name) => cachesOf(connection, name)))).flat()
    : (await cachesOf(connection)).filter(({ confirmed }) => confirmed);
  return rebuildChange(caches, (await connection.database()).info, conditions);
}

async function locate(connection: Connection, place: CachePlace) {
  const database = await connection.database();
  const context = await contextOf(database);
  const model = context.catalog.model(place.model);
  const { key, settings } = settingsOf(context.catalog, database.config, model);
  const written = Object.keys(settings.caches ?? {}).find((name) => findColumn(model, name)?.name === place.column);
  return { database, context, model, path: ['models', key, 'caches', written ?? place.column] };
}

/** Writes a cache to rowsmith.json, once the database has accepted the statement that works it out. */
export async function confirmCache(connection: Connection, cache: Omit<Cache, 'confirmed'>): Promise<void> {
  const { database, context, model, path } = await locate(connection, cache);
  const where = readConditions(cache.where);
  const value = {
    ...(cache.sum === null ? { count: cache.relation } : { sum: `${cache.relation}.${cache.sum}` }),
    ...(Object.keys(where).length > 0 && { where }),
    ...(cache.withTrashed && { withTrashed: true }),
  };
  let declared: Cache;
  try {
    declared = declareCache(context.catalog, model, cache.column, value);
  } catch (cause) {
    throw new RowsmithError('INVALID_VALUE', messageOf(cause), { cause });
  }
  await database.run(new CacheQuery(declared, context).select(() => FALSE));
  editConfig(connection.project, { path, value });
}

/** Records that a column is no cache. With `dismissed` false, it is as if rowsmith.json had never named it. */
export async function dismissCache(connection: Connection, place: CachePlace, dismissed: boolean): Promise<void> {
  editConfig(connection.project, {
    path: (await locate(connection, place)).path,
    value: dismissed ? false : undefined,
  });
}
