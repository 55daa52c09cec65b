import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf, RowsmithError, toRowsmithError } from '../../base/errors/errors';
import { EMPTY, raw, Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Dialect } from './dialect';
import type { Result, Wire } from './driver';
import type { Engine } from './engine';
import { render, type BoundSql } from './render';

export interface RunOptions {
  /** Aborting ends the running statement, on the server too. */
  signal?: AbortSignal;
  /** Milliseconds that each statement may take. */
  timeout?: number;
}

/** A statement that has ended, well or not. */
export interface StatementEvent extends BoundSql {
  sql: Sql;
  dialect: Dialect;
  /** Milliseconds since the epoch, with a fraction. */
  startedAt: number;
  milliseconds: number;
  /** Returned or written. */
  rows: number;
  error?: RowsmithError;
}

const observers = new AsyncLocalStorage<(event: StatementEvent) => void>();

/** Reports each statement that `work` runs, however deep and across awaits. */
export function observeStatements<T>(observer: (event: StatementEvent) => void, work: () => T): T {
  return observers.run(observer, work);
}

/** The table that a statement writes to or first reads, if it is one that we built. */
function firstTable({ parts }: Sql): string | undefined {
  const names: string[] = [];
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else if (names.length > 0 && !text.endsWith('.')) break;
    else if ('identifier' in part && (names.length > 0 || /\b(?:FROM|INTO|UPDATE|ABORT|ONLY) $/.test(text))) {
      names.push(part.identifier);
      text = '';
    }
  }
  return names.length > 0 ? names.join('.') : undefined;
}

/** The executor: one connection, on which every statement gets its trace, time limit and cancellation. */
export class Session {
  /** Statements that give up the locks which outlast a transaction, by the name of each. */
  readonly releases = new Map<string, Sql>();
  private spoiled = false;
  private interruption: { error: RowsmithError; sent: Promise<void> } | undefined;

  constructor(
    private readonly wire: Wire,
    readonly engine: Engine,
    readonly dialect: Dialect,
    private readonly options: { signals?: AbortSignal[]; timeout?: number; latest?: Sql; patience?: number },
  ) {}

  /** Ends a SELECT that must see what others have committed, in a transaction that would show it an older snapshot. */
  get latest(): Sql {
    return this.options.latest ?? EMPTY;
  }

  /** The seconds to wait for a lock whose deadlocks the engine cannot see. */
  get patience(): number {
    return this.options.patience ?? 30;
  }

  async run(sql: Sql): Promise<Result> {
    const watch = this.watch(sql);
    try {
      const result = await watch.race(this.wire.run(watch.statement));
      watch.count(result.fields.length > 0 ? result.rows.length : result.affected);
      return result;
    } finally {
      watch.end();
    }
  }

  /** Runs a statement that the engine may refuse, and then gives null. The transaction goes on either way. */
  async attempt(statement: Sql): Promise<Result | null> {
    const guard = (step: string) => (this.engine.writes.failureEndsTransaction ? this.run(raw(step)) : null);
    await guard('SAVEPOINT attempt');
    const result = await this.run(statement).catch(async (error: unknown) => {
      const { code, cause } = toRowsmithError(error);
      const { writes } = this.engine;
      const refused = code === 'DATABASE_ERROR' || code === 'FORBIDDEN' || code === 'CONSTRAINT';
      if (!refused || writes.isDeadlock(cause) || writes.isLockTimeout(cause)) throw error;
      await guard('ROLLBACK TO SAVEPOINT attempt');
      return null;
    });
    await guard('RELEASE SAVEPOINT attempt');
    return result;
  }

  /** The rows by column name, for our own statements, whose names are known. */
  async records<Row = Record<string, Cell>>(sql: Sql): Promise<Row[]> {
    const { fields, rows } = await this.run(sql);
    return rows.map((row) => Object.fromEntries(fields.map(({ name }, index) => [name, row[index]])) as Row);
  }

