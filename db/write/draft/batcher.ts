import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { BATCH_BYTES, sizeOf } from '../../engine/contract/paced-rows';
import type { Model } from '../../model/types/types';
import { columnNames, differsAt, pieces, type Batch, type Row } from '../batch/batch';
import { isOwnRows } from '../batch/own-rows';
import { Ranks } from '../batch/ranks';
import type { Behaviour, PendingRows } from './behaviour';
import type { InsertOptions, UpdateOptions } from './boundary';
import { followKeyChanges } from './cascade';
import { fillDefaultKeys } from './default-keys';
import type { Draft } from './draft';
import { locate } from './inheritance';
import { takeNotes } from './undoing/notes';

const BATCH_ROWS = 2000;

export interface DeleteOptions extends Pick<UpdateOptions, 'cause' | 'key'> {
  /** Skips the check for rows that are being deleted already, which identical rows without a key would fail. */
  alreadyFiltered?: boolean;
}

/** The children that follow a key are written at the `rank` of their parent. */
export type RankedOptions = UpdateOptions & { rank?: number };

const split = (rows: Batch['rows']) => pieces(rows, BATCH_ROWS, BATCH_BYTES, (row) => sizeOf(row[0]) + sizeOf(row[1]));

/** What the batches of a model's existing rows have in common. */
function headOf(model: Model, { cause = 'named', key = model.key }: UpdateOptions) {
  return { model: model.name, cause, key, beforeColumns: columnNames(model), only: isOwnRows(model) || undefined };
}

/** Turns what a draft is told of rows into batches: filled in by the behaviours, of a bounded size, and ranked. */
export class Batcher {
  private readonly ranks: Ranks;

  constructor(
    private readonly draft: Draft,
    private readonly behaviours: Behaviour[],
  ) {
    this.ranks = new Ranks(draft.catalog);
  }

  async insert(model: Model, columns: string[], cells: Cell[][], { key = model.key, last }: InsertOptions) {
    const given = cells.map((row): Batch['rows'][number] => [[], row]);
    const pending = await this.prepare({ model, operation: 'insert', afterColumns: columns, rows: given });
    const missing = model.columns.find((column) => {
      const filled =
        column.nullable || column.default !== null || column.autoIncrement || column.generated !== undefined;
      return !filled && !pending.afterColumns.includes(column.name);
    });
    if (missing && cells.length > 0 && model.triggers.length === 0) {
      const message = `A new row of "${model.name}" needs a value for "${missing.name}", which has no default.`;
      throw new RowsmithError('INVALID_VALUE', message);
    }
    if (this.draft.applying) await fillDefaultKeys(this.draft, pending, key);
    const head = { ...headOf(model, { key }), beforeColumns: [], only: model.inheritedBy && true };
    for (const rows of split(pending.rows))
      this.draft.add({ ...pending, ...head, rank: this.ranks.insert(model, last), rows });
  }

  async update(model: Model, columns: string[], changes: [Row, Cell[]][], options: RankedOptions): Promise<void> {
    const { cause, key, beforeColumns } = headOf(model, options);
    const positions = columns.map((name) => beforeColumns.indexOf(name));
    const changed = changes.filter((change) => differsAt(change[0], positions, change[1]));
    if (cause === 'named') this.draft.leaveAlone('unchanged', changes.length - changed.length);
    if (changed.length === 0) return;
    if (key.length === 0) this.draft.writable(model.name);

    const given: PendingRows = { model, operation: 'update', afterColumns: columns, rows: changed };
    const pending = options.quiet ? given : await this.prepare(given);
    if (!model.inheritedBy) return this.addUpdates(pending, options);
    const olds = pending.rows.map(([before]) => before);
    for await (const found of locate(this.draft, model, key, olds)) {
      const rows = found.rows.map(([row, place]): [Row, Cell[]] => [row, pending.rows[place]?.[1] ?? []]);
      await this.addUpdates({ ...pending, model: found.model, rows }, { ...options, key: found.key });
    }
  }

  async delete(model: Model, rows: Row[], options: DeleteOptions): Promise<void> {
    const head = headOf(model, options);
    if (model.inheritedBy) {
      for await (const found of locate(this.draft, model, head.key, rows)) {
        const own = found.rows.map(([row]) => row);
        await this.delete(found.model, own, { ...options, key: found.key });
      }
      return;
    }
    const fresh = options.alreadyFiltered ? rows : rows.filter((row) => !this.draft.isDeleted(model, row));
    for (const piece of split(fresh.map((row) => [row, []])))
      this.draft.add({ ...head, operation: 'delete', rank: this.ranks.delete(model), afterColumns: [], rows: piece });
  }

  private async addUpdates({ model, afterColumns, rows: all }: PendingRows, options: RankedOptions): Promise<void> {
    const head = { ...headOf(model, options), afterColumns, quiet: options.quiet, trashes: options.trashes };
    for (const rows of split(all)) {
      const batch: Batch = { ...head, operation: 'update', rank: options.rank ?? this.ranks.update(), rows };
      // The notes for an undo are taken while the batch is still in memory.
      if (this.draft.journalled) batch.notes = await takeNotes(this.draft, batch);
      this.draft.add(batch, options.uncounted);
      await followKeyChanges(this.draft, batch);
    }
  }

  private async prepare(pending: PendingRows): Promise<PendingRows> {
    for (const behaviour of pending.rows.length > 0 ? this.behaviours : [])
      await behaviour.prepare?.(this.draft, pending);
    return pending;
  }
}
