import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { tableName } from '../../model/types/lookup';
import { checkApplicable } from '../batch/applicable';
import { picker, type Batch, type RecordedBatch } from '../batch/batch';
import { hasSeparateRows, mayHaveTriggers } from '../batch/graph';
import { reachOf } from '../batch/own-rows';
import { Stage, type StagedBatch } from '../batch/stage';
import { Handovers } from '../draft/constraints/handovers';
import type { Draft } from '../draft/draft';
import { BatchWriter, type Prepared } from './batch-writer';
import { blankableColumns, orderInserts } from './insert-order';
import { putBack } from './put-back';
import { readBack } from './read-back';

type Keep = (recorded: RecordedBatch) => void;

/** Whether no batch can alter the rows of another, or needs them, so that each is final once it is written. */
function areIndependent({ catalog, stage }: Draft, stagedBatches: StagedBatch[]): boolean {
  const model = catalog.find(stagedBatches[0]?.model ?? '');
  if (!model || stage.repeats || !hasSeparateRows(model)) return false;
  return stagedBatches.every(
    (staged) => staged.model === model.name && staged.operation !== 'delete' && !staged.irregular && !staged.large,
  );
}

/** Writes the draft's stage, in an order that every constraint allows, and tells `keep` what the database made of each batch. */
export async function writeStage(draft: Draft, keep?: Keep): Promise<void> {
  const stagedBatches = draft.stage.ordered();
  const handovers = await Handovers.of(draft, stagedBatches);
  checkApplicable(draft);
  const independent = keep !== undefined && handovers.isEmpty && areIndependent(draft, stagedBatches);
  const writer = new StageWriter(draft, stagedBatches, handovers, new BatchWriter(draft, independent));
  await (independent ? writer.writePipelined(keep) : writer.writeInOrder(keep));
}

class StageWriter {
  /** The stage as it was written: inserts have their keys. */
  private readonly written: StagedBatch[] = [];
  private readonly total: number;
  private done = 0;

  constructor(
    private readonly draft: Draft,
    private readonly stagedBatches: StagedBatch[],
    private readonly handovers: Handovers,
    private readonly batches: BatchWriter,
  ) {
    this.total = stagedBatches.reduce((sum, { count }) => sum + count, 0);
  }

  async writeInOrder(keep: Keep | undefined): Promise<void> {
    const { draft } = this;
    await this.writeSpareValues();
    for (const operation of new Set(this.stagedBatches.map((staged) => staged.operation))) {
      const stagedBatches = this.stagedBatches.filter((staged) => staged.operation === operation);
      if (operation === 'update') await this.updateAll(stagedBatches);
      else await (operation === 'insert' ? this.insertAll(stagedBatches) : this.deleteAll(stagedBatches));
    }
    for (const staged of draft.undoing ? this.written : []) {
      const needsMore = staged.irregular || mayHaveTriggers(draft.catalog.model(staged.model));
      if (needsMore && staged.operation !== 'delete') await putBack(draft, this.batches, staged.read());
    }
    // In a function of its own, so that one batch has been let go of before the next is read.
    const record = async (staged: StagedBatch) => keep?.((await readBack(draft, { batch: staged.read() }))());
    let done = 0;
    for (const staged of keep ? this.written : []) {
      await record(staged);
      draft.progress('Saving what is needed to undo', (done += staged.count), this.total);
    }
  }

  /** While the database writes one batch, the one before is checked and journalled, and the next is made ready. */
  async writePipelined(keep: Keep): Promise<void> {
    const { batches, stagedBatches } = this;
    const ready: Prepared[] = [];
    batches.meanwhile(() => ready.push(batches.prepare((stagedBatches[0] as StagedBatch).read())));
    for (const [index, staged] of stagedBatches.entries()) {
      // The batch before may have needed no statement.
      if (ready.length === 0) batches.catchUp();
      const [current, following] = [ready.shift() as Prepared, stagedBatches[index + 1]];
      if (following) batches.meanwhile(() => ready.push(batches.prepare(following.read())));
      const record = await readBack(this.draft, await batches.write(current));
      batches.meanwhile(() => keep(record()));
      if (staged.operation === 'insert') await this.moveCounter(staged, following);
      this.advance(staged);
    }
    batches.catchUp();
  }

  private advance({ model, count }: StagedBatch): void {
    this.draft.progress(`Writing ${model}`, (this.done += count), this.total);
  }

  /** Frees the unique values that are wanted before their rows' turn has come. */
  private async writeSpareValues(): Promise<void> {
    const { draft, handovers, batches } = this;
    if (handovers.defers && draft.writes.deferConstraints) await draft.session.run(draft.writes.deferConstraints);
    for (const { read, spare } of handovers.spares)
      await (spare.unchecked ? batches.unchecked(() => batches.run(read())) : batches.run(read()));
    // The children of a key that steps aside move twice.
    for (const staged of handovers.spares.length > 0 ? this.stagedBatches : [])
      if (staged.cause === 'key-cascade') draft.audit.expect(draft.catalog.model(staged.model), staged.read());
  }

  private async updateAll(stagedBatches: StagedBatch[]): Promise<void> {
    for (const batch of this.handovers.updates()) await this.batches.run(batch);
    for (const staged of stagedBatches) {
      await this.batches.run(this.handovers.rest(staged));
      this.written.push(staged);
      this.advance(staged);
    }
  }

