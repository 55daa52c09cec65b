import { RowsmithError } from '../../base/errors/errors';
import type { Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import type { ServerInfo } from '../../engine/contract/driver';
import { BATCH_BYTES, sizeOf } from '../../engine/contract/paced-rows';
import { inline } from '../../engine/contract/render';
import type { Unchecked } from '../../engine/contract/safeguards';
import type { Session } from '../../engine/contract/session';
import type { Writes } from '../../engine/contract/writes';
import type { Catalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import type { Model } from '../../model/types/types';
import type { Context } from '../../read/query/scope';
import { checkApplicable } from '../batch/applicable';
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
import { Digest, type DigestPart } from '../batch/digest';
import { linksTo } from '../batch/links';
import { isOwnRows } from '../batch/own-rows';
import { Ranks } from '../batch/ranks';
import { RowReader } from '../batch/reader';
import { RowSet } from '../batch/row-set';
import { Spool } from '../batch/spool';
import { Stage, type StagedBatch } from '../batch/stage';
import { Tally } from '../batch/tally';
import type { Blocker, Conflict, Progress, RowViolation } from '../batch/types';
import type { Behaviour, PendingRows } from './behaviour';
import type { BehaviourDraft, InsertOptions, PlannerDraft, UpdateOptions } from './boundary';
import { followDeletes, followKeyChanges } from './cascade';
import { fillDefaultKeys } from './default-keys';
import { locate } from './inheritance';
import { inspectStage } from './inspect';
import { LooseChildren } from './loose-children';
import { PlannedReader } from './planned-reader';
import { takeNotes } from './undoing/notes';
import { warnOfBatch } from './warnings';

const BATCH_ROWS = 2000;
const MAX_CONFLICTS = 100;
const MAX_ROUNDS = 200;

interface DeleteOptions extends Pick<UpdateOptions, 'cause' | 'key'> {
  /** None of the rows is being deleted yet, even if one just like it is. */
  sortedOut?: boolean;
}

/** The children that follow a key are written at the `rank` of their parent. */
type RankedOptions = UpdateOptions & { rank?: number };

/** Where an apply's batches go. */
export interface Sink {
  write(draft: Draft): Promise<void>;
  commit(draft: Draft): Promise<void>;
}

export interface DraftOptions {
  session: Session;
  info: ServerInfo;
  context: Context;
  config: Config;
  /** In the order that they run. */
  behaviours: Behaviour[];
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  undoing?: boolean;
  ofAction?: boolean;
  /** False where nothing will be held to the digest, which spares hashing the rows. */
  digests?: boolean;
  /** False in the library, whose writes have no review and no undo. */
  journalled: boolean;
  /** Absent for a plan. */
  sink?: Sink;
}

/**
 * A change while it is worked out. A planner reads rows through it and says what should become of them. The same
 * planner runs for the plan and again, with the rows locked, for the apply, so the two cannot disagree.
 * Planners and behaviours see only their part of it, which `boundary.ts` describes.
 */
export class Draft implements PlannerDraft, BehaviourDraft {
  readonly session: Session;
  readonly writes: Writes;
  readonly info: ServerInfo;
  readonly dialect: Dialect;
  readonly context: Context;
  readonly catalog: Catalog;
  readonly config: Config;
  readonly read: RowReader;
  readonly applying: boolean;
  readonly undoing: boolean;
  readonly signal: AbortSignal | undefined;
  listener: ((batch: RecordedBatch) => void) | undefined;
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
  readonly schemaSteps: { model: string; statement: Sql }[] = [];
  stage = new Stage(new Spool());
  /** In models with caches, whose rows a later stage may write again. */
  private readonly counted = new RowSet();
  private readonly ranks: Ranks;
  private rowsRead = 0;
  private readonly digester: Digest;
  private uncheckedMode: Promise<Unchecked | null> | undefined;

  constructor(private readonly options: DraftOptions) {
    ({ session: this.session, info: this.info, context: this.context, config: this.config } = options);
    ({ dialect: this.dialect, catalog: this.catalog } = options.context);
    ({ undoing: this.undoing = false, signal: this.signal } = options);
    this.writes = this.session.engine.writes;
    this.applying = options.sink !== undefined;
    this.audit = new WriteAudit(this.catalog);
    this.ranks = new Ranks(this.catalog);
    this.digester = new Digest(options.ofAction === true);
    const onRead = ({ name }: Model, count: number) => this.progress(`Reading ${name}`, (this.rowsRead += count), null);
    this.read = this.applying
      ? new RowReader(this.session, this.writes.lock, onRead)
      : new PlannedReader(this, options.ofAction === true, onRead);
  }

  /** In a plan, the stages before this one, which the database knows nothing of. */
  get unwritten(): Stage[] {
    return this.read instanceof PlannedReader ? this.read.stages : [];
  }

  get staged(): StagedBatch[] {
    return this.stage.batches;
  }

  get digest(): string {
    return this.digester.text([this.tally.unchanged, this.tally.skipped]);
  }

  reliesOn(cells: Cell[], part: DigestPart = 'rows'): void {
    this.digester.add(part, cells);
  }

  alterSchema(model: string, statement: Sql): void {
    this.schemaSteps.push({ model, statement });
    this.reliesOn([inline(statement, this.dialect)]);
  }

  leaveAlone(why: 'unchanged' | 'skipped', count: number): void {
    this.tally[why] += count;
  }

  expectUpdates({ name }: Model, count: number): void {
    this.tally.tableOf(name).updated += count;
  }

  revise(staged: StagedBatch, batch: Batch): void {
    this.tally.revise(batch);
    staged.read = this.stage.spool.putBatch(batch);
  }

  putAside(rows: Cell[][]): () => Cell[][] {
    return this.spool.putRows(rows);
  }

  onWritten(listener: (batch: RecordedBatch) => void): void {
    this.listener = listener;
  }

  skipChecks({ name }: Model): void {
    this.checkedByPlanner.add(name);
  }

  checkApplicable(): void {
    checkApplicable(this);
  }

  warnOfUnseen(warning: string): void {
    this.warnings.add(warning);
    this.audit.warnedOf.add('unseen rows');
  }

  progress(step: string, done: number, total: number | null): void {
    this.options.onProgress?.({ step, done, total });
    if (this.options.signal?.aborted) throw new RowsmithError('CANCELLED', 'Cancelled.');
  }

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

  async insert(
    model: Model,
    columns: string[],
    cells: Cell[][],
    { key = model.key, last }: InsertOptions = {},
  ): Promise<void> {
    const pending = await this.prepare({
      model,
      operation: 'insert',
      afterColumns: columns,
      rows: cells.map((row) => [[], row]),
    });
    const missing = model.columns.find((column) => {
      const filled =
        column.nullable || column.default !== null || column.autoIncrement || column.generated !== undefined;
      return !filled && !pending.afterColumns.includes(column.name);
    });
    if (missing && cells.length > 0 && model.triggers.length === 0) {
      throw new RowsmithError(
        'INVALID_VALUE',
        `A new row of "${model.name}" needs a value for "${missing.name}", which has no default.`,
      );
    }
    if (this.applying) await fillDefaultKeys(this, pending, key);
    for (const rows of this.split(pending.rows)) {
      const rank = this.ranks.insert(model, last);
      this.add({
        model: model.name,
        operation: 'insert',
        cause: 'named',
        rank,
        key,
        beforeColumns: [],
        afterColumns: pending.afterColumns,
        rows,
        only: model.inheritedBy && true,
      });
    }
  }

  async update(model: Model, columns: string[], changes: [Row, Cell[]][], options: RankedOptions = {}): Promise<void> {
    const { cause = 'named', key = model.key, quiet } = options;
    const beforeColumns = columnNames(model);
    const positions = columns.map((name) => beforeColumns.indexOf(name));
    const changed = changes.filter((change) => differsAt(change[0], positions, change[1]));
    if (cause === 'named') this.tally.unchanged += changes.length - changed.length;
    if (changed.length === 0) return;
    if (key.length === 0) this.writable(model.name);

    const given: PendingRows = { model, operation: 'update', afterColumns: columns, rows: changed };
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
    const head = {
      model: model.name,
      cause,
      key,
      beforeColumns: columnNames(model),
      only: isOwnRows(model) || undefined,
    };
    for (const piece of this.split(fresh.map((row) => [row, []])))
      this.add({ ...head, operation: 'delete', rank: this.ranks.delete(model), afterColumns: [], rows: piece });
  }

  identity(model: Model, row: Row): Cell[] {
    return model.key.length > 0
      ? model.key.map((name) => row[model.columns.findIndex((column) => column.name === name)] ?? null)
      : [hashRow(row)];
  }

  isDeleted(model: Model, row: Row): boolean {
    return this.stage.deleted.hasAny(model) && this.stage.deleted.has(model, this.identity(model, row));
  }

  /** Takes a batch as it is, with no behaviours and no cascades. */
  add(batch: Batch, uncounted = false): void {
    const model = this.catalog.model(batch.model);
    const keyOf = model.key.length > 0 ? picker(batch.beforeColumns, model.key) : (row: Row) => [hashRow(row)];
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
    this.tally.add(batch, uncounted ? 0 : fresh);
    if (this.options.digests) this.digester.addBatch(batch);
    this.stage.add(batch);
  }

  async flush(): Promise<void> {
    for (let round = 0; this.stage.batches.length > 0; round++) {
      if (round > MAX_ROUNDS)
        throw new RowsmithError('INVALID_CONFIG', 'The caches of these rows feed one another in a circle.');
      // An undo puts back just what was there, cascades included.
      if (!this.undoing) await followDeletes(this);
      if (this.options.journalled) await inspectStage(this);
      const followUps = [];
      for (const behaviour of this.options.behaviours) followUps.push(await behaviour.follow?.(this));
      if (this.read instanceof PlannedReader) await this.read.add(this.stage);
      await this.options.sink?.write(this);
      this.stage.spool.close();
      this.stage = new Stage(new Spool());
      for (const followUp of followUps) await followUp?.();
    }
  }

  async checkpoint(): Promise<void> {
    await this.flush();
    await this.options.sink?.commit(this);
  }

  close(): void {
    this.spool.close();
    this.stage.spool.close();
  }

  private async addUpdates(
    { model, afterColumns, rows: all }: PendingRows,
    options: RankedOptions & { key: string[] },
  ): Promise<void> {
    const { cause = 'named', key, quiet, trashes } = options;
    const head = {
      model: model.name,
      cause,
      key,
      beforeColumns: columnNames(model),
      only: isOwnRows(model) || undefined,
    };
    for (const rows of this.split(all)) {
      const rank = options.rank ?? this.ranks.update();
      const batch: Batch = { ...head, operation: 'update', rank, afterColumns, rows, quiet, trashes };
      // Now, which spares reading the batch back from the stage.
      if (this.options.journalled) batch.notes = await takeNotes(this, batch);
      this.add(batch, options.uncounted);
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
