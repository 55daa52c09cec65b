import { stringifyJson } from '../../base/errors/json';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { countWhere, filterOf } from '../../read/query/filter';
import { contextOf } from '../../read/query/run';
import { deleteEdges } from '../../write/batch/graph';
import { withDraft } from '../../write/run/plan';
import { restricts } from './fallout';
import { pruneChange } from './prune';
import { oldTrashConditions, undatedNote, type OldTrash } from './trash-age';

export interface TrashCheck {
  trashed: number;
  /** Old enough, and free to go. */
  prunable: number;
  /** Old enough, but held by a foreign key. */
  held: number;
  /** Finds both kinds, as JSON text. */
  conditions: string;
  /** Says how many rows are never old, because of the form of their stamps. */
  note?: string;
}

/** The models that a delete from `model` cascades to, itself included, and those that can hold it back. */
export function reachOf(catalog: Catalog, model: Model): { taken: Model[]; holders: Model[] } {
  const [taken, holders] = [new Set([model]), new Set<Model>()];
  for (const parent of taken) {
    for (const edge of deleteEdges(catalog, parent)) {
      if (edge.onDelete === 'CASCADE') taken.add(edge.child);
      else if (restricts(edge)) holders.add(edge.child);
    }
  }
  return { taken: [...taken], holders: [...holders] };
}

/** Counts what a prune of one model would delete and skip. It writes nothing. */
export async function checkTrash(database: Database, trash: OldTrash, options: RunOptions = {}): Promise<TrashCheck> {
  const context = await contextOf(database);
  const model = context.catalog.model(trash.model);
  const conditions = oldTrashConditions(context, trash);
  return database.read(async (session) => {
    const trashed = await countWhere(session, model, filterOf(context, model, { __trashed: 'only' }));
    const old = trashed === 0 ? 0 : await countWhere(session, model, filterOf(context, model, conditions));
    let held = 0;
    if (old > 0 && reachOf(context.catalog, model).holders.length > 0) {
      const prune = pruneChange([trash]);
      await withDraft(database, session, prune, { context, signal: options.signal }, async (draft) => {
        await prune.plan(draft);
        held = Math.min(old, draft.tally.skipped);
      });
    }
    const note = (trashed > old && (await undatedNote(session, context, trash))) || undefined;
    return { trashed, prunable: old - held, held, conditions: stringifyJson(conditions), note };
  }, options);
}
