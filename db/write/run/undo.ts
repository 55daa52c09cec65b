import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { picker, type Batch, type RecordedBatch, type Row } from '../batch/batch';
import { compareRecorded, modelOfRecorded } from '../batch/compare';
import { constraintsTo, type Edge } from '../batch/graph';
import { reachOf } from '../batch/own-rows';
import { namedKey } from '../batch/presentation';
import { RowSet } from '../batch/row-set';
import type { Shape } from '../batch/undo-notes';
import { blockOnChildren, changedReferences, readable } from '../draft/cascade';
import { keysOf } from '../draft/constraints/report';
import type { ChangeDefinition } from '../draft/definition';
import type { Draft } from '../draft/draft';
import type { JournalledStep } from '../draft/steps';
import { checkShape, withAddedColumns, type Shapes } from '../draft/undoing/shapes';
import { checkSameParents } from './same-parents';

const OPPOSITE = { insert: 'delete', update: 'update', delete: 'insert' } as const;

function invert({
  model,
  operation,
  cause,
  rank,
  key,
  beforeColumns,
  afterColumns,
  rows,
  only,
  notes,
}: RecordedBatch): Batch {
  const swapped = rows.map(([before, after]): Batch['rows'][number] => [after, before]).reverse();
  return {
    model,
    operation: OPPOSITE[operation],
    cause,
    rank: -rank,
    key,
    beforeColumns: afterColumns,
    afterColumns: beforeColumns,
    rows: swapped,
    quiet: true,
    only,
    restores: notes,
  };
}

/** `pending` holds the rows that a later stage touched. In a plan they are still as that stage left them. */
async function checkUnchanged(draft: Draft, model: Model, batch: RecordedBatch, pending: RowSet): Promise<void> {
  for (const { key, asLeft, exists } of await compareRecorded(draft.read, model, batch)) {
    if (asLeft || pending.has(model, key)) continue;
    // The same stage may have given a deleted row's key to another, which the undo takes away first.
    const { deleted, updated } = draft.stage;
    if (batch.operation === 'delete' && (deleted.has(model, key) || updated.has(model, key))) continue;
    const reason =
      batch.operation === 'delete' ? 'exists again' : exists ? 'has been changed since' : 'has been deleted since';
    draft.conflict({ model: model.name, key: namedKey(model, batch.key, key), reason, theirs: null });
  }
}

/** Rows that have come to depend on what the undo takes away would be lost to a cascade, or would break it. */
async function checkDependants(draft: Draft): Promise<void> {
  const stages = [draft.stage, ...draft.unwritten];
  const check = (edge: Edge, tuples: Cell[][]) => {
    const { child } = edge;
    const sets = stages.flatMap(({ updated, deleted }) => [updated, deleted]).filter((set) => set.hasAny(child));
    const isOurs = (row: Row) => sets.some((set) => set.has(child, draft.identity(child, row)));
    return blockOnChildren(draft, edge, tuples, sets.length > 0 ? isOurs : null);
  };
  for (const staged of draft.stage.batches) {
    const edges = staged.operation === 'insert' ? [] : constraintsTo(draft.catalog, draft.catalog.model(staged.model));
    if (edges.length === 0) continue;
    const batch = staged.read();
    if (staged.operation === 'update') {
      for (const [edge, pairs] of changedReferences(draft, batch))
        await check(
          edge,
          pairs.map(([from]) => from),
        );
    } else {
      const rows = batch.rows.map(([before]) => before);
      for (const edge of readable(draft, edges))
        await check(edge, rows.map(picker(batch.beforeColumns, edge.references)));
    }
  }
}

/** Adds what takes a batch back. Gives whether its rows have yet to be held against the database. */
async function addInverse(draft: Draft, read: () => RecordedBatch, shapes: Map<string, Shape>): Promise<boolean> {
  const batch = await worthUndoing(draft, read());
  if (batch.rows.length === 0) return false;
  const [model, shape] = [modelOfRecorded(draft.catalog, batch), shapes.get(batch.model)];
  if (shape) await checkShape(draft, model, shape, batch);
  for await (const inverse of withAddedColumns(draft, reachOf(model, batch), shape, invert(batch))) draft.add(inverse);
  return batch.cause !== 'touch';
}

/** Puts back what a change replaced, stage by stage from the last. It refuses if any of the rows has moved on since. */
export function undoChange(
  undo: { title: string; model: string | null; undoes: string },
  steps: JournalledStep[],
  shapes: Shapes = [],
): ChangeDefinition {
  const batches = steps.map((step) => {
    if (step.kind === 'rows') return step;
    throw new RowsmithError('CONFLICT', `Change ${undo.undoes} has a step that cannot be undone: ${step.kind}.`);
  });
  const shapeOf = new Map(shapes);
  const stages = [...new Set(batches.map(({ stage }) => stage))].sort((a, b) => b - a);
  return {
    ...undo,
    // The journal says what to write, and each row is checked against it.
    live: true,
    // An undo is a part of the pipeline, and so is given the whole draft.
    async plan(draft: Draft) {
      const pending = new RowSet();
      let done = 0;
      for (const stage of stages) {
        const touched: [Model, Cell[]][] = [];
        const own = batches.filter((step) => step.stage === stage).map(({ batch }) => batch);
        const kept: typeof own = [];
        for (const read of own) if (await addInverse(draft, read, shapeOf)) kept.push(read);
        // In a function of its own, so that one batch has been let go of before the next is read.
        const check = async (batch: RecordedBatch) => {
          const model = modelOfRecorded(draft.catalog, batch);
          await checkUnchanged(draft, model, batch, pending);
          if (!draft.applying && stage !== stages.at(-1))
            for (const key of keysOf(batch)) touched.push([model, key ?? []]);
          draft.progress(`Checking ${model.name}`, ++done, batches.length);
        };
        for (const read of kept) await check(read());
        for (const [model, key] of touched) pending.add(model, key);
        await checkDependants(draft);
        await checkSameParents(draft);
        await draft.flush();
      }
    },
  };
}

/**
 * What merely followed from a change must not stand in the way of undoing it. A cache is worked out afresh, and a
 * touched row that has moved on keeps its newer stamp.
 */
async function worthUndoing(draft: Draft, batch: RecordedBatch): Promise<RecordedBatch> {
  const model = modelOfRecorded(draft.catalog, batch);
  const isCache = (name: string) => model.caches.some(({ column }) => column === name);
  if (batch.cause === 'cache' && batch.afterColumns.some(isCache)) return { ...batch, rows: [] };
  if (batch.cause !== 'touch') return batch;
  const states = await compareRecorded(draft.read, model, batch);
  return { ...batch, rows: batch.rows.filter((_row, index) => states[index]?.asLeft) };
}
