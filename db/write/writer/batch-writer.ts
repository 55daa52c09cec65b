import { setImmediate as nextTurn } from 'node:timers/promises';
import { RowsmithError } from '../../base/errors/errors';
import { sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Result } from '../../engine/contract/driver';
import { nameList } from '../../engine/contract/writes';
import type { Model } from '../../model/types/types';
import { afterPicker, columnNames, sameCells, type Batch } from '../batch/batch';
import { constraintsTo, mayHaveTriggers } from '../batch/graph';
import { insertStatements, statementsOf } from '../batch/statements';
import type { Draft } from '../draft/draft';
import { inPlainWords } from './constraint-errors';
import type { Written } from './read-back';

export interface Prepared {
  batch: Batch;
  /** For an insert, each with the number of its rows. */
  statements: [Sql, number][];
  /** Its statements return its rows whole, as they were stored. */
  returnsRows: boolean;
  /** Otherwise: the parts of an insert's key that the database makes. */
  missing: string[];
}

/** Whether the batch puts back rows that broke a constraint before. */
const isPastChecks = ({ restores }: Batch) => Boolean(restores?.orphans ?? restores?.brokenChecks);

/** Sends batches to the database. */
export class BatchWriter {
  private readonly waiting: (() => unknown)[] = [];
  private isUnchecked = false;
  private readonly returns: boolean;

  constructor(
    private readonly draft: Draft,
    /** Nothing alters a batch once it is written. */
    private readonly isFinal: boolean,
  ) {
    this.returns = draft.writes.hasReturning(draft.info);
  }

  prepare(batch: Batch): Prepared {
    const model = this.draft.catalog.model(batch.model);
    if (batch.operation !== 'insert') {
      const all = batch.rows.length > 0 ? statementsOf(model, batch, this.draft) : [];
      return { batch, statements: Array.from(all, (one) => [one, 0]), returnsRows: false, missing: [] };
    }

    // SQLite returns values before it has given them their column's class, and an undo puts back invalid ones.
    const returnsRows = this.isFinal && this.returns && !this.draft.dialect.looseTypes && !this.draft.undoing;
    const missing = returnsRows ? [] : batch.key.filter((name) => !batch.afterColumns.includes(name));
    const numbered = model.columns.some(({ name, autoIncrement }) => autoIncrement && name === missing.join('\0'));
    if (missing.length > 0 && !this.returns && !numbered) {
      throw new RowsmithError(
        'INVALID_VALUE',
        `A new row of "${model.name}" needs its key, because this server cannot tell which it made.`,
      );
    }
    const keyAsked = this.mayGetOtherKeys(model) ? batch.key : missing;
    const asked = returnsRows ? columnNames(model) : keyAsked;
    const ask = (one: Sql) => (this.returns && asked.length > 0 ? sql`${one}\nRETURNING ${nameList(asked)}` : one);
    const inserts = insertStatements(model, batch, this.draft);
    return { batch, statements: Array.from(inserts, ([one, count]) => [ask(one), count]), returnsRows, missing };
  }

  /** Leaves work that needs no database for the time that the next statement takes. */
  meanwhile(work: () => unknown): void {
    this.waiting.push(work);
  }

  catchUp(): void {
    for (const work of this.waiting.splice(0)) work();
  }

  /** Prepares a batch and writes it. */
  async run(batch: Batch): Promise<Written> {
    const rest = isPastChecks(batch) && batch.operation === 'update' ? await this.moveKeysFirst(batch) : batch;
    return this.asRestored(rest, () => this.write(this.prepare(rest)));
  }

  /** With foreign keys off, a new key would not be passed on to the children. Gives what is left to write. */
  private async moveKeysFirst(batch: Batch): Promise<Batch> {
    const { catalog } = this.draft;
    const pointedAt = constraintsTo(catalog, catalog.model(batch.model)).flatMap(({ references }) => references);
    const columns = batch.afterColumns.filter((name) => pointedAt.includes(name));
    const valuesOf = afterPicker(batch, columns);
    const move: Batch = { ...batch, afterColumns: columns, rows: batch.rows.map((row) => [row[0], valuesOf(row)]) };
    const moved = afterPicker(move, batch.beforeColumns);
    if (move.rows.every((row) => sameCells(row[0], moved(row)))) return batch;
    await this.write(this.prepare(move));
    return { ...batch, rows: move.rows.map((row, at) => [moved(row), batch.rows[at]?.[1] ?? []]) };
  }

