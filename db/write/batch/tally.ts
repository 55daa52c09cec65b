import { sizeOf } from '../../engine/contract/paced-rows';
import type { Model } from '../../model/types/types';
import { picker, type Batch, type Row } from './batch';
import type { Spool } from './spool';
import type { Counts, TableCounts } from './types';

const SAMPLE_ROWS = 50;
const SAMPLE_BYTES = 2 ** 21;

/** The first rows of one model, operation and cause, and how many there are in all. */
export interface Sample extends Pick<Batch, 'model' | 'cause'> {
  batches: (() => Batch)[];
  shown: number;
  bytes: number;
  total: number;
}

/** What a change adds up to. */
export class Tally {
  unchanged = 0;
  skipped = 0;
  /** Roughly what the journal will take. */
  bytes = 0;
  readonly samples = new Map<string, Sample>();
  private readonly tables = new Map<string, TableCounts>();

  constructor(private readonly spool: Spool) {}

  /** `fresh` is how many of its rows have not been counted before. */
  add(batch: Batch, fresh: number): void {
    const { model, operation, rows } = batch;
    const table = this.tableOf(model);
    table[operation === 'insert' ? 'inserted' : operation === 'delete' || batch.trashes ? 'deleted' : 'updated'] +=
      fresh;

    const journalled =
      operation === 'update' ? picker(batch.beforeColumns, [...batch.key, ...batch.afterColumns]) : (row: Row) => row;
    for (const row of rows) this.bytes += sizeOf(journalled(row[0])) + sizeOf(row[1]) + 24;
    this.sample(batch);
  }

  /** The counts so far, which can be added to for rows that a plan expects but cannot work out. */
  tableOf(model: string): TableCounts {
    const table = this.tables.get(model) ?? { table: model, inserted: 0, updated: 0, deleted: 0 };
    this.tables.set(model, table);
    return table;
  }

  /** Lets the samples show a batch that has been altered since it was added. */
  revise({ model, rank, rows }: Batch): void {
    for (const { batches } of [...this.samples.values()].filter((sample) => sample.model === model)) {
      for (const [at, read] of batches.entries()) {
        const shown = read();
        if (shown.rank === rank)
          batches[at] = this.spool.putBatch({ ...shown, rows: rows.slice(0, shown.rows.length) });
      }
    }
  }

  counts(model: Model | undefined): { counts: Counts; tables: TableCounts[] } {
    const tables = [...this.tables.values()].map((table) => ({ ...table }));
    const named = tables.filter(({ table }) => !model || table === model.name || model.inheritedBy?.includes(table));
    const total = (field: keyof Omit<TableCounts, 'table'>) => named.reduce((sum, table) => sum + table[field], 0);
    const { unchanged, skipped } = this;
    return {
      counts: { inserted: total('inserted'), updated: total('updated'), deleted: total('deleted'), unchanged, skipped },
      tables,
    };
  }

  private sample(batch: Batch): void {
    const id = JSON.stringify([batch.model, batch.operation, batch.cause]);
    const sample = this.samples.get(id) ?? {
      model: batch.model,
      cause: batch.cause,
      batches: [],
      shown: 0,
      bytes: 0,
      total: 0,
    };
    this.samples.set(id, sample);
    sample.total += batch.rows.length;
    if (sample.shown >= SAMPLE_ROWS || sample.bytes >= SAMPLE_BYTES) return;
    const rows = batch.rows.slice(0, SAMPLE_ROWS - sample.shown);
    sample.batches.push(this.spool.putBatch({ ...batch, rows, notes: undefined, restores: undefined }));
    sample.shown += rows.length;
    sample.bytes += sizeOf(rows.flat(2));
  }
}
