import { setImmediate as nextTurn } from 'node:timers/promises';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import type { Batch, RecordedBatch } from '../batch/batch';
import { constraintsTo, hasSeparateRows } from '../batch/graph';
import { behaviours } from '../behaviours';
import type { Draft } from '../draft/draft';
import { BatchWriter, type Prepared } from './batch-writer';
import { readBack, type Written } from './read-back';

/** Whether nothing has to look at a model's inserts and updates again once they have been counted. */
export const standsAlone = (draft: Draft, model: Model) =>
  !behaviours.some((behaviour) => behaviour.watches?.(draft, model));

/** Whether a row of the model can be written, and taken back, with no bearing on what is read of the rest. */
function goesUnnoticed(model: Model): boolean {
  const { name, partitionOf, transactional, relations, indexes } = model;
  const plain = model.columns.filter(({ generated }) => generated === undefined).map((column) => column.name);
  return (
    hasSeparateRows(model) &&
    transactional &&
    !relations.some(({ hops }) => hops[0].model === name || hops[0].model === partitionOf) &&
    indexes.every(
      ({ unique, partial, columns }) => !unique || (!partial && columns.every((one) => plain.includes(one))),
    )
  );
}

/**
 * Writes the batches of one model while its planner is still working out the later ones, so that the database and the
 * planner work at once and no batch has to wait on disk. It takes only those that later reads cannot tell from
 * unwritten ones. The planner must name each row once, and must itself refuse two rows with the same unique value.
 */
export class WriteAhead {
  private readonly batches: BatchWriter;
  private readonly separate: boolean;
  /** Columns whose old value a later row could want, or another table could point at. */
  private readonly claimed: Set<string>;
  private readonly counter: Model['columns'][number] | undefined;
  private taken: Prepared[] = [];
  private sent: Promise<Written[]> = Promise.resolve([]);
  private gaveNumbers = false;

  /** `approved` is true if a plan of the same rows has passed, so that a rollback is unlikely. */
  constructor(
    private readonly draft: Draft,
    private readonly model: Model,
    private readonly options: { approved: boolean; keep: (recorded: RecordedBatch) => void },
  ) {
    this.batches = new BatchWriter(draft, { final: true, foreseen: ['insert', 'update'] });
    this.separate = goesUnnoticed(model);
    this.counter = model.columns.find(({ autoIncrement }) => autoIncrement);
    this.claimed = new Set([
      ...model.key,
      ...model.indexes.flatMap(({ unique, columns }) => (unique ? columns : [])),
      ...constraintsTo(draft.catalog, model).flatMap(({ references }) => references),
    ]);
  }

  /** False for a batch that has to wait for the end of the stage. `mayNameNumbers` if a later row could give its own id. */
  take(batch: Batch, mayNameNumbers: boolean): boolean {
    if (!this.separate || !this.isHarmless(batch, mayNameNumbers)) return false;
    this.taken.push(this.batches.prepare(batch));
    return true;
  }

  /** Starts to write what has been taken, and meanwhile journals what was sent before. */
  async send(): Promise<void> {
    const { draft, batches } = this;
    const records = [];
    for (const written of await this.sent) records.push(await readBack(draft, written));
    const taken = this.taken.splice(0);
    this.sent = draft.session.lend(async (run) => {
      const written = [];
      for (const prepared of taken) written.push(await batches.write(prepared, run));
      return written;
    });
    // A turn later the first statement is on its way.
    if (taken.length > 0) await nextTurn();
    for (const record of records) this.options.keep(record());
  }

  async finish(): Promise<void> {
    await this.send();
    await this.send();
    const { session, writes } = this.draft;
    if (this.counter && this.gaveNumbers)
      await writes.afterExplicitKeys?.(session, tableName(this.model), this.counter);
  }

  private isHarmless({ operation, columns }: Batch, mayNameNumbers: boolean): boolean {
    if (operation === 'update') return !columns.some((name) => this.claimed.has(name));
    if (!this.counter) return true;
    // A rollback does not put a counter back.
    if (!this.options.approved) return false;
    const named = columns.includes(this.counter.name);
    this.gaveNumbers ||= named;
    return named || !mayNameNumbers;
  }
}
