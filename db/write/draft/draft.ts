import { RowsmithError } from '../../base/errors/errors';
import type { Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import type { ServerInfo } from '../../engine/contract/driver';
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
import { hashRow, type Batch, type RecordedBatch, type Row } from '../batch/batch';
import { Digest, type DigestPart } from '../batch/digest';
import { linksTo } from '../batch/links';
import { RowReader } from '../batch/reader';
import { RowSet } from '../batch/row-set';
import { Spool } from '../batch/spool';
import { Stage, type StagedBatch } from '../batch/stage';
import { Tally } from '../batch/tally';
import type { Blocker, Conflict, Progress, RowViolation } from '../batch/types';
import { Batcher, type DeleteOptions, type RankedOptions } from './batcher';
import type { Behaviour } from './behaviour';
import type { BehaviourDraft, InsertOptions, PlannerDraft } from './boundary';
import { followDeletes } from './cascade';
import { inspectStage } from './inspect';
import { LooseChildren } from './loose-children';
import { PlannedReader } from './planned-reader';
import { warnOfBatch } from './warnings';

const MAX_CONFLICTS = 100;
const MAX_ROUNDS = 200;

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
 * planner runs for the plan and again, with the rows locked, for the apply.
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
  readonly journalled: boolean;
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
  /** The rows that have been counted, so that an update of their cache does not count them twice. */
  private readonly counted = new RowSet();
  private readonly batcher: Batcher;
  private rowsRead = 0;
  private readonly digester: Digest;
  private uncheckedMode: Promise<Unchecked | null> | undefined;

  constructor(private readonly options: DraftOptions) {
    ({ session: this.session, info: this.info, context: this.context, config: this.config } = options);
    ({ dialect: this.dialect, catalog: this.catalog } = options.context);
    ({ undoing: this.undoing = false, journalled: this.journalled, signal: this.signal } = options);
    this.writes = this.session.engine.writes;
    this.applying = options.sink !== undefined;
    this.audit = new WriteAudit(this.catalog);
    this.batcher = new Batcher(this, options.behaviours);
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
    return this.journalled ? (this.uncheckedMode ??= this.writes.safeguards.unchecked(this.session, this.info)) : null;
  }

  insert(model: Model, columns: string[], cells: Cell[][], options: InsertOptions = {}): Promise<void> {
    return this.batcher.insert(model, columns, cells, options);
  }

  update(model: Model, columns: string[], changes: [Row, Cell[]][], options: RankedOptions = {}): Promise<void> {
    return this.batcher.update(model, columns, changes, options);
  }

  delete(model: Model, rows: Row[], options: DeleteOptions = {}): Promise<void> {
    return this.batcher.delete(model, rows, options);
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
    const follows = batch.cause === 'cache' || batch.cause === 'touch';
    let fresh = batch.rows.length;
    this.stage.claimRows(model, batch, (key, inStage) => {
      const inChange = model.caches.length > 0 && !this.counted.add(model, key);
      if (batch.operation === 'update' && (inStage || (follows && inChange))) fresh--;
    });
    warnOfBatch(this, model, batch);
    this.written.add(model.name);
    if (this.journalled) {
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
      if (this.journalled) await inspectStage(this);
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
}
