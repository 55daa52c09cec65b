// The last steps of an undo, for rows that its plain statements have not made exactly as they were.
import { identifier, join, sql } from '../../base/sql/fragment';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { afterPicker, columnNames, idOf, picker, sameCell, type Batch } from '../batch/batch';
import { mayHaveTriggers } from '../batch/graph';
import { reachOf, rowsTable } from '../batch/own-rows';
import { decodeRows } from '../batch/row-codec';
import { whereKeys } from '../batch/statements';
import type { Draft } from '../draft/draft';
import type { BatchWriter } from './batch-writer';

/** Restores the detail of values that a plain SELECT loses. */
async function restoreExact(draft: Draft, writer: BatchWriter, model: Model, batch: Batch): Promise<void> {
  for (const { column: name, keys, forms } of batch.restores?.exact ?? []) {
    const column = realColumn(model, name);
    const exact = await draft.writes.safeguards.exactForm?.(draft.session, column, draft.info);
    if (!exact || !batch.afterColumns.includes(name)) continue;
    const stamped = model.columns.filter((other) => other.stampedOnUpdate && other !== column);
    const pins = stamped.map((other) => sql`${identifier(other.name)} = ${identifier(other.name)}`);
    if (exact.around) await draft.session.run(exact.around[0]);
    for (const [at, key] of decodeRows(keys).entries()) {
      const where = whereKeys(model, batch.key, [key], draft);
      for (const value of exact.restore(forms[at] ?? '', column)) {
        const sets = join([sql`${identifier(name)} = ${value}`, ...pins]);
        draft.audit.expect(model, {
          ...batch,
          operation: 'update',
          beforeColumns: batch.key,
          afterColumns: [],
          rows: [[key, []]],
        });
        await writer.send(sql`${draft.writes.update} ${rowsTable(model)}\nSET ${sets}\nWHERE ${where}`, model, batch);
      }
    }
    if (exact.around) await draft.session.run(exact.around[1]);
  }
}

/** Writes again what a trigger has made something else of. */
async function overruleTriggers(draft: Draft, writer: BatchWriter, model: Model, batch: Batch): Promise<void> {
  const silent = (await draft.unchecked())?.silencesTriggers === true;
  // A trigger that has overruled an update would do so again.
  if (model.key.length === 0 || (batch.operation === 'update' && !silent)) return;
  const keyOf = afterPicker(batch, batch.key);
  const found = await draft.read.byKey(model, batch.key, batch.rows.map(keyOf));
  const known = columnNames(model);
  const columns = batch.afterColumns.filter((name) => realColumn(model, name).generated === undefined);
  const [held, wanted] = [picker(known, columns), afterPicker(batch, columns)];
  const rows = batch.rows.flatMap((row): Batch['rows'] => {
    const [stored] = found.get(idOf(keyOf(row))) ?? [];
    const cells = wanted(row);
    return stored && held(stored).some((cell, at) => !sameCell(cell, cells[at] ?? null)) ? [[stored, cells]] : [];
  });
  if (rows.length === 0) return;
  const write = () =>
    writer.run({ ...batch, operation: 'update', beforeColumns: known, afterColumns: columns, rows, quiet: true });
  await (silent ? writer.unchecked(write) : write());
}

export async function putBack(draft: Draft, writer: BatchWriter, batch: Batch): Promise<void> {
  const model = reachOf(draft.catalog.model(batch.model), batch);
  if (batch.restores?.exact) await writer.asRestored(batch, () => restoreExact(draft, writer, model, batch));
  if (mayHaveTriggers(model)) await overruleTriggers(draft, writer, model, batch);
}
