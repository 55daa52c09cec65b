import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Model } from '../catalog/types';
import type { Session } from '../connection/session';
import type { Result, ServerInfo } from '../dialects/driver';
import { nameList } from '../dialects/writes';
import { RowsmithError } from '../errors';
import { sql, type Sql } from '../sql/fragment';
import type { Cell } from '../values/types';
import { columnNames, type Batch } from './batch';
import { inPlainWords } from './constraint-errors';
import type { Draft } from './draft';
import { completed, forecastOf, type Forecast } from './forecast';
import type { Written } from './read-back';
import { insertStatements, statementsOf } from './statements';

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
  info: ServerInfo;
  /** Nothing alters a batch once it is written. */
  final?: boolean;
  /** The operations whose outcome may be foreseen. It takes a transaction that `Writes.begin` started. */
  foreseen?: Batch['operation'][];
}

type Run = Session['run'];

/** MySQL gives the rows of one plain INSERT consecutive numbers, and tells the first. */
async function numbersFrom(first: bigint, count: number, run: Run): Promise<Cell[][]> {
  const { rows } = await run(sql`SELECT @@auto_increment_increment`);
  return Array.from({ length: count }, (_, index) => [first + BigInt(index) * BigInt(String(rows[0]?.[0]))]);
}

/** Sends batches to the database. */
export class BatchWriter {
  private readonly waiting: (() => unknown)[] = [];
  private readonly run: Run = (statement) => this.draft.session.run(statement);
  private readonly returns: boolean;
  private readonly shapes = new Set<string>();

  constructor(
    private readonly draft: Draft,
    private readonly options: WriterOptions,
  ) {
    this.returns = draft.writes.hasReturning(options.info);
  }

  prepare(batch: Batch): Prepared {
    const { catalog, session } = this.draft;
    const model = catalog.model(batch.model);
    const forecast = this.options.final ? this.forecast(model, batch) : null;
    if (batch.operation !== 'insert') {
      const all = batch.rows.length > 0 ? statementsOf(model, batch, this.draft) : [];
      return { batch, statements: Array.from(all, (one) => [session.ready(one), 0]), forecast, missing: [] };
    }

    const missing = forecast ? [] : batch.key.filter((name) => !batch.columns.includes(name));
    const numbered = model.columns.some(({ name, autoIncrement }) => autoIncrement && name === missing.join('\0'));
    if (missing.length > 0 && !this.returns && !numbered) {
      throw new RowsmithError(
        'INVALID_VALUE',
        `A new row of "${model.name}" needs its key, because this server cannot tell which it made.`,
      );
    }
    const asked = forecast ? columnNames(model).filter((_, at) => forecast.open.includes(at)) : missing;
    const ask = (one: Sql) => (this.returns && asked.length > 0 ? sql`${one}\nRETURNING ${nameList(asked)}` : one);
    const inserts = insertStatements(model, batch, this.draft);
    return {
      batch,
      statements: Array.from(inserts, ([one, count]) => [session.ready(ask(one)), count]),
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

  /** Gives the batch with its stored rows where those are known, and otherwise with the keys that the database made. */
  async write({ batch, statements, forecast, missing }: Prepared, run: Run = this.run): Promise<Written> {
    const model = this.draft.catalog.model(batch.model);
    let told: Cell[][] = [];
    for (const [statement, count] of statements) {
      const { rows, insertId = 0n } = await this.send(run(statement), model, batch);
      told = told.concat(missing.length > 0 && !this.returns ? await numbersFrom(insertId, count, run) : rows);
    }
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
    const forecast = trusted ? forecastOf(draft, options.info, batch) : null;
    if (forecast?.open.length === 0) return forecast;
    // SQLite returns values before it has given them their column's class, and an undo puts back invalid ones.
    if (batch.operation !== 'insert' || !this.returns || draft.dialect.looseTypes || draft.undoing) return null;
    return forecast ?? { rows: batch.rows.map(() => []), open: model.columns.map((_, at) => at) };
  }

  private async send(started: Promise<Result>, model: Model, { operation }: Batch): Promise<Result> {
    const running = started.catch(inPlainWords(this.draft, model, operation));
    if (this.waiting.length === 0) return running;
    // A turn later the statement is on its way. Both must have ended before the failure of either is told.
    const work = nextTurn().then(() => this.catchUp());
    await Promise.allSettled([running, work]);
    await work;
    return running;
  }
}
