import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import { attributeOf } from '../../model/types/attributes';
import { realColumn } from '../../model/types/lookup';
import type { Model, ReferentialAction } from '../../model/types/types';
import { afterPicker, picker, sameCells, type Batch, type Row } from '../batch/batch';
import { childTuple, constraintsTo, deleteEdges, nullableColumns, type Edge } from '../batch/graph';
import type { PlannerDraft } from './boundary';
import type { Draft } from './draft';
import { DEFAULT, readValues } from './inputs';

const LINKED_PARENTS = 200;

/** The edges to a model that can be followed. The others are warned of. */
export function readable(draft: PlannerDraft, edges: Edge[]): Edge[] {
  return edges.filter(({ child, columns }) => {
    const known = columns.every((name) => child.columns.some((column) => column.name === name));
    if (!known)
      draft.warnOfUnseen(
        `"${child.name}" points at these rows but cannot be read. What happens to it is not in this plan, and is not undone.`,
      );
    return known;
  });
}

/** Notes that `count` rows along `edge` hold on to parents with these values. */
export function block(
  draft: Draft,
  { child, columns }: Pick<Edge, 'child' | 'columns'>,
  tuples: Cell[][],
  count: number,
): void {
  if (count === 0) return;
  const known = draft.blockers.find(({ model }) => model === child.name);
  if (known) {
    known.count += count;
    return;
  }
  const types = columns.map((name) => realColumn(child, name));
  const parents = tuples
    .filter((tuple) => !tuple.includes(null))
    .slice(0, LINKED_PARENTS)
    .map((tuple) => tuple.map((cell, index) => toValue(cell, types[index])));
  const [only, second] = columns;
  const filter =
    only !== undefined && second === undefined
      ? { [attributeOf(child, only)]: parents.flat() }
      : {
          __or: parents.map((values) =>
            Object.fromEntries(columns.map((name, index) => [attributeOf(child, name), values[index]])),
          ),
        };
  draft.blockers.push({
    model: child.name,
    count,
    conditions: stringifyJson({ ...filter, ...(child.softDelete && { __trashed: 'with' }) }),
  });
}

/** Blocks on the children that stay. `isDealtWith` says which do not. */
export async function blockOnChildren(
  draft: Draft,
  edge: Edge,
  tuples: Cell[][],
  isDealtWith: ((row: Row) => boolean) | null,
): Promise<void> {
  if (!isDealtWith) {
    block(draft, edge, tuples, await draft.read.count(edge.child, edge.columns, tuples));
    return;
  }
  const parentOf = picker(
    edge.child.columns.map(({ name }) => name),
    edge.columns,
  );
  for await (const rows of draft.read.matching(edge.child, edge.columns, tuples)) {
    const staying = rows.filter((row) => !isDealtWith(row));
    block(draft, edge, staying.map(parentOf), staying.length);
  }
}

/** What SET NULL or SET DEFAULT gives a child, or null for an action that restricts. */
async function release(draft: Draft, child: Model, columns: string[], action: ReferentialAction) {
  const names = action === 'SET NULL' ? nullableColumns(child, columns) : action === 'SET DEFAULT' ? columns : [];
  const values = Object.fromEntries(
    names.map((name) => [attributeOf(child, name), action === 'SET NULL' ? null : DEFAULT]),
  );
  return names.length > 0 ? readValues(draft, child, values, { path: [] }) : null;
}

async function deleteChildren(draft: Draft, { child, columns }: Edge, tuples: Cell[][]): Promise<void> {
  const batches = draft.read.matching(child, columns, tuples);
  if (child.key.length > 0) {
    for await (const rows of batches) await draft.delete(child, rows, { cause: 'cascade' });
    return;
  }
  // All are sorted out first, because without a key a row's twin in a later batch would pass for the row itself.
  const fresh: (() => Cell[][])[] = [];
  for await (const rows of batches)
    fresh.push(draft.stage.spool.putRows(rows.filter((row) => !draft.isDeleted(child, row))));
  for (const read of fresh)
    await draft.delete(child, read(), { cause: 'cascade', key: columns, alreadyFiltered: true });
}

