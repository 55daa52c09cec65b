import { RowsmithError } from '../../base/errors/errors';
import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { columnNames, type Row } from '../batch/batch';
import { childTuple, configuredCascades, deleteEdges } from '../batch/graph';
import { RowSet } from '../batch/row-set';
import type { PlannerDraft } from './boundary';
import { readable } from './cascade';

export function unusableTrash({ trashProblem }: Model): RowsmithError {
  return new RowsmithError(
    'INVALID_CONFIG',
    `${trashProblem ?? ''} Nothing was deleted. Correct that, or delete permanently (--force).`,
  );
}

const cascadesOf = (catalog: Catalog, model: Model) =>
  deleteEdges(catalog, model).filter(({ onDelete }) => onDelete === 'CASCADE');

/** Whether a delete can come to a `cascadeDelete` into a model whose trash is unusable. */
function reachesUnusableTrash(catalog: Catalog, start: Model): boolean {
  if (!catalog.models.some(({ trashProblem }) => trashProblem)) return false;
  const reached = new Set([start]);
  for (const model of reached) {
    if (configuredCascades(catalog, model).some(({ child }) => child.trashProblem)) return true;
    for (const { child } of cascadesOf(catalog, model)) reached.add(child);
  }
  return false;
}

/**
 * For rows that are about to be deleted for good, though nobody asked for that. It throws if they, or rows that
 * `cascadeDelete` takes with them, have a trash that is declared and unusable.
 */
export async function refuseUnusableTrash(draft: PlannerDraft, model: Model, rows: Row[]): Promise<void> {
  if (rows.length > 0 && model.trashProblem) throw unusableTrash(model);
  await refuseUnusableCascades(draft, model, rows);
}

/** The same for the rows that `cascadeDelete` takes alone. */
export async function refuseUnusableCascades(
  draft: PlannerDraft,
  model: Model,
  rows: Row[],
  seen = new RowSet(),
): Promise<void> {
  const { catalog } = draft;
  if (!reachesUnusableTrash(catalog, model)) return;
  const parents = rows.filter((row) => seen.add(model, draft.identity(model, row)));
  if (parents.length === 0) return;
  for (const edge of readable(draft, configuredCascades(catalog, model))) {
    const tuples = parents.map(childTuple(edge, columnNames(model)));
    if (edge.child.trashProblem && (await draft.read.count(edge.child, edge.columns, tuples)) > 0)
      throw unusableTrash(edge.child);
  }
  for (const edge of readable(draft, cascadesOf(catalog, model))) {
    if (!reachesUnusableTrash(catalog, edge.child)) continue;
    const tuples = parents.map(childTuple(edge, columnNames(model)));
    for await (const children of draft.read.matching(edge.child, edge.columns, tuples))
      await refuseUnusableCascades(draft, edge.child, children, seen);
  }
}
