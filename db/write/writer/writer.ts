import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { tableName } from '../../model/types/lookup';
import { checkApplicable } from '../batch/applicable';
import { picker, type Batch, type RecordedBatch } from '../batch/batch';
import { hasSeparateRows, mayHaveTriggers } from '../batch/graph';
import { reachOf } from '../batch/own-rows';
import { Stage, type Frame } from '../batch/stage';
import { Handovers } from '../draft/constraints/handovers';
import type { Draft } from '../draft/draft';
import { BatchWriter, type Prepared, type WriterOptions } from './batch-writer';
import { blankableColumns, orderInserts } from './insert-order';
import { putBack } from './put-back';
import { readBack } from './read-back';

type Keep = (recorded: RecordedBatch) => void;

/** Whether no batch can alter the rows of another, or needs them, so that each is final once it is written. */
function standApart({ catalog, stage }: Draft, frames: Frame[]): boolean {
  const model = catalog.find(frames[0]?.model ?? '');
  if (!model || stage.repeats || !hasSeparateRows(model)) return false;
  return frames.every(
    (frame) => frame.model === model.name && frame.operation !== 'delete' && !frame.irregular && !frame.large,
  );
}

/** Writes the draft's stage, in an order that every constraint allows, and tells `keep` what the database made of each batch. */
export async function writeStage(draft: Draft, options: Omit<WriterOptions, 'final'>, keep?: Keep): Promise<void> {
  const frames = draft.stage.ordered();
  const handovers = await Handovers.of(draft, frames);
  checkApplicable(draft);
  const apart = keep !== undefined && handovers.isEmpty && standApart(draft, frames);
  const writer = new StageWriter(draft, frames, handovers, new BatchWriter(draft, { ...options, final: apart }));
  await (apart ? writer.writeApart(keep) : writer.writeInOrder(keep));
}

class StageWriter {
  /** The stage as it was written: inserts have their keys. */
  private readonly written: Frame[] = [];
  private readonly total: number;
  private done = 0;

  constructor(
    private readonly draft: Draft,
    private readonly frames: Frame[],
    private readonly handovers: Handovers,
    private readonly batches: BatchWriter,
  ) {
    this.total = frames.reduce((sum, { count }) => sum + count, 0);
  }

  async writeInOrder(keep: Keep | undefined): Promise<void> {
    const { draft } = this;
    await this.stepAside();
    for (const operation of new Set(this.frames.map((frame) => frame.operation))) {
      const frames = this.frames.filter((frame) => frame.operation === operation);
      if (operation === 'update') await this.updateAll(frames);
      else await (operation === 'insert' ? this.insertAll(frames) : this.deleteAll(frames));
    }
    for (const frame of draft.undoing ? this.written : []) {
      const needsMore = frame.irregular || mayHaveTriggers(draft.catalog.model(frame.model));
      if (needsMore && frame.operation !== 'delete') await putBack(draft, this.batches, frame.read());
    }
    // In a function of its own, so that one batch has been let go of before the next is read.
    const record = async (frame: Frame) => keep?.((await readBack(draft, { batch: frame.read() }))());
    let done = 0;
    for (const frame of keep ? this.written : []) {
      await record(frame);
      draft.progress('Saving what is needed to undo', (done += frame.count), this.total);
    }
  }

  /** While the database writes one batch, the one before is checked and journalled, and the next is made ready. */
  async writeApart(keep: Keep): Promise<void> {
    const { batches, frames } = this;
    const ready: Prepared[] = [];
    batches.meanwhile(() => ready.push(batches.prepare((frames[0] as Frame).read())));
    for (const [index, frame] of frames.entries()) {
      // The batch before may have needed no statement.
      if (ready.length === 0) batches.catchUp();
      const [current, following] = [ready.shift() as Prepared, frames[index + 1]];
      if (following) batches.meanwhile(() => ready.push(batches.prepare(following.read())));
      const record = await readBack(this.draft, await batches.write(current));
      batches.meanwhile(() => keep(record()));
      if (frame.operation === 'insert') await this.moveCounter(frame, following);
      this.advance(frame);
    }
    batches.catchUp();
  }

  private advance({ model, count }: Frame): void {
    this.draft.progress(`Writing ${model}`, (this.done += count), this.total);
  }

  /** Frees the unique values that are wanted before their rows' turn has come. */
  private async stepAside(): Promise<void> {
    const { draft, handovers, batches } = this;
    if (handovers.defers && draft.writes.deferConstraints) await draft.session.run(draft.writes.deferConstraints);
    for (const { read, spare } of handovers.spares)
      await (spare.unchecked ? batches.unchecked(() => batches.run(read())) : batches.run(read()));
    // The children of a key that steps aside move twice.
    for (const frame of handovers.spares.length > 0 ? this.frames : [])
      if (frame.cause === 'key-cascade') draft.audit.expect(draft.catalog.model(frame.model), frame.read());
  }

