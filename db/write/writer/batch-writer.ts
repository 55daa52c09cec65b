import { setImmediate as nextTurn } from 'node:timers/promises';
import { RowsmithError } from '../../base/errors/errors';
import { sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Result } from '../../engine/contract/driver';
import type { Session } from '../../engine/contract/session';
import { nameList } from '../../engine/contract/writes';
import type { Model } from '../../model/types/types';
import { afterPicker, columnNames, sameCells, type Batch } from '../batch/batch';
import { constraintsTo, mayHaveTriggers } from '../batch/graph';
import { insertStatements, statementsOf } from '../batch/statements';
import type { Draft } from '../draft/draft';
import { inPlainWords } from './constraint-errors';
import { completed, forecastOf, type Forecast } from './forecast';
import type { Written } from './read-back';

export interface Prepared {
  batch: Batch;
  /** For an insert, each with the number of its rows. */
  statements: [Sql, number][];
  /** Its rows are known once it has run, from this and from what the statements return. */
  forecast: Forecast | null;
  /** Otherwise: the parts of an insert's key that the database makes. */
  missing: string[];
}

export interface WriterOptions {
  /** Nothing alters a batch once it is written. */
  final?: boolean;
  /** The operations whose outcome may be foreseen. It takes a transaction that `Writes.begin` started. */
  foreseen?: Batch['operation'][];
}

type Run = Session['run'];

/** Whether the batch puts back rows that broke a constraint before. */
const isPastChecks = ({ restores }: Batch) => Boolean(restores?.orphans ?? restores?.brokenChecks);

/** Sends batches to the database. */
export class BatchWriter {
  private readonly waiting: (() => unknown)[] = [];
  private readonly onSession: Run = (statement) => this.draft.session.run(statement);
  private isUnchecked = false;
  private readonly returns: boolean;
  private readonly shapes = new Set<string>();

  constructor(
    private readonly draft: Draft,
    private readonly options: WriterOptions,
  ) {
    this.returns = draft.writes.hasReturning(draft.info);
  }

  prepare(batch: Batch): Prepared {
    const model = this.draft.catalog.model(batch.model);
    const forecast = this.options.final ? this.forecast(model, batch) : null;
    if (batch.operation !== 'insert') {
      const all = batch.rows.length > 0 ? statementsOf(model, batch, this.draft) : [];
      return { batch, statements: Array.from(all, (one) => [one, 0]), forecast, missing: [] };
    }

    const missing = forecast ? [] : batch.key.filter((name) => !batch.columns.includes(name));
    const numbered = model.columns.some(({ name, autoIncrement }) => autoIncrement && name === missing.join('\0'));
    if (missing.length > 0 && !this.returns && !numbered) {
      throw new RowsmithError(
        'INVALID_VALUE',
        `A new row of "${model.name}" needs its key, because this server cannot tell which it made.`,
      );
    }
    const keyAsked = this.mayGetOtherKeys(model) ? batch.key : missing;
    const asked = forecast ? columnNames(model).filter((_, at) => forecast.open.includes(at)) : keyAsked;
    const ask = (one: Sql) => (this.returns && asked.length > 0 ? sql`${one}\nRETURNING ${nameList(asked)}` : one);
    const inserts = insertStatements(model, batch, this.draft);
    return {
      batch,
      statements: Array.from(inserts, ([one, count]) => [ask(one), count]),
      forecast,
      missing,
    };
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
    const columns = batch.columns.filter((name) => pointedAt.includes(name));
    const valuesOf = afterPicker(batch, columns);
    const move: Batch = { ...batch, columns, rows: batch.rows.map((row) => [row[0], valuesOf(row)]) };
    const moved = afterPicker(move, batch.known);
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
    for (const statement of mode.before) await this.onSession(statement);
    this.isUnchecked = true;
    const result = await work();
    this.isUnchecked = false;
    for (const statement of mode.after) await this.onSession(statement);
    return result;
  }

  /** Gives the batch with its stored rows where those are known, and otherwise with the keys that the database made. */
  async write({ batch, statements, forecast, missing }: Prepared, run = this.onSession): Promise<Written> {
    const model = this.draft.catalog.model(batch.model);
    let [told, matched]: [Cell[][], number] = [[], 0];
    this.draft.audit.expect(model, batch);
    for (const [statement, count] of statements) {
      const { rows, affected, insertId = 0n } = await this.send(statement, model, batch, run);
      const asks = missing.length > 0 && !this.returns;
      told = told.concat((asks && (await this.draft.writes.generatedKeys?.(run, insertId, count))) || rows);
      matched += affected;
    }
    if (batch.operation !== 'insert' && model.key.length > 0 && !mayHaveTriggers(model) && matched > batch.rows.length)
      throw new RowsmithError(
        'CONFLICT',
        `The key of "${model.name}" finds more rows than were meant: ${matched} for ${batch.rows.length}.`,
      );
    if (batch.operation === 'delete') return { batch, matched };
    if (batch.operation === 'insert' && this.mayGetOtherKeys(model)) await this.restoreKeys(batch, told);
    if (forecast) return { batch, stored: completed(forecast, told), open: forecast.open };
    if (missing.length === 0) return { batch };
    const rows = batch.rows.map(([, after], index): Batch['rows'][number] => [[], [...after, ...(told[index] ?? [])]]);
    return { batch: { ...batch, columns: [...batch.columns, ...missing], rows } };
  }

  /** Null where the rows have to be read once they are written. */
  private forecast(model: Model, batch: Batch): Forecast | null {
    const { draft, options } = this;
    const shape = JSON.stringify([batch.operation, batch.columns]);
    // Nothing is foreseen of the first batch of its kind, so that a server which is not as assumed is found out.
    const trusted = options.foreseen?.includes(batch.operation) && this.shapes.has(shape);
    this.shapes.add(shape);
    const forecast = trusted ? forecastOf(draft, draft.info, batch) : null;
    if (forecast?.open.length === 0) return forecast;
    // SQLite returns values before it has given them their column's class, and an undo puts back invalid ones.
    if (batch.operation !== 'insert' || !this.returns || draft.dialect.looseTypes || draft.undoing) return null;
    return forecast ?? { rows: batch.rows.map(() => []), open: model.columns.map((_, at) => at) };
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
      await this.run({ ...batch, operation: 'update', known: batch.key, columns: batch.key, rows });
  }

  async send(statement: Sql, model: Model, { operation }: Batch, run = this.onSession): Promise<Result> {
    const started = this.draft.writes.runLarge?.(run, statement) ?? run(statement);
    const running = started.catch(inPlainWords(this.draft, model, operation));
    if (this.waiting.length === 0) return running;
    // A turn later the statement is on its way. Both must have ended before the failure of either is told.
    const work = nextTurn().then(() => this.catchUp());
    await Promise.allSettled([running, work]);
    await work;
    return running;
  }
}
