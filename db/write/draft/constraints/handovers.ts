// Engines check a unique index row by row. So a row that takes another's value must be written after that one, and in a
// swap one of the two has to hold a spare value meanwhile.
import type { Batch } from '../../batch/batch';
import { SeenKeys } from '../../batch/seen-keys';
import type { StagedBatch } from '../../batch/stage';
import type { Draft } from '../draft';
import { reporter } from './report';
import { bearsOn } from './row-values';
import { findSpare, type Spare } from './spare-values';
import { uniqueIndexesOf, type UniqueIndex } from './unique-index';

/** A row of the stage, counted from 1 through all its batches in the order of writing. */
type RowNumber = number;

/** The row whose entry in an index another one takes. */
interface Giver {
  row: RowNumber;
  unique: UniqueIndex;
  /** The entries that the stage takes in that index. */
  wanted: SeenKeys;
}

/** How to write the rows of a stage that hand unique values to one another. */
export class Handovers {
  /** To be written before all else: each gives one row a spare value. */
  readonly spares: { read: () => Batch; spare: Spare }[] = [];
  /** Some index can wait for the commit, and has to be told to. */
  defers = false;
  private readonly firstRows = new Map<StagedBatch, RowNumber>();
  private readonly waitsFor = new Map<RowNumber, Giver[]>();
  /** The givers that cannot be written before the row that waits for them. */
  private readonly stepAside = new Map<RowNumber, Giver[]>();
  private readonly order: RowNumber[] = [];
  private readonly singles = new Map<RowNumber, () => Batch>();
  private readonly spared = new Map<RowNumber, Spare[]>();

  private constructor(
    private readonly draft: Draft,
    private readonly stagedBatches: StagedBatch[],
  ) {
    let next = 1;
    for (const staged of stagedBatches) {
      this.firstRows.set(staged, next);
      next += staged.count;
    }
  }

  /** `stagedBatches` are in the order of writing. A swap for which there is no spare value is added to the draft's violations. */
  static async of(draft: Draft, stagedBatches: StagedBatch[]): Promise<Handovers> {
    const handovers = new Handovers(draft, stagedBatches);
    for (const name of new Set(
      stagedBatches.filter(({ operation }) => operation === 'update').map(({ model }) => model),
    ))
      for (const unique of uniqueIndexesOf(draft, draft.catalog.model(name))) await handovers.findGivers(unique);
    handovers.sort();
    await handovers.takeOut();
    return handovers;
  }

  get isEmpty(): boolean {
    return this.order.length === 0 && this.spares.length === 0 && !this.defers;
  }

  /** The updates that have to be written one by one, in their order. */
  *updates(): Generator<Batch> {
    for (const row of this.order) yield (this.singles.get(row) as () => Batch)();
  }

  /** A staged batch without those updates, and with the spare values that its rows hold by now. */
  rest(staged: StagedBatch): Batch {
    const batch = staged.read();
    if (this.isEmpty) return batch;
    const first = this.firstRows.get(staged) ?? 0;
    const rows = batch.rows.flatMap((_, at) =>
      this.singles.has(first + at) ? [] : this.single(batch, at, first).rows,
    );
    return { ...batch, rows };
  }

  private single(batch: Batch, at: number, first: RowNumber): Batch {
    const [before = [], after = []] = batch.rows[at] ?? [];
    const held = (this.spared.get(first + at) ?? []).reduce(
      (row, { column, cell }) => row.with(batch.beforeColumns.indexOf(column), cell),
      before,
    );
    const { orphans, brokenChecks } = batch.restores ?? {};
    return { ...batch, rows: [[held, after]], notes: undefined, restores: { orphans, brokenChecks } };
  }

