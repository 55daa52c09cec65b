import type { Model } from '../../model/types/types';
import { matchKey } from '../../read/query/matching';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { columnNames, idOf, picker, type Row } from '../../write/batch/batch';
import { childTuple, deleteEdges, nullableColumns, type Edge } from '../../write/batch/graph';
import type { RowSet } from '../../write/batch/row-set';
import type { PlannerDraft } from '../../write/draft/boundary';
import { readable } from '../../write/draft/cascade';

/** A row that a delete would take. */
export interface Doomed {
  model: Model;
  /** A row that a cascade reaches has only the values that the walk needs. */
  row: Row;
  /** The rows whose cascade reaches it. */
  parents: Doomed[];
  /** The model whose foreign key keeps it, or one of its descendants, from being deleted. */
  heldBy?: string;
}

export function restricts({ child, columns, onDelete }: Edge): boolean {
  if (onDelete === 'SET NULL') return nullableColumns(child, columns).length === 0;
  return onDelete !== 'CASCADE' && onDelete !== 'SET DEFAULT';
}

/** Each child along an edge, with the parents that it points at. */
async function* childrenOf(draft: PlannerDraft, edge: Edge, model: Model, parents: Doomed[]) {
  const terms = edge.columns.map((name) => columnTerm(sourceOf(edge.child), name));
  const [tupleOf, pointerOf] = [childTuple(edge, columnNames(model)), picker(columnNames(edge.child), edge.columns)];
  const byTuple = new Map<string, Doomed[]>();
  for (const parent of parents) {
    const key = matchKey(tupleOf(parent.row), terms);
    byTuple.set(key, [...(byTuple.get(key) ?? []), parent]);
  }
  const tuples = parents.map(({ row }) => tupleOf(row));
  for await (const rows of draft.read.matching(edge.child, edge.columns, tuples))
    for (const row of rows) yield { row, owners: byTuple.get(matchKey(pointerOf(row), terms)) ?? [] };
}

/** Gives the function that keeps of a row what tells it from others, leads to its children and says if it is trashed. */
function slimmer({ columns, key, softDelete }: Model, edges: Edge[]): (row: Row) => Row {
  const needed = [...key, softDelete, ...edges.flatMap(({ references }) => references)];
  const keeps = columns.map(({ name }) => key.length === 0 || needed.includes(name));
  return (row) => row.map((cell, at) => (keeps[at] ? cell : null));
}

function hold(rows: Doomed[], by: string): void {
  const waiting = [...rows];
  for (const doomed of waiting) {
    if (doomed.heldBy !== undefined) continue;
    doomed.heldBy = by;
    waiting.push(...doomed.parents);
  }
}

/**
 * What deleting `rows` for good would take, they themselves first, and which of all those a foreign key holds. Unlike
 * the pipeline's own walk, it knows which row leads to which. `gone` has what a plan has deleted so far.
 */
export async function falloutOf(draft: PlannerDraft, model: Model, rows: Row[], gone: RowSet): Promise<Doomed[]> {
  const idFor = (owner: Model, row: Row) => `${owner.name}\0${String(idOf(draft.identity(owner, row)))}`;
  const isGone = (owner: Model, row: Row) => gone.hasAny(owner) && gone.has(owner, draft.identity(owner, row));
  const all = rows.map((row): Doomed => ({ model, row, parents: [] }));
  const known = new Map(all.map((doomed) => [idFor(model, doomed.row), doomed]));
  const levels: [Model, Doomed[]][] = [[model, [...all]]];
  const edgesOf = (owner: Model) => readable(draft, deleteEdges(draft.catalog, owner));

  // The list grows as it is walked.
  for (const [owner, parents] of levels) {
    for (const edge of edgesOf(owner).filter(({ onDelete }) => onDelete === 'CASCADE')) {
      const fresh: Doomed[] = [];
      const slim = slimmer(edge.child, edgesOf(edge.child));
      for await (const { row, owners } of childrenOf(draft, edge, owner, parents)) {
        const seen = known.get(idFor(edge.child, row));
        if (seen) seen.parents.push(...owners);
        else if (!isGone(edge.child, row)) fresh.push({ model: edge.child, row: slim(row), parents: [...owners] });
      }
      // Noted only now, so that twins in a table without a key are both counted.
      for (const doomed of fresh) {
        known.set(idFor(edge.child, doomed.row), doomed);
        all.push(doomed);
      }
      if (fresh.length > 0) levels.push([edge.child, fresh]);
    }
  }

  for (const [owner, parents] of levels) {
    for (const edge of edgesOf(owner).filter(restricts)) {
      for await (const { row, owners } of childrenOf(draft, edge, owner, parents))
        if (!known.has(idFor(edge.child, row)) && !isGone(edge.child, row)) hold(owners, edge.child.name);
    }
  }
  return all;
}