  /** Inserts rows that need one another, so that their foreign keys are checked only once all are there. */
  async insertRing(batches: (() => Batch)[], values: number): Promise<void> {
    const { draft } = this;
    const { safeguards } = draft.writes;
    if (!safeguards.insertTogether || values > draft.dialect.maxParameters) {
      // An undo has made sure of every parent itself.
      for (const read of batches) await (draft.undoing ? this.unchecked(() => this.run(read())) : this.run(read()));
      return;
    }
    const all = batches.map((read) => read());
    const inserts = all.flatMap((batch) => [...statementsOf(draft.catalog.model(batch.model), batch, draft)]);
    for (const batch of all) draft.audit.expect(draft.catalog.model(batch.model), batch);
    const first = all.find(({ restores }) => restores?.orphans) ?? all[0];
    if (!first) return;
    const statement = safeguards.insertTogether(inserts);
    await this.asRestored(first, () => this.send(statement, draft.catalog.model(first.model), first));
  }

  /** Lets `work` write past the constraints, if the batch puts back rows that broke them before. */
  asRestored<T>(batch: Batch, work: () => Promise<T>): Promise<T> {
    return isPastChecks(batch) ? this.unchecked(work) : work();
  }

  /** Lets `work` write past the constraints, where the account may. After a failure the connection is not used again. */
  async unchecked<T>(work: () => Promise<T>): Promise<T> {
    const mode = this.isUnchecked ? null : await this.draft.unchecked();
    if (!mode) return work();
    for (const statement of mode.before) await this.draft.session.run(statement);
    this.isUnchecked = true;
    const result = await work();
    this.isUnchecked = false;
    for (const statement of mode.after) await this.draft.session.run(statement);
    return result;
  }

  /** Gives the batch with its stored rows where those are known, and otherwise with the keys that the database made. */
  async write({ batch, statements, returnsRows, missing }: Prepared): Promise<Written> {
    const model = this.draft.catalog.model(batch.model);
    let [told, matched]: [Cell[][], number] = [[], 0];
    this.draft.audit.expect(model, batch);
    for (const [statement, count] of statements) {
      const { rows, affected, insertId = 0n } = await this.send(statement, model, batch);
      const asks = missing.length > 0 && !this.returns;
      told = told.concat(
        (asks && (await this.draft.writes.generatedKeys?.(this.draft.session, insertId, count))) || rows,
      );
      matched += affected;
    }
    if (batch.operation !== 'insert' && model.key.length > 0 && !mayHaveTriggers(model) && matched > batch.rows.length)
      throw new RowsmithError(
        'CONFLICT',
        `The key of "${model.name}" finds more rows than were meant: ${matched} for ${batch.rows.length}.`,
      );
    if (batch.operation === 'delete') return { batch, matched };
    if (batch.operation === 'insert' && this.mayGetOtherKeys(model)) await this.restoreKeys(batch, told);
    if (returnsRows) return { batch, stored: told };
    if (missing.length === 0) return { batch };
    const rows = batch.rows.map(([, after], index): Batch['rows'][number] => [[], [...after, ...(told[index] ?? [])]]);
    return { batch: { ...batch, afterColumns: [...batch.afterColumns, ...missing], rows } };
  }

  /** A trigger can give a row that comes back another key, by which it would not be found. */
  private mayGetOtherKeys({ triggers, key }: Model): boolean {
    const { undoing, dialect } = this.draft;
    return undoing && this.returns && !dialect.looseTypes && triggers.length > 0 && key.length > 0;
  }

  private async restoreKeys(batch: Batch, given: Cell[][]): Promise<void> {
    const wanted = batch.rows.map(afterPicker(batch, batch.key));
    const pairs = given.map((key, at): Batch['rows'][number] => [key, wanted[at] ?? []]);
    const rows = pairs.filter(([key, old]) => !sameCells(key, old));
    if (rows.length > 0 && given.length === wanted.length)
      await this.run({ ...batch, operation: 'update', beforeColumns: batch.key, afterColumns: batch.key, rows });
  }

  async send(statement: Sql, model: Model, { operation }: Batch): Promise<Result> {
    const { session, writes } = this.draft;
    const started = writes.runLarge?.(session, statement) ?? session.run(statement);
    const running = started.catch(inPlainWords(this.draft, model, operation));
    if (this.waiting.length === 0) return running;
    // A turn later the statement is on its way. Both must have ended before the failure of either is told.
    const work = nextTurn().then(() => this.catchUp());
    await Promise.allSettled([running, work]);
    await work;
    return running;
  }
}