  private async findGivers(unique: UniqueIndex): Promise<void> {
    const { draft } = this;
    // The engine moves the rows of a key's cascade by itself.
    const own = this.stagedBatches.filter(
      (staged) =>
        staged.model === unique.model.name && staged.cause !== 'key-cascade' && bearsOn(staged, unique.columns),
    );
    const isUpdate = ({ operation }: StagedBatch) => operation === 'update';
    const [first, last] = [own.findIndex(isUpdate), own.findLastIndex(isUpdate)];
    if (first < 0) return;
    // Deletes that come before the updates, and inserts that come after them, are in the right order as they are.
    const stagedBatches = own.filter(({ operation }, at) =>
      operation === 'delete' ? at > first : operation === 'update' || at < last,
    );
    if (stagedBatches.reduce((sum, { count }) => sum + count, 0) < 2) return;

    const givers = new SeenKeys();
    let gives = false;
    for (const staged of stagedBatches.filter(({ operation }) => operation !== 'insert')) {
      for (const [at, id] of (await unique.movesOf(draft, staged.read())).givenUp.entries()) {
        if (id !== null) givers.add(id, (this.firstRows.get(staged) ?? 0) + at);
        gives ||= id !== null;
      }
    }
    const wanted = new SeenKeys();
    for (const staged of gives ? stagedBatches.filter(({ operation }) => operation !== 'delete') : []) {
      for (const [at, id] of (await unique.movesOf(draft, staged.read())).taken.entries()) {
        if (id === null) continue;
        wanted.add(id, 1);
        const row = givers.lineOf(id);
        if (row === undefined) continue;
        const [taker, giver] = [(this.firstRows.get(staged) ?? 0) + at, { row, unique, wanted }];
        if (unique.index.deferrable) this.defers = true;
        else if (isUpdate(staged) && isUpdate(this.stagedOf(row))) push(this.waitsFor, taker, giver);
        else if (row > taker) push(this.stepAside, row, giver);
      }
    }
  }

  private stagedOf(row: RowNumber): StagedBatch {
    return this.stagedBatches.findLast((staged) => (this.firstRows.get(staged) ?? 0) <= row) as StagedBatch;
  }

  /** Puts each row after its givers. It keeps a stack of its own, since a chain can be as long as the table. */
  private sort(): void {
    const [open, done] = [new Set<RowNumber>(), new Set<RowNumber>()];
    for (const start of this.waitsFor.keys()) {
      const stack = done.has(start) ? [] : [start];
      for (let row = stack.at(-1); row !== undefined; row = stack.at(-1)) {
        open.add(row);
        const giver = this.waitsFor.get(row)?.pop();
        if (!giver) {
          open.delete(row);
          done.add(row);
          this.order.push(row);
          stack.pop();
        } else if (open.has(giver.row)) push(this.stepAside, giver.row, giver);
        else if (!done.has(giver.row)) stack.push(giver.row);
      }
    }
  }

  /** Finds the spare values, and puts each row that is written by itself aside as a batch of its own. */
  private async takeOut(): Promise<void> {
    const { draft } = this;
    const ordered = new Set(this.order);
    const aside = (batch: Batch) => draft.stage.spool.putBatch(batch);
    for (const staged of new Set([...ordered, ...this.stepAside.keys()].map((row) => this.stagedOf(row)))) {
      const [batch, first] = [staged.read(), this.firstRows.get(staged) ?? 0];
      for (let at = 0; at < staged.count; at++) {
        for (const { unique, wanted } of this.stepAside.get(first + at) ?? []) {
          const row = this.single(batch, at, first);
          const spare = await findSpare(draft, unique, row, wanted);
          if (!spare) {
            const reason = 'Another row takes its unique value, and there is no free one for it to hold meanwhile.';
            reporter(draft, staged, batch, unique.columns)(at, reason);
            continue;
          }
          // A row that points at no parent stays past the checks until it has its new values.
          spare.unchecked ||= this.spared.get(first + at)?.some(({ unchecked }) => unchecked) ?? false;
          const rows = row.rows.map(([before]): Batch['rows'][number] => [before, [spare.cell]]);
          this.spares.push({
            spare,
            read: aside({ ...row, operation: 'update', afterColumns: [spare.column], rows, quiet: true }),
          });
          push(this.spared, first + at, spare);
        }
        if (ordered.has(first + at)) this.singles.set(first + at, aside(this.single(batch, at, first)));
      }
    }
  }
}

function push<Item>(lists: Map<RowNumber, Item[]>, row: RowNumber, item: Item): void {
  lists.set(row, [...(lists.get(row) ?? []), item]);
}
