import { RowsmithError } from '../../base/errors/errors';
import type { Model } from '../../model/types/types';
import { checksumOf, columnNames, idOf, picker, type Row } from '../batch/batch';
import { ownRows } from '../batch/own-rows';
import { describeKey } from '../batch/presentation';
import { RowSet } from '../batch/row-set';
import type { DraftBase } from './boundary';

/** Rows that were read through a parent table, in the table that really holds them. */
export interface Located {
  model: Model;
  key: string[];
  /** Each with all of that table's columns, and its place in the list that was given. */
  rows: [row: Row, place: number][];
}

/**
 * Finds the table that holds each of these rows: `model` itself, or one that inherits from it. Written there, a row keeps
 * the columns that the parent lacks, and leaves alone any row of another table that has the same key.
 */
export async function* locate(draft: DraftBase, model: Model, key: string[], rows: Row[]): AsyncGenerator<Located> {
  const names = columnNames(model);
  const keys = rows.map(picker(names, key));
  const waiting = new Map<number, number[]>();
  rows.forEach((row, place) => waiting.set(checksumOf(row), [...(waiting.get(checksumOf(row)) ?? []), place]));
  const located = new Set<number>();
  const refuse = (reason: string) => {
    throw new RowsmithError('CONFLICT', `A row of "${model.name}" ${reason} Change it in the table that holds it.`);
  };

  for (const name of [model.name, ...(model.inheritedBy ?? [])]) {
    const table = ownRows(draft.catalog.model(name));
    if (!names.every((column) => columnNames(table).includes(column))) continue;
    const [shown, keyOf] = [picker(columnNames(table), names), picker(columnNames(table), key)];
    const ownKey = table.key.length > 0 ? table.key : key;
    const [taken, left] = [new Set<unknown>(), new Set<unknown>()];
    for await (const batch of draft.read.matching(table, key, keys)) {
      const found: Located['rows'] = [];
      for (const row of batch) {
        const checksum = checksumOf(shown(row));
        const place = waiting.get(checksum)?.shift();
        if (place === undefined && located.has(checksum)) refuse(`looks just like one of "${name}".`);
        (place === undefined ? left : taken).add(idOf(keyOf(row)));
        if (place === undefined) continue;
        located.add(checksum);
        found.push([row, place]);
      }
      if (found.length > 0) yield { model: table, key: ownKey, rows: found };
    }
    if (table.key.length === 0 && [...left].some((id) => taken.has(id)))
      refuse(`is in "${name}", which has no key, and shares its ${key.join(', ')} with another row there.`);
  }
  if ([...waiting.values()].some((places) => places.length > 0))
    refuse('is in a table that inherits from it, which this account cannot read.');
}

/** Passes on rows that will be known by their key, and refuses where inheritance lets two of them have the same one. */
export async function* withDistinctKeys(
  draft: DraftBase,
  model: Model,
  batches: AsyncIterable<Row[]> | Row[][],
): AsyncGenerator<Row[]> {
  const seen = new RowSet();
  for await (const rows of batches) {
    const twin = model.inheritedBy && rows.find((row) => !seen.add(model, draft.identity(model, row)));
    if (twin) {
      const key = describeKey(model, model.key, draft.identity(model, twin));
      throw new RowsmithError(
        'CONFLICT',
        `Several rows have ${key}, in "${model.name}" and the tables that inherit from it. Name the one that you mean by a condition on its other columns, or in its own table.`,
      );
    }
    yield rows;
  }
}