  private async updateAll(frames: Frame[]): Promise<void> {
    for (const batch of this.handovers.updates()) await this.batches.run(batch);
    for (const frame of frames) {
      await this.batches.run(this.handovers.rest(frame));
      this.written.push(frame);
      this.advance(frame);
    }
  }

  private async deleteAll(frames: Frame[]): Promise<void> {
    await this.untie(frames);
    const short: Frame[] = [];
    for (const frame of frames) {
      const { matched = 0 } = await this.batches.run(this.handovers.rest(frame));
      if (matched < frame.count) short.push(frame);
      this.written.push(frame);
      this.advance(frame);
    }
    for (const frame of short) await this.checkGone(frame);
  }

  /** For a delete that found fewer rows than it names. That is right only if something else has deleted them first. */
  private async checkGone(frame: Frame): Promise<void> {
    const { draft } = this;
    const model = reachOf(draft.catalog.model(frame.model), frame);
    const keys = this.handovers.rest(frame).rows.map(([before]) => picker(frame.known, frame.key)(before));
    const staying = await draft.read.count(model, frame.key, keys);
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
  private async untie(frames: Frame[]): Promise<void> {
    const { catalog, stage } = this.draft;
    const earlier = new Set<string>();
    for (const frame of frames) {
      earlier.add(frame.model);
      const model = catalog.model(frame.model);
      for (const key of model.foreignKeys.filter((foreign) => earlier.has(foreign.model))) {
        const [parent, tupleOf] = [catalog.model(key.model), picker(frame.known, key.columns)];
        const byKey = parent.key.join('\0') === key.references.join('\0');
        const isTied = (tuple: Cell[]) => !tuple.includes(null) && (!byKey || stage.deleted.has(parent, tuple));
        const batch = this.handovers.rest(frame);
        const tied = batch.rows.filter(([before]) => isTied(tupleOf(before)));
        // Without a key of their own, rows are found by the very columns that would be cleared.
        const blankable = tied.length > 0 ? await blankableColumns(this.draft, model, key) : [];
        const columns = blankable.filter((name) => !frame.key.includes(name));
        const rows = tied.map(([before]): Batch['rows'][number] => [before, columns.map(() => null)]);
        if (columns.length > 0) await this.batches.run({ ...batch, operation: 'update', columns, rows, quiet: true });
      }
    }
  }

  private async insertAll(frames: Frame[]): Promise<void> {
    const { catalog, stage } = this.draft;
    const [patches, keyed, held] = [new Stage(stage.spool), new Stage(stage.spool), new Stage(stage.spool)];
    const heldRows = () => held.frames.reduce((sum, { count }) => sum + count, 0);
    /** Gives the frame as it was written. */
    const insertReady = async (frame: Frame, later: Set<string>) => {
      const batch = frame.read();
      const order = await orderInserts(this.draft, catalog.model(batch.model), batch, later);
      if (order.patch.rows.length > 0) patches.add(order.patch);
      if (order.held.length > 0) held.add({ ...batch, rows: order.held });
      const { batch: inserted } = await this.batches.run({ ...batch, rows: order.ready });
      if (inserted.columns.length === frame.columns.length) return frame;
      keyed.add(inserted);
      return keyed.frames.at(-1) as Frame;
    };

    for (const [index, frame] of frames.entries()) {
      const later = new Set([...held.frames, ...frames.slice(index)].map(({ model }) => model));
      this.written.push(await insertReady(frame, later));
      this.advance(frame);

      const endsModel = frames[index + 1]?.model !== frame.model;
      for (let before = Infinity; endsModel && heldRows() > 0 && heldRows() < before;) {
        before = heldRows();
        for (const waiting of held.frames.splice(0)) await insertReady(waiting, later);
      }
      await this.moveCounter(frame, frames[index + 1]);
    }
    // What still waits is a ring.
    const values = held.frames.reduce((sum, { count, columns }) => sum + count * columns.length, 0);
    if (values > 0)
      await this.batches.insertRing(
        held.frames.map(({ read }) => read),
        values,
      );
    for (const frame of held.frames) await this.moveCounter(frame, undefined);
    for (const patch of patches.frames) await this.batches.run(patch.read());
  }

  /** After the last of a model's rows that were given their number, so that the database does not make it again. */
  private async moveCounter(frame: Frame, next: Frame | undefined): Promise<void> {
    const { catalog, session, writes } = this.draft;
    const model = catalog.model(frame.model);
    const counter = model.columns.find(({ name, autoIncrement }) => autoIncrement && frame.columns.includes(name));
    if (counter && (next?.model !== frame.model || !next.columns.includes(counter.name)))
      await writes.afterExplicitKeys?.(session, tableName(model), counter);
  }
}
