import { nearColumns } from '../../model/catalog/hops';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import type { BatchHead } from '../batch/batch';
import { fitValue } from '../batch/fit';
import { isShownBy } from '../batch/own-rows';
import type { Cause } from '../batch/types';
import { changedTuples, farColumns, ownedBy, Tuples, walkBack } from '../draft/ancestors';
import { setColumn, type Behaviour } from '../draft/behaviour';
import type { BehaviourDraft } from '../draft/boundary';
import { refreshCaches } from './refresh';
import { cacheName, CacheQuery } from './true-values';

const isCache = (model: Model, name: string) => model.caches.some(({ column }) => column === name);

/** Written by a rebuild, or by the undo of one. */
function isRepair({ catalog }: BehaviourDraft, { model, operation, cause, quiet, afterColumns }: BatchHead): boolean {
  return (
    operation === 'update' &&
    cause === 'named' &&
    Boolean(quiet) &&
    afterColumns.some((name) => isCache(catalog.model(model), name))
  );
}

/**
 * Adds the parents whose value the stage can alter. It runs before the write, while the old links can still be walked.
 * A new link is found by its changed row nearest to the parent, since the way back from that one is as it was.
 */
async function addAffected(draft: BehaviourDraft, query: CacheQuery, affected: Tuples): Promise<void> {
  const { hops, model: parent } = query;
  for (const staged of draft.staged) {
    const model = draft.catalog.model(staged.model);
    const isModel = (name: string) => isShownBy(model, name);
    if (isModel(parent.name) && staged.operation !== 'delete') {
      for (const tuple of await changedTuples(draft, model, staged.read(), hops[0].from, hops[0].from))
        affected.add(tuple);
    }
    for (const [index, hop] of hops.entries()) {
      if (!isModel(hop.model)) continue;
      const next = hops[index + 1];
      const own = next ? nearColumns(next) : query.watched();
      const watched = own && [...own, ...farColumns(hop), model.softDelete ?? ''];
      const tuples = ownedBy(hop, await changedTuples(draft, model, staged.read(), watched, farColumns(hop)));
      for (const tuple of await walkBack(draft, hops.slice(0, index + 1), tuples)) affected.add(tuple);
    }
  }
}

async function refresh(draft: BehaviourDraft, queries: CacheQuery[], affected: Tuples, cause: Cause): Promise<void> {
  const [{ model, hops }] = queries as [CacheQuery];
  const involved = [model, ...queries.flatMap((query) => query.hops.map((hop) => draft.catalog.model(hop.model)))];
  const isKnown = involved.every((other) => draft.read.showsPlannedWrites(other));
  for await (const rows of draft.read.matching(model, hops[0].from, affected.list())) {
    if (isKnown) await refreshCaches(draft, queries, rows, cause);
    else if (rows.length > 0) {
      draft.expectUpdates(model, rows.length);
      const names = queries.map(({ cache }) => cacheName(cache)).join(', ');
      draft.warnings.add(
        `So many rows change that ${names} will be worked out only when this is applied. The count for "${model.name}" is the most that it can be.`,
      );
    }
  }
}

/** Keeps confirmed caches right. Parents are locked and counted afresh, so earlier drift in them goes too. */
export const caches: Behaviour = {
  prepare(draft, pending) {
    const { model, operation } = pending;
    for (const cache of model.caches) {
      if (operation === 'update') {
        if (pending.afterColumns.includes(cache.column))
          draft.warnings.add(
            `${cacheName(cache)} is a cache. A value set by hand stays only until its children change.`,
          );
        continue;
      }
      // A new row has no children, whatever the row that it was copied from had.
      const zero = fitValue(0, realColumn(model, cache.column), draft);
      setColumn(
        pending,
        cache.column,
        pending.rows.map(() => zero),
      );
    }
  },

  async follow(draft) {
    const repairing = draft.staged.every((staged) => isRepair(draft, staged));
    // What followed from a repair is journalled as part of it, so that its undo puts back every value as it was.
    if (repairing && draft.undoing) return undefined;

    // The caches of one model are refreshed together, so that a row is written once.
    const groups = new Map<string, { queries: CacheQuery[]; affected: Tuples }>();
    for (const cache of draft.catalog.models.flatMap((model) => model.caches)) {
      const [query, affected] = [new CacheQuery(cache, draft.context), new Tuples()];
      await addAffected(draft, query, affected);
      if (affected.list().length === 0) continue;
      const id = JSON.stringify([cache.model, query.hops[0].from]);
      const group = groups.get(id) ?? { queries: [], affected: new Tuples() };
      groups.set(id, group);
      group.queries.push(query);
      for (const tuple of affected.list()) group.affected.add(tuple);
    }
    return async () => {
      for (const { queries, affected } of groups.values())
        await refresh(draft, queries, affected, repairing ? 'named' : 'cache');
    };
  },
};