  private async deleteAll(stagedBatches: StagedBatch[]): Promise<void> {
    await this.untie(stagedBatches);
    const short: StagedBatch[] = [];
    for (const staged of stagedBatches) {
      const { matched = 0 } = await this.batches.run(this.handovers.rest(staged));
      if (matched < staged.count) short.push(staged);
      this.written.push(staged);
      this.advance(staged);
    }
    for (const staged of short) await this.checkGone(staged);
  }

  /** For a delete that found fewer rows than it names. That is right only if something else has deleted them first. */
  private async checkGone(staged: StagedBatch): Promise<void> {
    const { draft } = this;
    const model = reachOf(draft.catalog.model(staged.model), staged);
    const keys = this.handovers.rest(staged).rows.map(([before]) => picker(staged.beforeColumns, staged.key)(before));
    const staying = await draft.read.count(model, staged.key, keys);
    const cascades = model.foreignKeys.some(({ onDelete }) => onDelete === 'CASCADE');
    if (staying === 0 && (cascades || model.key.length === 0 || draft.audit.warnedOf.has('triggers'))) return;
    if (staying > 0 && mayHaveTriggers(model) && !draft.undoing)
      draft.forgoUndo(`A trigger kept ${staying} of the rows of "${model.name}" from being deleted.`);
    else {
      const reason = staying > 0 ? 'A trigger or a policy has kept them.' : 'Their key does not find them.';
      throw new RowsmithError('CONFLICT', `Some rows of "${model.name}" were not deleted. ${reason}`);
    }
  }

  /** Clears the keys by which a doomed row points at one that is deleted before it, or with it. */
  private async untie(stagedBatches: StagedBatch[]): Promise<void> {
    const { catalog, stage } = this.draft;
    const earlier = new Set<string>();
    for (const staged of stagedBatches) {
      earlier.add(staged.model);
      const model = catalog.model(staged.model);
      for (const key of model.foreignKeys.filter((foreign) => earlier.has(foreign.model))) {
        const [parent, tupleOf] = [catalog.model(key.model), picker(staged.beforeColumns, key.columns)];
        const byKey = parent.key.join('\0') === key.references.join('\0');
        const isTied = (tuple: Cell[]) => !tuple.includes(null) && (!byKey || stage.deleted.has(parent, tuple));
        const batch = this.handovers.rest(staged);
        const tied = batch.rows.filter(([before]) => isTied(tupleOf(before)));
        // Without a key of their own, rows are found by the very columns that would be cleared.
        const blankable = tied.length > 0 ? await blankableColumns(this.draft, model, key) : [];
        const columns = blankable.filter((name) => !staged.key.includes(name));
        const rows = tied.map(([before]): Batch['rows'][number] => [before, columns.map(() => null)]);
        if (columns.length > 0)
          await this.batches.run({ ...batch, operation: 'update', afterColumns: columns, rows, quiet: true });
      }
    }
  }

  private async insertAll(stagedBatches: StagedBatch[]): Promise<void> {
    const { catalog, stage } = this.draft;
    const [patches, keyed, held] = [new Stage(stage.spool), new Stage(stage.spool), new Stage(stage.spool)];
    const heldRows = () => held.batches.reduce((sum, { count }) => sum + count, 0);
    /** Gives the batch as it was written. */
    const insertReady = async (staged: StagedBatch, later: Set<string>) => {
      const batch = staged.read();
      const order = await orderInserts(this.draft, catalog.model(batch.model), batch, later);
      if (order.patch.rows.length > 0) patches.add(order.patch);
      if (order.held.length > 0) held.add({ ...batch, rows: order.held });
      const { batch: inserted } = await this.batches.run({ ...batch, rows: order.ready });
      if (inserted.afterColumns.length === staged.afterColumns.length) return staged;
      keyed.add(inserted);
      return keyed.batches.at(-1) as StagedBatch;
    };

    for (const [index, staged] of stagedBatches.entries()) {
      const later = new Set([...held.batches, ...stagedBatches.slice(index)].map(({ model }) => model));
      this.written.push(await insertReady(staged, later));
      this.advance(staged);

      const endsModel = stagedBatches[index + 1]?.model !== staged.model;
      for (let before = Infinity; endsModel && heldRows() > 0 && heldRows() < before;) {
        before = heldRows();
        for (const waiting of held.batches.splice(0)) await insertReady(waiting, later);
      }
      await this.moveCounter(staged, stagedBatches[index + 1]);
    }
    // What still waits is a ring.
    const values = held.batches.reduce((sum, { count, afterColumns }) => sum + count * afterColumns.length, 0);
    if (values > 0)
      await this.batches.insertRing(
        held.batches.map(({ read }) => read),
        values,
      );
    for (const staged of held.batches) await this.moveCounter(staged, undefined);
    for (const patch of patches.batches) await this.batches.run(patch.read());
  }

  /** After a model's last insert with an explicit id, moves its sequence past that. */
  private async moveCounter(staged: StagedBatch, next: StagedBatch | undefined): Promise<void> {
    const { catalog, session, writes } = this.draft;
    const model = catalog.model(staged.model);
    const counter = model.columns.find(
      ({ name, autoIncrement }) => autoIncrement && staged.afterColumns.includes(name),
    );
    if (counter && (next?.model !== staged.model || !next.afterColumns.includes(counter.name)))
      await writes.afterExplicitKeys?.(session, tableName(model), counter);
  }
}
