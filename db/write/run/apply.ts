import { setTimeout as sleep } from 'node:timers/promises';
import { RowsmithError, toRowsmithError } from '../../base/errors/errors';
import { sql } from '../../base/sql/fragment';
import { countOfRows } from '../../base/values/row-count';
import { inline } from '../../engine/contract/render';
import type { WriteCounter } from '../../engine/contract/safeguards';
import type { Database } from '../../engine/database';
import { checkApplicable } from '../batch/applicable';
import type { RecordedBatch } from '../batch/batch';
import { holdToPlan } from '../batch/digest';
import type { Change } from '../batch/types';
import { JOURNAL_LIMIT, type ApplyOptions, type ChangeDefinition, type Summary } from '../draft/definition';
import type { Draft, Sink } from '../draft/draft';
import { shapesOf } from '../draft/undoing/shapes';
import { inPlainWords } from '../writer/constraint-errors';
import { writeStage } from '../writer/writer';
import { freshContext, summarise, withDraft } from './plan';

/** An application that inserts a child and then counts it in its parent deadlocks with us often, and usually wins. */
const TRIES = 10;

/** One try at applying a change. */
class Attempt {
  commits = 0;
  /** The change as far as it has been committed. */
  committed: Summary | undefined;
  /** A COMMIT was sent and not answered. */
  inDoubt = false;
  altersSchema = false;
  /** Tables that were written to and cannot be rolled back. */
  readonly stuck = new Set<string>();
  private stage = 0;
  private uncommitted = false;
  private hasEvidence = false;
  private planned = false;
  private counter: WriteCounter | undefined;
  private readonly interrupt = new AbortController();

  constructor(
    private readonly database: Database,
    private readonly change: ChangeDefinition,
    private readonly options: ApplyOptions,
  ) {}

