import { RowsmithError } from '../../../base/errors/errors';
import type { Cell } from '../../../base/values/types';
import type { Model } from '../../../model/types/types';
import { columnNames, picker, sameCell, type Batch, type RecordedBatch } from '../../batch/batch';
import { namedKey } from '../../batch/presentation';
import type { Shape } from '../../batch/undo-notes';
import { knownDefault } from '../constraints/row-values';
import type { Draft } from '../draft';
import { compareTables, identityOf } from './parent-marks';

/** By the name of their table. */
export type Shapes = [table: string, shape: Shape][];

/** The shapes of the tables whose rows a draft writes. */
export async function shapesOf(draft: Draft): Promise<Shapes> {
  const shapes: Shapes = [];
  for (const name of draft.written) {
    const model = draft.catalog.model(name);
    const columns = model.columns.map(({ name, type, kind }) => ({ name, type, kind }));
    shapes.push([name, { columns, identity: await identityOf(draft, model) }]);
  }
  return shapes;
}

const addedColumns = (model: Model, shape: Shape) =>
  model.columns.filter(
    ({ name, generated }) => generated === undefined && !shape.columns.some((then) => then.name === name),
  );

/** Refuses where the table's shape has changed so that the batch's old values no longer mean the same, and warns of the rest. */
export async function checkShape(draft: Draft, model: Model, shape: Shape, batch: RecordedBatch): Promise<void> {
  for (const then of shape.columns.filter(({ name }) => batch.beforeColumns.includes(name))) {
    const now = model.columns.find(({ name }) => name === then.name);
    const isText = (kind: string) => kind === 'text' || kind === 'enum';
    const isZoned = (type: string) => type.includes(' with time zone');
    if (
      now &&
      ((now.kind !== then.kind && !(isText(now.kind) && isText(then.kind))) || isZoned(now.type) !== isZoned(then.type))
    )
      throw new RowsmithError(
        'CONFLICT',
        `"${model.name}"."${now.name}" was ${then.type} when the change was made, and is now ${now.type}.`,
      );
  }
  for (const column of batch.operation === 'delete' ? addedColumns(model, shape) : []) {
    const subject = `"${model.name}" has got the column "${column.name}" since`;
    if (!column.nullable && column.default === null && !column.autoIncrement)
      throw new RowsmithError('CONFLICT', `${subject}, which needs a value that the deleted rows do not have.`);
    draft.warnings.add(`${subject}. The rows that come back get its default.`);
  }
  const identity = await identityOf(draft, model);
  if (compareTables(shape.identity, identity) === 'replaced')
    draft.warnings.add(`"${model.name}" has been re-created or rebuilt since the change was made.`);
}

/**
 * For the batch that takes new rows away again: reads them whole where the table has more columns by now, so that a redo
 * has those too. A value in such a column is somebody's work, and so a conflict.
 */
export async function* withAddedColumns(
  draft: Draft,
  model: Model,
  shape: Shape | undefined,
  batch: Batch,
): AsyncGenerator<Batch> {
  const all = columnNames(model);
  if (batch.operation !== 'delete' || all.every((name) => batch.beforeColumns.includes(name))) {
    yield batch;
    return;
  }

  const added = [];
  for (const column of shape ? addedColumns(model, shape) : []) {
    const fallback = await knownDefault(draft, model, column);
    // MySQL gives the rows that are there the empty value of the type, where it has no default to give.
    const untouched: Cell[] = column.nullable || column.default !== null ? [fallback ?? null] : ['', 0];
    if (fallback !== undefined) added.push({ name: column.name, position: all.indexOf(column.name), untouched });
    else
      draft.warnings.add(
        `"${model.name}" has got the column "${column.name}" since. What these rows hold there goes with them.`,
      );
  }
  const keyOf = picker(all, batch.key);
  const keys = batch.rows.map(([before]) => before).map(picker(batch.beforeColumns, batch.key));
  for await (const rows of draft.read.matching(model, batch.key, keys)) {
    for (const row of rows) {
      const filled = added.find(
        ({ position, untouched }) => !untouched.some((cell) => sameCell(row[position] ?? null, cell)),
      );
      if (!filled) continue;
      const reason = `has a value in "${filled.name}", a column that was added since`;
      draft.conflict({ model: model.name, key: namedKey(model, batch.key, keyOf(row)), reason, theirs: null });
    }
    yield { ...batch, beforeColumns: all, rows: rows.map((row) => [row, []]) };
  }
}
