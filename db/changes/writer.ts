import { tableName } from '../query/scope';
import type { Cell } from '../values/types';
import { picker, type Batch, type RecordedBatch } from './batch';
import { BatchWriter, type Prepared, type WriterOptions } from './batch-writer';
import type { Draft } from './draft';
import { hasSeparateRows, nullableColumns } from './graph';
import { orderInserts } from './insert-order';
import { readBack } from './read-back';
import { Stage, type Frame } from './stage';

type Keep = (recorded: RecordedBatch) => void;

/** Writes one stage, in an order that every constraint allows, and tells `keep` what the database made of each batch. */
export class StageWriter {
  /** The stage as it was written: inserts have their keys. */
  private readonly written: Frame[] = [];
  private readonly frames: Frame[];
  private readonly batches: BatchWriter;
  private readonly apart: boolean;
  private readonly total: number;
  private done = 0;

  constructor(
    private readonly draft: Draft,
    options: Omit<WriterOptions, 'final'>,
    private readonly keep?: Keep,
  ) {
    this.frames = draft.stage.ordered();
    this.apart = keep !== undefined && this.standApart();
    this.batches = new BatchWriter(draft, { ...options, final: this.apart });
    this.total = this.frames.reduce((sum, { count }) => sum + count, 0);
  }

  async write(): Promise<void> {
    const { keep } = this;
    if (keep && this.apart) return this.writeApart(keep);
    for (const operation of new Set(this.frames.map((frame) => frame.operation))) {
      const frames = this.frames.filter((frame) => frame.operation === operation);
      if (operation === 'delete') await this.untie(frames);
      await (operation === 'insert' ? this.insertAll(frames) : this.runAll(frames));
    }
    let done = 0;
    for (const frame of keep ? this.written : []) {
      keep?.((await readBack(this.draft, { batch: frame.read() }))());
      this.draft.progress('Saving what is needed to undo', (done += frame.count), this.total);
    }
  }

  /** Whether no batch can alter the rows of another, or needs them, so that each is final once it is written. */
  private standApart(): boolean {
    const { catalog, stage } = this.draft;
    const model = catalog.find(this.frames[0]?.model ?? '');
    if (!model || stage.repeats || !hasSeparateRows(model)) return false;
    return this.frames.every((frame) => frame.model === model.name && frame.operation !== 'delete');
  }

  /** While the database writes one batch, the one before is checked and journalled, and the next is made ready. */
  private async writeApart(keep: Keep): Promise<void> {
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

  private async runAll(frames: Frame[]): Promise<void> {
    for (const frame of frames) {
      await this.run(frame.read());
      this.written.push(frame);
      this.advance(frame);
    }
  }

  private async run(batch: Batch): Promise<Batch> {
    return (await this.batches.write(this.batches.prepare(batch))).batch;
  }

  /** Clears the keys by which a doomed row points at one that is deleted before it, or with it. */
  private async untie(frames: Frame[]): Promise<void> {
    const { catalog, stage } = this.draft;
    const earlier = new Set<string>();
    for (const frame of frames) {
      earlier.add(frame.model);
      const model = catalog.model(frame.model);
      for (const key of model.foreignKeys.filter((foreign) => earlier.has(foreign.model))) {
        const [parent, columns, tupleOf] = [
          catalog.model(key.model),
          nullableColumns(model, key.columns),
          picker(frame.known, key.columns),
        ];
        const byKey = parent.key.join('\0') === key.references.join('\0');
        const isTied = (tuple: Cell[]) => !tuple.includes(null) && (!byKey || stage.deleted.has(parent, tuple));
        const tied = columns.length > 0 ? frame.read().rows.filter(([before]) => isTied(tupleOf(before))) : [];
        await this.run({
          ...frame,
          operation: 'update',
          columns,
          rows: tied.map(([before]) => [before, columns.map(() => null)]),
          quiet: true,
        });
      }
    }
  }

  private async insertAll(frames: Frame[]): Promise<void> {
    const { catalog, stage } = this.draft;
    const patches = new Stage(stage.spool);
    const keyed = new Stage(stage.spool);
    let held: Batch[] = [];
    const insertReady = async (batch: Batch, later: Set<string>) => {
      const order = await orderInserts(this.draft, catalog.model(batch.model), batch, later);
      if (order.patch.rows.length > 0) patches.add(order.patch);
      if (order.held.length > 0) held.push({ ...batch, rows: order.held });
      return this.run({ ...batch, rows: order.ready });
    };

    for (const [index, frame] of frames.entries()) {
      const later = new Set(frames.slice(index).map(({ model }) => model));
      const inserted = await insertReady(frame.read(), later);
      const gotKeys = inserted.columns.length > frame.columns.length;
      if (gotKeys) keyed.add(inserted);
      this.written.push(gotKeys ? (keyed.frames.at(-1) as Frame) : frame);
      this.advance(frame);

      const endsModel = frames[index + 1]?.model !== frame.model;
      const count = () => held.reduce((sum, { rows }) => sum + rows.length, 0);
      for (let before = Infinity; endsModel && held.length > 0;) {
        // With no progress the rows form a ring, which only a single statement can insert, if anything can.
        const stuck = count() === before;
        const batches = held;
        [before, held] = [count(), []];
        for (const batch of batches) await insertReady(batch, stuck ? new Set() : later);
      }
      await this.moveCounter(frame, frames[index + 1]);
    }
    for (const patch of patches.frames) await this.run(patch.read());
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