  async run(): Promise<Summary> {
    const { database, change } = this;
    const { signal, onProgress } = this.options;
    const context = await freshContext(database);
    const sink: Sink = {
      write: (draft) => this.write(draft),
      commit: (draft) => this.commit(draft).then(() => this.begin(draft)),
    };
    const apply = async (draft: Draft) => {
      await this.begin(draft);
      await change.plan(draft);
      this.planned = true;
      await draft.flush();
      this.check(draft);
      await draft.looseChildren.warn();
      await this.addToSchema(draft);
      await this.commit(draft);
      return summarise(draft, change);
    };
    // Cancel never cuts into a commit, whose outcome would then be unknown.
    const onAbort = () => this.inDoubt || this.interrupt.abort();
    signal?.addEventListener('abort', onAbort);
    try {
      const options = { context, signal, onProgress, sink, digests: this.approved !== undefined };
      return await database.write((session) => withDraft(database, session, change, options, apply), {
        signal: this.interrupt.signal,
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
      if (this.altersSchema) database.refresh();
    }
  }

  /** The digest of the plan that it is held to, if any. */
  private get approved(): string | undefined {
    return this.change.live ? undefined : this.options.digest;
  }

  private async begin(draft: Draft): Promise<void> {
    draft.progress('Starting', 0, null);
    for (const statement of draft.writes.begin(draft.undoing)) await draft.session.run(statement);
    draft.audit.startTransaction();
    this.counter = await draft.writes.safeguards.countWrites(draft.session, draft.info);
  }

  /** Makes sure, by the engine's own count, that the journal accounts for all that the transaction wrote. */
  private async audit(draft: Draft): Promise<void> {
    const { audit, writes } = draft;
    const tellsNothing = this.altersSchema || (writes.safeguards.countsRetries && !audit.mayHaveCascaded);
    if (tellsNothing || audit.warnedOf.has('triggers')) return;
    // A change of many commits does not wait for the count at each.
    const count = await this.counter?.(this.commits === 0);
    const surplus = count && audit.surplus(count);
    if (!surplus) return;
    if (audit.warnedOf.has('unseen rows') || this.options.withoutUndo) {
      draft.warnings.add(`${surplus} An undo does not put those back.`);
      return;
    }
    throw new RowsmithError(
      'CONFLICT',
      `${surplus} A cascade or a trigger that the plan could not see did that, and an undo would not put it back. To apply it all the same, pass --without-undo.`,
    );
  }

  private check(draft: Draft): void {
    const { withoutUndo, journalLimit = JOURNAL_LIMIT } = this.options;
    const { isAction, outdated = 'The rows have changed since this plan was made.' } = this.change;
    checkApplicable(draft);
    // An action has made all its writes before the first stage ends.
    if (this.approved !== undefined && (this.planned || isAction)) {
      const warning = holdToPlan(this.approved, draft.digest, outdated);
      if (warning) draft.warnings.add(warning);
    }
    if (draft.tally.bytes > journalLimit && !withoutUndo) {
      const limit = `${Math.round(journalLimit / 2 ** 20)} MB`;
      throw new RowsmithError(
        'LIMIT_EXCEEDED',
        `This change is larger than the journal's limit of ${limit}, so it could not be undone. To apply it all the same, pass --without-undo.`,
      );
    }
  }

  private async write(draft: Draft): Promise<void> {
    this.check(draft);
    for (const { model } of draft.staged) if (!draft.catalog.model(model).transactional) this.stuck.add(model);
    this.uncommitted = true;
    await writeStage(draft, (recorded) => this.keep(draft, recorded));
    this.stage++;
    this.hasEvidence = false;
  }

  private keep(draft: Draft, recorded: RecordedBatch): void {
    const { recorder, journalLimit = JOURNAL_LIMIT } = this.options;
    draft.listener?.(recorded);
    if (draft.tally.bytes <= journalLimit) {
      recorder.write({ kind: 'rows', stage: this.stage, batch: recorded });
      return;
    }
    const batch = { ...recorded, rows: recorded.rows.slice(0, 1), hashes: recorded.hashes.slice(0, 1) };
    if (!this.hasEvidence) recorder.write({ kind: 'evidence', stage: this.stage, batch });
    this.hasEvidence = true;
  }

  private async addToSchema(draft: Draft): Promise<void> {
    const steps = draft.schemaSteps.splice(0);
    for (const [done, step] of steps.entries()) {
      draft.progress(`Adding to ${step.model}`, done, steps.length);
      this.altersSchema = true;
      await draft.session.run(step.statement);
      draft.schemaSteps.push(step);
      this.options.recorder.write({
        kind: 'schema',
        model: step.model,
        statement: inline(step.statement, draft.dialect),
      });
      this.uncommitted = true;
      // The engine has committed it already, so the history must have it even if the next one fails.
      if (!draft.writes.ddl.supportsTransactionalDdl) await this.commit(draft).then(() => this.begin(draft));
    }
  }

  private async commit(draft: Draft): Promise<void> {
    const { recorder } = this.options;
    if (!this.uncommitted) {
      await draft.session.run(sql`ROLLBACK`);
      return;
    }
    await this.audit(draft);
    const summary = { ...summarise(draft, this.change), shapes: await shapesOf(draft) };
    recorder.prepare(summary);
    draft.progress('Committing', 0, null);
    this.inDoubt = true;
    try {
      await draft.session.run(sql`COMMIT`).catch(inPlainWords(draft));
    } catch (error) {
      this.inDoubt = ['CONNECTION_FAILED', 'CANCELLED'].includes(toRowsmithError(error).code);
      throw error;
    }
    [this.inDoubt, this.uncommitted] = [false, false];
    this.commits++;
    this.committed = summary;
    recorder.settle('committed');
  }
}

function aftermath({ inDoubt, commits, committed, stuck, altersSchema }: Attempt, id: string): string {
  if (inDoubt)
    return 'It is not known whether the commit went through. The history will tell once the database is back.';
  if (stuck.size > 0)
    return `What was already written to ${[...stuck].map((name) => `"${name}"`).join(', ')} could not be rolled back.`;
  if (altersSchema && commits > 0) return 'What was already created stays, and is listed in the history.';
  if (!committed) return 'Nothing was written.';
  const done = committed.tables.flatMap((counts) =>
    (['deleted', 'updated', 'inserted'] as const)
      .filter((verb) => counts[verb] > 0)
      .map((verb) => `${countOfRows(counts[verb])} ${verb} in "${counts.table}"`),
  );
  const undo = committed.cannotUndo ?? `To take them back, use Undo in the history, or: rowsmith undo ${id} --apply`;
  return `The batches that were already committed stay: ${done.join(', ')}. ${undo}`;
}

/** Plans the change again with its rows locked, and writes it in one transaction. The journal is on disk before the commit. */
export async function applyChange(
  database: Database,
  change: ChangeDefinition,
  options: ApplyOptions,
): Promise<Change> {
  for (let tries = 1; ; tries++) {
    const attempt = new Attempt(database, change, options);
    try {
      const { counts, tables, warnings, cannotUndo } = await attempt.run();
      warnings.push(...((await change.afterCommit?.()) ?? []));
      return {
        id: attempt.commits > 0 ? options.recorder.id : null,
        applied: true,
        counts,
        tables,
        warnings,
        cannotUndo,
      };
    } catch (thrown) {
      const error = toRowsmithError(thrown);
      options.recorder.settle(attempt.inDoubt ? 'unknown' : 'rolled-back');
      const repeatable = attempt.commits === 0 && attempt.stuck.size === 0 && tries < TRIES;
      if (repeatable && database.writes.isDeadlock(error.cause)) await sleep(50 * tries + Math.random() * 100);
      else
        throw new RowsmithError(
          error.code,
          `${error.message.replace(/(?<![.?!])$/, '.')} ${aftermath(attempt, options.recorder.id)}`,
          {
            cause: error.cause,
            path: error.path,
          },
        );
    }
  }
}
