import { RowsmithError } from '../../base/errors/errors';
import { EMPTY, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import type { ServerInfo } from '../../engine/contract/driver';
import { BATCH_BYTES, sizeOf } from '../../engine/contract/paced-rows';
import type { Unchecked } from '../../engine/contract/safeguards';
import type { Session } from '../../engine/contract/session';
import type { Writes } from '../../engine/contract/writes';
import type { Catalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import type { Model } from '../../model/types/types';
import type { Context } from '../../read/query/scope';
import { WriteAudit } from '../batch/audit';
import {
  columnNames,
  differsAt,
  hashRow,
  picker,
  pieces,
  type Batch,
  type RecordedBatch,
  type Row,
} from '../batch/batch';
import { linksTo } from '../batch/links';
import { isOwnRows } from '../batch/own-rows';
import { Ranks } from '../batch/ranks';
import { RowReader } from '../batch/reader';
import { RowSet } from '../batch/row-set';
import { Spool } from '../batch/spool';
import { Stage } from '../batch/stage';
import { Tally } from '../batch/tally';
import type { Blocker, Cause, Conflict, Progress, RowViolation } from '../batch/types';
import type { Behaviour, PendingRows } from './behaviour';
import { followDeletes, followKeyChanges } from './cascade';
import { fillDefaultKeys } from './default-keys';
import { locate } from './inheritance';
import { inspectStage } from './inspect';
import { LooseChildren } from './loose-children';
import { Overlay } from './overlay';
import { takeNotes } from './undoing/notes';
import { warnOfBatch } from './warnings';

const BATCH_ROWS = 2000;
const MAX_CONFLICTS = 100;
const MAX_ROUNDS = 200;

/** Writes one model's batches while its planner is still working out the later ones. */
export interface EarlyWriter {
  take(batch: Batch, mayNameNumbers: boolean): boolean;
  send(): Promise<void>;
  finish(): Promise<void>;
}

/** Where an apply's batches go. */
export interface Sink {
  write(draft: Draft): Promise<void>;
  commit(draft: Draft): Promise<void>;
  ahead?(draft: Draft, model: Model): EarlyWriter;
}

export interface DraftOptions {
  session: Session;
  writes: Writes;
  info: ServerInfo;
  context: Context;
  config: Config;
  /** In the order that they run. */
  behaviours: Behaviour[];
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  undoing: boolean;
  /** False in the library, whose writes have no review and no undo. */
  journalled: boolean;
  /** Absent for a plan. */
  sink?: Sink;
}

export interface UpdateOptions extends Pick<Batch, 'quiet' | 'trashes'> {
  cause?: Cause;
  /** For a table without a key: columns that find the rows. */
  key?: string[];
  rank?: number;
}

export interface DeleteOptions extends Pick<UpdateOptions, 'cause' | 'key'> {
  /** None of the rows is being deleted yet, even if one just like it is. */
  sortedOut?: boolean;
}

/**
 * A change while it is worked out. A planner reads rows through it and says what should become of them. The same
 * planner runs for the plan and again, with the rows locked, for the apply, so the two cannot disagree.
 */
export class Draft {
  readonly session: Session;
  readonly writes: Writes;
  readonly info: ServerInfo;
  readonly dialect: Dialect;
  readonly context: Context;
  readonly catalog: Catalog;
  readonly config: Config;
  read: RowReader;
  /** In an apply, told of each batch as it was stored. An insert has the keys that the database gave. */
  onWritten: ((batch: RecordedBatch) => void) | undefined;
  /** Offered each batch once it is counted. One that it takes does not wait in the stage. */
  divert: ((batch: Batch) => boolean) | undefined;
  /** For what has to outlast a stage. */
  readonly spool = new Spool();
  readonly tally = new Tally(this.spool);
  readonly warnings = new Set<string>();
  readonly blockers: Blocker[] = [];
  readonly conflicts: Conflict[] = [];
  readonly violations: RowViolation[] = [];
  /** The models whose named rows the planner has held against the constraints itself. */
  readonly checkedByPlanner = new Set<string>();
  /** Why an undo would fail. */
  cannotUndo: string | undefined;
  /** The models whose rows are written. */
  readonly written = new Set<string>();
  readonly audit: WriteAudit;
  readonly looseChildren = new LooseChildren(this);
  /** Statements that add to the schema. They run after the rows are written, and are not undone. */
  readonly additions: { model: string; statement: Sql }[] = [];
  stage = new Stage(new Spool());
  /** In a plan, the stages before this one, which the database knows nothing of. */
  readonly unwritten: Stage[] = [];
  readonly overlay = new Overlay();
  /** In models with caches, whose rows a later stage may write again. */
  private readonly counted = new RowSet();
  private readonly ranks: Ranks;
  private rowsRead = 0;
  private premises = '';
  private uncheckedMode: Promise<Unchecked | null> | undefined;

  constructor(private readonly options: DraftOptions) {
    ({
      session: this.session,
      writes: this.writes,
      info: this.info,
      context: this.context,
      config: this.config,
    } = options);
    ({ dialect: this.dialect, catalog: this.catalog } = options.context);
    this.audit = new WriteAudit(this.catalog);
    this.ranks = new Ranks(this.catalog);
    this.read = new RowReader(this.session, this.applying ? this.writes.lock : EMPTY, ({ name }, count) => {
      this.progress(`Reading ${name}`, (this.rowsRead += count), null);
    });
  }

  get applying(): boolean {
    return this.options.sink !== undefined;
  }

  get sink(): Sink | undefined {
    return this.options.sink;
  }

  get undoing(): boolean {
    return this.options.undoing;
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  /** Stands for all that the plan was worked out from. */
  get digest(): string {
    return this.tally.digest + this.premises;
  }

  /** Holds the apply to something that the plan read, besides the rows that it changes. */
  reliesOn(cells: Cell[]): void {
    this.premises = hashRow([this.premises, ...cells]);
  }

  progress(step: string, done: number, total: number | null): void {
    this.options.onProgress?.({ step, done, total });
    if (this.options.signal?.aborted) throw new RowsmithError('CANCELLED', 'Cancelled.');
  }

  /** A model whose rows can be written one by one. */
  writable(name: string): Model {
    const model = this.catalog.model(name);
    const reason = model.problem ?? model.readOnly;
    if (reason) throw new RowsmithError('READ_ONLY', `"${model.name}" cannot be edited. ${reason}`);
    return model;
  }

  conflict(conflict: Conflict): void {
    if (this.conflicts.length < MAX_CONFLICTS) this.conflicts.push(conflict);
  }

  /** Says beforehand that the change will have no undo. */
  forgoUndo(reason: string): void {
    this.cannotUndo ??= reason;
    this.warnings.add(`This change cannot be undone. ${reason}`);
  }

  /** How this account can write rows past their constraints, if at all. The application's own connection is never asked to. */
  async unchecked(): Promise<Unchecked | null> {
    return this.options.journalled
      ? (this.uncheckedMode ??= this.writes.safeguards.unchecked(this.session, this.info))
      : null;
  }

  /** `cells` must have been fitted to `columns`. The other columns get their defaults. */
  async insert(model: Model, columns: string[], cells: Cell[][], key = model.key): Promise<void> {
    const pending = await this.prepare({ model, operation: 'insert', columns, rows: cells.map((row) => [[], row]) });
    const missing = model.columns.find((column) => {
      const filled =
        column.nullable || column.default !== null || column.autoIncrement || column.generated !== undefined;
      return !filled && !pending.columns.includes(column.name);
    });
    if (missing && cells.length > 0 && model.triggers.length === 0) {
      throw new RowsmithError(
        'INVALID_VALUE',
        `A new row of "${model.name}" needs a value for "${missing.name}", which has no default.`,
      );
    }
    if (this.applying) await fillDefaultKeys(this, pending, key);
    for (const rows of this.split(pending.rows)) {
      const rank = this.ranks.insert(model);
      this.add({
        model: model.name,
        operation: 'insert',
        cause: 'named',
        rank,
        key,
        known: [],
        columns: pending.columns,
        rows,
        only: model.inheritedBy && true,
      });
    }
  }

  /** Gives each whole row the fitted cells of `columns`. Rows that have them already are left alone. */
  async update(model: Model, columns: string[], changes: [Row, Cell[]][], options: UpdateOptions = {}): Promise<void> {
    const { cause = 'named', key = model.key, quiet } = options;
    const known = columnNames(model);
    const positions = columns.map((name) => known.indexOf(name));
    const changed = changes.filter((change) => differsAt(change[0], positions, change[1]));
    if (cause === 'named') this.tally.unchanged += changes.length - changed.length;
    if (changed.length === 0) return;
    if (key.length === 0) this.writable(model.name);

    const given: PendingRows = { model, operation: 'update', columns, rows: changed };
    const pending = quiet ? given : await this.prepare(given);
    if (!model.inheritedBy) return this.addUpdates(pending, { ...options, key });
    for await (const found of locate(
      this,
      model,
      key,
      pending.rows.map(([before]) => before),
    )) {
      const rows = found.rows.map(([row, place]): [Row, Cell[]] => [row, pending.rows[place]?.[1] ?? []]);
      await this.addUpdates({ ...pending, model: found.model, rows }, { ...options, key: found.key });
    }
  }

  /** Deletes whole rows for good. What follows from that is added when the stage is sealed. */
  async delete(
    model: Model,
    rows: Row[],
    { cause = 'named', key = model.key, sortedOut }: DeleteOptions = {},
  ): Promise<void> {
    if (model.inheritedBy) {
      for await (const found of locate(this, model, key, rows))
        await this.delete(
          found.model,
          found.rows.map(([row]) => row),
          { cause, key: found.key, sortedOut },
        );
      return;
    }
    const fresh = sortedOut ? rows : rows.filter((row) => !this.isDeleted(model, row));
    const head = { model: model.name, cause, key, known: columnNames(model), only: isOwnRows(model) || undefined };
    for (const piece of this.split(fresh.map((row) => [row, []])))
      this.add({ ...head, operation: 'delete', rank: this.ranks.delete(model), columns: [], rows: piece });
  }

  /** What tells a whole row from others: its key, or where there is none, all of it. */
  identity(model: Model, row: Row): Cell[] {
    return model.key.length > 0
      ? model.key.map((name) => row[model.columns.findIndex((column) => column.name === name)] ?? null)
      : [hashRow(row)];
  }

  isDeleted(model: Model, row: Row): boolean {
    return this.stage.deleted.hasAny(model) && this.stage.deleted.has(model, this.identity(model, row));
  }

  /** Takes a batch as it is, with no behaviours and no cascades. */
  add(batch: Batch): void {
    const model = this.catalog.model(batch.model);
    const keyOf = model.key.length > 0 ? picker(batch.known, model.key) : (row: Row) => [hashRow(row)];
    const { updated, deleted } = this.stage;
    const [own, other] = batch.operation === 'update' ? [updated, deleted] : [deleted, updated];
    const follows = batch.cause === 'cache' || batch.cause === 'touch';
    let fresh = batch.rows.length;
    for (const row of batch.operation === 'insert' ? [] : batch.rows) {
      const key = keyOf(row[0]);
      if (model.key.length > 0 && key.includes(null)) {
        throw new RowsmithError(
          'READ_ONLY',
          `A row of "${model.name}" has NULL in its key, so it cannot be told apart.`,
        );
      }
      if (other.has(model, key)) {
        throw new RowsmithError(
          'CONFLICT',
          `A row of "${model.name}" would be both changed and deleted. Apply the two one after the other.`,
        );
      }
      const inStage = !own.add(model, key);
      this.stage.repeats ||= inStage;
      const inChange = model.caches.length > 0 && !this.counted.add(model, key);
      if (batch.operation === 'update' && (inStage || (follows && inChange))) fresh--;
    }
    warnOfBatch(this, model, batch);
    this.written.add(model.name);
    if (this.options.journalled) {
      this.stage.newKeys.add(batch, linksTo(this.catalog, model));
      this.looseChildren.note(batch);
    }
    this.tally.add(batch, fresh);
    if (!this.divert?.(batch)) this.stage.add(batch);
  }

  /** Ends a stage. In an apply its rows are written, and later reads see them. In a plan they never do. */
  async flush(): Promise<void> {
    for (let round = 0; this.stage.frames.length > 0; round++) {
      if (round > MAX_ROUNDS)
        throw new RowsmithError('INVALID_CONFIG', 'The caches of these rows feed one another in a circle.');
      // An undo puts back just what was there, cascades included.
      if (!this.undoing) await followDeletes(this);
      if (this.options.journalled) await inspectStage(this);
      const sequels = [];
      for (const behaviour of this.options.behaviours) sequels.push(await behaviour.follow?.(this));
      if (this.options.sink) {
        await this.options.sink.write(this);
      } else {
        await this.overlay.add(this);
        this.unwritten.push(this.stage);
      }
      this.stage.spool.close();
      this.stage = new Stage(new Spool());
      for (const sequel of sequels) await sequel?.();
    }
  }

  /** Flushes, and in an apply commits, so that locks are held only briefly. Cancel keeps what has been committed. */
  async checkpoint(): Promise<void> {
    await this.flush();
    await this.options.sink?.commit(this);
  }

  close(): void {
    this.spool.close();
    this.stage.spool.close();
  }

  private async addUpdates(
    { model, columns, rows: all }: PendingRows,
    options: UpdateOptions & { key: string[] },
  ): Promise<void> {
    const { cause = 'named', key, quiet, trashes } = options;
    const head = { model: model.name, cause, key, known: columnNames(model), only: isOwnRows(model) || undefined };
    for (const rows of this.split(all)) {
      const rank = options.rank ?? this.ranks.update();
      const batch: Batch = { ...head, operation: 'update', rank, columns, rows, quiet, trashes };
      // Now, because a batch that is written ahead never waits in the stage.
      if (this.options.journalled) batch.notes = await takeNotes(this, batch);
      this.add(batch);
      await followKeyChanges(this, batch);
    }
  }

  private async prepare(pending: PendingRows): Promise<PendingRows> {
    for (const behaviour of pending.rows.length > 0 ? this.options.behaviours : [])
      await behaviour.prepare?.(this, pending);
    return pending;
  }

  private split(rows: Batch['rows']) {
    return pieces(rows, BATCH_ROWS, BATCH_BYTES, (row) => sizeOf(row[0]) + sizeOf(row[1]));
  }
}