/**
 * Adds all that the stage's deletes lead to. Those rows are then written by us, not left to the database, so that the
 * journal has them. A row is taken once, which makes cycles safe.
 */
export async function followDeletes(draft: Draft): Promise<void> {
  const edgesOf = new Map<string, Edge[]>();
  async function follow(cascading: boolean, visit: (edge: Edge, tuples: Cell[][]) => Promise<void>): Promise<void> {
    // The list grows as it is walked.
    for (const staged of draft.stage.batches) {
      if (staged.operation !== 'delete') continue;
      const all =
        edgesOf.get(staged.model) ?? readable(draft, deleteEdges(draft.catalog, draft.catalog.model(staged.model)));
      edgesOf.set(staged.model, all);
      const edges = all.filter(({ onDelete }) => (onDelete === 'CASCADE') === cascading);
      const rows = edges.length > 0 ? staged.read().rows.map(([before]) => before) : [];
      for (const edge of edges) await visit(edge, rows.map(childTuple(edge, staged.beforeColumns)));
    }
  }

  await follow(true, (edge, tuples) => deleteChildren(draft, edge, tuples));
  // Only now is it known which children go anyway.
  await follow(false, async (edge, tuples) => {
    const { child } = edge;
    const stages = [draft.stage, ...draft.unwritten].filter(({ deleted }) => deleted.hasAny(child));
    const isDeleted = (row: Row) => stages.some(({ deleted }) => deleted.has(child, draft.identity(child, row)));
    const released = await release(draft, child, edge.setOnDelete ?? edge.columns, edge.onDelete);
    if (!released) return blockOnChildren(draft, edge, tuples, stages.length > 0 ? isDeleted : null);
    for await (const rows of draft.read.matching(child, edge.columns, tuples)) {
      const changes = rows.filter((row) => !isDeleted(row)).map((row): [Row, Cell[]] => [row, released.cells]);
      await draft.update(child, released.columns, changes, { cause: 'set-null', quiet: true });
    }
  });
}

/** For each constraint that points at columns which the batch changes: their old and new values. */
export function changedReferences(draft: Draft, batch: Batch): [Edge, [Cell[], Cell[]][]][] {
  const touched = constraintsTo(draft.catalog, draft.catalog.model(batch.model)).filter(({ references }) =>
    references.some((name) => batch.afterColumns.includes(name)),
  );
  return readable(draft, touched).map((edge) => {
    const [old, fresh] = [picker(batch.beforeColumns, edge.references), afterPicker(batch, edge.references)];
    const pairs = batch.rows.map((row): [Cell[], Cell[]] => [old(row[0]), fresh(row)]);
    return [edge, pairs.filter(([from, to]) => !sameCells(from, to))];
  });
}

function refuseTangle(draft: Draft, child: Model, rows: Row[]): void {
  if (rows.some((row) => draft.stage.updated.has(child, draft.identity(child, row)))) {
    const message = `Changing this key reaches a row of "${child.name}" that is being changed already. Change one key at a time.`;
    throw new RowsmithError('CONFLICT', message);
  }
}

/** Adds the children that ON UPDATE will change when their parent's key does. */
export async function followKeyChanges(draft: Draft, batch: Batch): Promise<void> {
  for (const [edge, pairs] of changedReferences(draft, batch)) {
    const { child, columns, onUpdate } = edge;
    const released = await release(draft, child, columns, onUpdate);
    if (onUpdate !== 'CASCADE' && !released) {
      await blockOnChildren(
        draft,
        edge,
        pairs.map(([from]) => from),
        null,
      );
      continue;
    }
    for (const [from, to] of pairs) {
      for await (const rows of draft.read.matching(child, columns, [from])) {
        if (child.name === batch.model || columns.some((name) => child.key.includes(name)))
          refuseTangle(draft, child, rows);
        const changes = rows.map((row): [Row, Cell[]] => [row, released?.cells ?? to]);
        await draft.update(child, released?.columns ?? columns, changes, {
          cause: 'key-cascade',
          quiet: true,
          rank: batch.rank,
        });
      }
    }
  }
}
