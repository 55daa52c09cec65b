import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { afterPicker, columnNames, checksumOf, idOf, picker, sameCells, type RecordedBatch, type RowId } from './batch';
import { reachOf } from './own-rows';
import type { RowReader } from './reader';

/** How a row stands now: as a change left it, as it was before, or neither. */
export interface RowState {
  key: Cell[];
  asLeft: boolean;
  asBefore: boolean;
  exists: boolean;
}

/** The batch's model, provided that it still has the batch's columns. */
export function modelOfRecorded(catalog: Catalog, { model: name, hashed }: RecordedBatch): Model {
  const model = catalog.find(name);
  const missing = model && hashed.find((column) => !columnNames(model).includes(column));
  if (model && missing === undefined) return model;
  throw new RowsmithError(
    'CONFLICT',
    `${missing === undefined ? `The table "${name}"` : `The column "${missing}" of "${name}"`} no longer exists.`,
  );
}

/** Compares each row of a journalled batch with the database. */
export async function compareRecorded(read: RowReader, model: Model, batch: RecordedBatch): Promise<RowState[]> {
  const { operation, key, beforeColumns, hashes } = batch;
  const all = columnNames(model);
  const [newKey, oldKey, hashed, old] = [
    afterPicker(batch, key),
    picker(beforeColumns, key),
    picker(all, batch.hashed),
    picker(all, beforeColumns),
  ];
  const keys = batch.rows.flatMap((row) => (operation === 'update' ? [newKey(row), oldKey(row[0])] : [newKey(row)]));
  const [keyOf, befores] = [picker(all, key), new Map<RowId, Cell[][]>()];
  for (const [before] of operation === 'insert' ? [] : batch.rows)
    befores.set(idOf(oldKey(before)), [...(befores.get(idOf(oldKey(before))) ?? []), before]);
  // Only their checksums are kept, since the rows may have grown.
  const [found, asBefore] = [new Map<RowId, number[]>(), new Set<Cell[]>()];
  for await (const rows of read.stream(reachOf(model, batch), key, keys)) {
    for (const row of rows) {
      const id = idOf(keyOf(row));
      found.set(id, [...(found.get(id) ?? []), checksumOf(hashed(row))]);
      for (const before of befores.get(id) ?? []) if (sameCells(old(row), before)) asBefore.add(before);
    }
  }
  // Where the key is not unique, every row that it finds must be one of ours.
  const ours = model.key.length === 0 ? new Set(hashes) : null;

  return batch.rows.map((row, index) => {
    const checksums = found.get(idOf(newKey(row))) ?? [];
    const exists = checksums.length > 0;
    const isOurs = (checksum: number) => (ours ? ours.has(checksum) : checksum === hashes[index]);
    const asLeft = operation === 'delete' ? !exists : exists && checksums.every(isOurs);
    return { key: newKey(row), asLeft, asBefore: operation === 'insert' ? !exists : asBefore.has(row[0]), exists };
  });
}