  /** The rows in batches, read no faster than they are taken. Nothing else can run on the session meanwhile. */
  async *stream(sql: Sql, batchSize = 1000): AsyncGenerator<Result> {
    const watch = this.watch(sql);
    const batches = this.wire.stream(watch.statement, batchSize);
    let finished = false;
    try {
      for (;;) {
        const step = await watch.race(batches.next());
        if (step.done) break;
        watch.count(step.value.rows.length);
        yield step.value;
      }
      finished = true;
    } catch (error) {
      finished = true;
      throw error;
    } finally {
      if (!finished) this.interrupt(new RowsmithError('CANCELLED', 'The rest of the result was not read.'));
      watch.end();
    }
  }

  /** Keeps the connection from being used again, because its state was changed or is unknown. */
  spoil(): void {
    this.spoiled = true;
  }

  /** Call it once a transaction has ended. */
  async unlock(): Promise<void> {
    for (const statement of this.releases.values()) await this.run(statement);
    this.releases.clear();
  }

  /** Gives the connection back, or closes it, which rolls back whatever it had begun. */
  async end(): Promise<void> {
    if (!this.spoiled && this.releases.size > 0) await this.unlock().catch(() => this.spoil());
    await this.interruption?.sent;
    if (this.spoiled) await this.wire.discard();
    else this.wire.release();
  }

  private interrupt(error: RowsmithError): void {
    this.spoil();
    // Should the server be out of reach, closing the connection is all that is left to do.
    this.interruption ??= { error, sent: this.wire.cancel().catch(() => undefined) };
  }

  private explain(error: unknown, statement: Sql): RowsmithError {
    if (error instanceof RowsmithError) return error;
    const code = this.engine.classify(error);
    if (this.engine.writes.isLockTimeout(error)) {
      const table = firstTable(statement);
      const message = `${table === undefined ? 'The database' : `"${table}"`} stayed locked by another client for too long (${messageOf(error)}). Try again once its transaction has ended.`;
      return new RowsmithError(code, message, { cause: error });
    }
    if (code !== 'CONNECTION_FAILED') return new RowsmithError(code, messageOf(error), { cause: error });
    this.spoil();
    return new RowsmithError(code, `The connection to the database was lost: ${messageOf(error)}`, { cause: error });
  }

  private watch(sql: Sql) {
    const { signals = [], timeout } = this.options;
    if (this.interruption) throw this.interruption.error;
    if (signals.some(({ aborted }) => aborted)) throw new RowsmithError('CANCELLED', 'Cancelled.');
    const statement = render(sql, this.dialect);
    if (statement.parameters.length > this.dialect.maxParameters) {
      const counts = `${statement.parameters.length} values, and the database takes ${this.dialect.maxParameters}`;
      throw new RowsmithError('LIMIT_EXCEEDED', `The statement has ${counts}.`);
    }

    const observer = observers.getStore();
    const started = performance.now();
    let rows = 0;
    let error: RowsmithError | undefined;
    let abandon: ((reason: RowsmithError) => void) | undefined;
    const stop = (reason: RowsmithError) => {
      this.interrupt(reason);
      abandon?.(reason);
    };
    const onAbort = () => stop(new RowsmithError('CANCELLED', 'Cancelled.'));
    const onTimeout = (limit: number) =>
      stop(new RowsmithError('TIMEOUT', `The statement was stopped at its time limit of ${limit / 1000} s.`));
    const timer = timeout === undefined ? undefined : setTimeout(onTimeout, timeout, timeout);
    for (const signal of signals) signal.addEventListener('abort', onAbort);

    return {
      statement,
      count: (more: number) => (rows += more),
      race: async <T>(work: Promise<T>): Promise<T> => {
        try {
          return await new Promise<T>((resolve, reject) => {
            abandon = reject;
            work.then(resolve, reject);
            if (this.interruption) reject(this.interruption.error);
          });
        } catch (thrown) {
          throw (error = this.explain(thrown, sql));
        }
      },
      end: () => {
        clearTimeout(timer);
        for (const signal of signals) signal.removeEventListener('abort', onAbort);
        const timing = { startedAt: performance.timeOrigin + started, milliseconds: performance.now() - started };
        observer?.({ ...statement, ...timing, sql, dialect: this.dialect, rows, error });
      },
    };
  }
}
