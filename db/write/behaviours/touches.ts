import type { Cell } from '../../base/values/types';
import type { Catalog } from '../../model/catalog/catalog';
import { nearColumns, nearTuple } from '../../model/catalog/hops';
import { realColumn, requireRelation } from '../../model/types/lookup';
import type { Hop, Model, Relation } from '../../model/types/types';
import { afterPicker, columnNames, picker, type Row } from '../batch/batch';
import { RowSet } from '../batch/row-set';
import { changedTuples, Tuples } from '../draft/ancestors';
import { perDraft, type Behaviour } from '../draft/behaviour';
import type { BehaviourDraft } from '../draft/boundary';
import { stampCell } from './timestamps';

/** The last hop of a relation, and the `to` values of the rows that it leads to. */
type Lead = [Hop, Cell[][]];

/** The hops of each relation that a model touches. A polymorphic one has a way to each of its targets. */
export function touchPaths(model: Model): Relation['hops'][] {
  const relations = model.touches.map((name) => requireRelation(model, name));
  return relations.flatMap((relation) => relation.branches ?? [relation]).map(({ hops }) => hops);
}

export function touchedModels({ models }: Catalog): Set<string> {
  return new Set(models.flatMap(touchPaths).map((hops) => hops.at(-1)?.model ?? ''));
}

/** `settled` holds the rows that the change has written or touched. Each is left at that, which makes cycles safe. */
const stateOf = perDraft(({ catalog }) => ({ targets: touchedModels(catalog), settled: new RowSet() }));

/** The live rows at the far end of a hop. */
async function* across(draft: BehaviourDraft, hop: Hop, tuples: Cell[][]): AsyncGenerator<Row[]> {
  const model = draft.catalog.model(hop.model);
  const typed = hop.morph?.side === 'to' ? hop.morph : undefined;
  const trash = model.softDelete === null || hop.withTrashed ? -1 : columnNames(model).indexOf(model.softDelete);
  const batches = typed
    ? draft.read.matching(
        model,
        [...hop.to, typed.column],
        tuples.map((tuple) => [...tuple, typed.type]),
      )
    : draft.read.matching(model, hop.to, tuples);
  for await (const rows of batches) yield trash < 0 ? rows : rows.filter((row) => row[trash] === null);
}

/** Walks up to the last hop, from values of the first one's `nearColumns`. */
async function approach(draft: BehaviourDraft, [hop, ...rest]: Relation['hops'], near: Cell[][]): Promise<Lead> {
  const [tuples, next] = [new Tuples(), rest[0]];
  for (const cells of near) tuples.add(nearTuple(hop, cells));
  if (!next) return [hop, tuples.list()];
  const pick = picker(columnNames(draft.catalog.model(hop.model)), nearColumns(next));
  let onward: Cell[][] = [];
  for await (const rows of across(draft, hop, tuples.list())) onward = onward.concat(rows.map(pick));
  return approach(draft, rest as Relation['hops'], onward);
}

async function touch(draft: BehaviourDraft, leads: Lead[]): Promise<void> {
  const { settled } = stateOf(draft);
  // The list grows as it is walked.
  for (const [hop, tuples] of leads) {
    const model = draft.catalog.model(hop.model);
    const column = model.updatedAt === null || model.readOnly ? null : realColumn(model, model.updatedAt);
    for await (const found of across(draft, hop, tuples)) {
      const rows = found.filter((row) => settled.add(model, draft.identity(model, row)));
      if (rows.length === 0) continue;
      if (column && column.generated === undefined) {
        const stamp = await stampCell(draft, column, draft.context.now);
        await draft.update(
          model,
          [column.name],
          rows.map((row) => [row, [stamp]]),
          { cause: 'touch', quiet: true },
        );
      }
      for (const hops of touchPaths(model))
        leads.push(await approach(draft, hops, rows.map(picker(columnNames(model), nearColumns(hops[0])))));
    }
  }
}

/** Gives a new `updated_at` to the rows that a written row `touches`, and to those that they touch in turn. */
export const touches: Behaviour = {
  async follow(draft) {
    const { targets, settled } = stateOf(draft);
    // An undo puts the old stamps back.
    if (targets.size === 0 || draft.undoing) return undefined;
    const leads: Lead[] = [];
    for (const staged of draft.staged) {
      const model = draft.catalog.model(staged.model);
      const paths = staged.quiet ? [] : touchPaths(model);
      const settles = targets.has(model.name) && !staged.quiet;
      if (paths.length === 0 && !settles) continue;
      const batch = staged.read();
      for (const key of settles ? batch.rows.map(afterPicker(batch, model.key)) : []) settled.add(model, key);
      // Before the write, while a deleted row's pivots are still there. A moved row touches both of its parents.
      for (const hops of paths)
        leads.push(await approach(draft, hops, await changedTuples(draft, model, batch, null, nearColumns(hops[0]))));
    }
    return () => touch(draft, leads);
  },
};
