import { EMPTY, identifier, join, raw, sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { BATCH_BYTES, sizeOf } from '../../engine/contract/paced-rows';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { bindCell, matchingSql } from '../../read/query/matching';
import { columnTerm, sourceOf, tableSql, type Source } from '../../read/query/scope';
import { afterPicker, columnNames, idOf, picker, type Batch, type Row, type RowId } from '../batch/batch';
import { knownDefault } from './constraints/row-values';
import type { Draft } from './draft';

/** The changed rows go into a statement as its values, and SQLite takes no more parts than 500 in one. */
const MAX_ROWS = 400;
const MAX_CELLS = 10_000;

interface Table {
  /** The keys of real rows that are gone or replaced, by the columns that find them. */
  hidden: Map<string, { key: string[]; tuples: Cell[][] }>;
  /** The rows as they would be. One that has no key yet is under a symbol. */
  rows: Map<RowId | symbol, Row>;
  count: number;
  bytes: number;
}

/** For a plan: the tables as they would be after its stages, so that what follows can be worked out without writing. */
export class Overlay {
  private readonly tables = new Map<string, Table>();

  /** False once too many of the model's rows have changed to tell. */
  knows({ name, columns }: Model): boolean {
    const { count = 0, bytes = 0 } = this.tables.get(name) ?? {};
    return count <= Math.min(MAX_ROWS, MAX_CELLS / columns.length) && bytes <= 2 * BATCH_BYTES;
  }

  async add(draft: Draft): Promise<void> {
    if (!draft.catalog.models.some(({ caches }) => caches.length > 0)) return;
    for (const frame of draft.stage.ordered()) {
      const model = draft.catalog.model(frame.model);
      const table: Table = this.tables.get(model.name) ?? { hidden: new Map(), rows: new Map(), count: 0, bytes: 0 };
      this.tables.set(model.name, table);
      table.count += frame.count;
      if (this.knows(model)) await this.addBatch(draft, model, table, frame.read());
    }
  }

  /** `rows`, which are real, as they would be, and the new rows that `belongs` picks. */
  over(model: Model, rows: Row[], belongs: (row: Row) => boolean): Row[] {
    const table = this.tables.get(model.name);
    if (!table) return rows;
    const hidden = new Set(table.hidden.get(model.key.join('\0'))?.tuples.map(idOf));
    const keyOf = picker(columnNames(model), model.key);
    return [...rows.filter((row) => !hidden.has(idOf(keyOf(row)))), ...[...table.rows.values()].filter(belongs)];
  }

  /** A FROM item for the table as it would be. */
  tableSql(source: Source, draft: Draft): Sql {
    const { model } = source;
    const table = this.tables.get(model.name);
    if (!table) return tableSql(source);
    const { dialect } = draft;
    const kept = [...table.hidden.values()].map(({ key, tuples }) => {
      const terms = key.map((name) => columnTerm(sourceOf(model), name, false));
      return sql`(${matchingSql(terms, tuples, dialect)}) IS NOT TRUE`;
    });
    const plain = model.columns.filter(({ generated }) => !generated);
    const names = join(plain.map(({ name }) => identifier(name)));
    const pick = picker(
      columnNames(model),
      plain.map(({ name }) => name),
    );
    const added = [...table.rows.values()].map((row) => {
      return sql` UNION ALL SELECT ${join(pick(row).map((cell, index) => bindCell(cell, plain[index] ?? { kind: 'other', type: '' }, dialect)))}`;
    });
    const computed = model.columns.flatMap(({ name, generated }) =>
      generated ? [sql`, ${raw(generated)} AS ${identifier(name)}`] : [],
    );
    const real = sql`SELECT ${names} FROM ${tableName(model)}${kept.length > 0 ? sql` WHERE ${join(kept, ' AND ')}` : EMPTY}`;
    return sql`(SELECT ${names}${join(computed, '')} FROM (${real}${join(added, '')}) AS ${identifier(model.table)}) AS ${identifier(source.alias)}`;
  }

  private async addBatch(draft: Draft, model: Model, table: Table, batch: Batch): Promise<void> {
    const all = columnNames(model);
    const [oldKey, keyOf] = [picker(batch.known, batch.key), picker(all, model.key)];
    const keys = batch.operation === 'insert' ? [] : batch.rows.map(([before]) => oldKey(before));
    // An undo knows only the columns that it writes.
    const partial = batch.operation === 'update' && batch.known.length < all.length;
    const real = partial ? await draft.read.byKey(model, batch.key, keys) : null;
    const defaults = batch.operation === 'insert' ? await defaultRow(draft, model, batch.columns) : [];
    const [written, whole] = [afterPicker({ ...batch, known: all }, all), picker(batch.known, all)];

    const results = batch.rows.map(([before, after], index) => {
      const id = idOf(keys[index] ?? []);
      const base =
        batch.operation === 'insert' ? defaults : (table.rows.get(id) ?? real?.get(id)?.[0] ?? whole(before));
      return written([base, after]);
    });
    if (keys.length > 0) {
      const hidden = table.hidden.get(batch.key.join('\0')) ?? { key: batch.key, tuples: [] };
      table.hidden.set(batch.key.join('\0'), { ...hidden, tuples: [...hidden.tuples, ...keys] });
      for (const key of keys) table.rows.delete(idOf(key));
    }
    for (const row of batch.operation === 'delete' ? [] : results) {
      const key = keyOf(row);
      table.bytes += sizeOf(row);
      table.rows.set(key.length === 0 || key.includes(null) ? Symbol() : idOf(key), row);
    }
  }
}

/** What a new row holds in the columns that it is not given. NULL where that cannot be told without writing. */
async function defaultRow(draft: Draft, model: Model, given: string[]): Promise<Row> {
  const row: Row = [];
  for (const column of model.columns)
    row.push(given.includes(column.name) ? null : ((await knownDefault(draft, model, column)) ?? null));
  return row;
}
