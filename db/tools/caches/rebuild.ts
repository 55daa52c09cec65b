import { setTimeout as sleep } from 'node:timers/promises';
import type { Cache, Model } from '../../model/types/types';
import type { PlannerDraft } from '../../write/draft/boundary';

import { idOf, type RowId } from '../../write/batch/batch';
import type { ChangeDefinition } from '../../write/draft/definition';
import { RowReader } from '../../write/batch/reader';
import { RowSet } from '../../write/batch/row-set';
import type { ServerInfo } from '../../engine/contract/driver';
import { sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { driftSql, parentFilter } from './drift';
import { refreshCaches } from '../../write/behaviours/refresh';
import { cacheName, CacheQuery } from '../../write/behaviours/true-values';

const BATCH = 1000;
/** How often a row that others keep locked is passed over before it is waited for. */
const PASSES = 200;

/** A cache that sums another comes after it. */
function inOrder(queries: CacheQuery[]): Map<Model, CacheQuery[]> {
  const depth = ({ hops, cache }: CacheQuery, seen: Cache[] = []): number => {
    const source = queries.find((other) => other.model.name === hops.at(-1)?.model && other.column.name === cache.sum);
    return source && !seen.includes(source.cache) ? 1 + depth(source, [...seen, cache]) : 0;
  };
  const byModel = new Map<Model, CacheQuery[]>();
  for (const query of queries) byModel.set(query.model, [...(byModel.get(query.model) ?? []), query]);
  const deepest = ([, own]: [Model, CacheQuery[]]) => Math.max(...own.map((query) => depth(query)));
  return new Map([...byModel].sort((a, b) => deepest(a) - deepest(b)));
}

/** The keys are put aside a batch at a time, since every row may have drifted. */
async function findDrifted(draft: PlannerDraft, queries: CacheQuery[], conditions: string) {
  const seen = new RowSet();
  const batches: (() => Cell[][])[] = [];
  let waiting: Cell[][] = [];
  const putAside = () => batches.push(draft.putAside(waiting.splice(0, BATCH)));
  for (const query of queries) {
    draft.progress(`Checking ${cacheName(query.cache)}`, 0, null);
    const statement = await driftSql(
      draft.session,
      query,
      parentFilter(query, draft.context, conditions),
      query.model.key,
    );
    for await (const { rows } of draft.session.stream(statement)) {
      const keys = rows.map((row) => row.slice(0, -2)).filter((key) => seen.add(query.model, key));
      waiting = waiting.concat(keys);
      while (waiting.length >= BATCH) putAside();
    }
  }
  if (waiting.length > 0) putAside();
  return { batches, total: seen.size };
}

/**
 * Locks some rows, counts their children afresh and commits. A row that another client holds is left for a later pass:
 * waiting for it could end in a deadlock, and the server might then roll back the application's write and not ours.
 */
async function repair(draft: PlannerDraft, server: ServerInfo, queries: CacheQuery[], keys: Cell[][]): Promise<void> {
  const [{ model }] = queries as [CacheQuery];
  const passing = draft.applying
    ? new RowReader(draft.session, sql`${draft.writes.lock}${draft.dialect.skipLocked(server)}`)
    : draft.read;
  for (let [left, pass] = [keys, 0]; left.length > 0; pass++) {
    if (pass > 0) await sleep(5 + Math.random() * 20);
    const found = new Set<RowId>();
    for await (const rows of (pass < PASSES ? passing : draft.read).matching(model, model.key, left)) {
      await refreshCaches(draft, queries, rows, 'named');
      for (const row of rows) found.add(idOf(draft.identity(model, row)));
    }
    await draft.checkpoint();
    const missed = pass < PASSES ? left.filter((key) => !found.has(idOf(key))) : [];
    left = [];
    for await (const rows of new RowReader(draft.session).stream(model, model.key, missed, model.key))
      left.push(...rows);
  }
}

/** Writes the true values of caches where they have drifted. `conditions` limits the parents. */
export function rebuildChange(caches: Cache[], server: ServerInfo, conditions = ''): ChangeDefinition {
  const models = [...new Set(caches.map(({ model }) => model))];
  return {
    title: caches.length === 1 ? `Rebuild ${caches.map(cacheName).join()}` : `Rebuild ${caches.length} caches`,
    model: models.length === 1 ? (models[0] ?? null) : null,
    live: true,
    async plan(draft) {
      for (const [model, queries] of inOrder(caches.map((cache) => new CacheQuery(cache, draft.context)))) {
        const { batches, total } = await findDrifted(draft, queries, conditions);
        for (const [index, read] of batches.entries()) {
          draft.progress(`Rebuilding ${model.name}`, index * BATCH, total);
          await repair(draft, server, queries, read());
        }
      }
    },
  };
}
