import { setMaxListeners } from 'node:events';
import { basename } from 'node:path';
import { RowsmithError } from '../base/errors/errors';
import { sql, type Sql } from '../base/sql/fragment';
import { NO_APPLICATION, type Application } from '../model/catalog/application';
import { buildCatalog, type Catalog } from '../model/catalog/catalog';
import { EMPTY_CONFIG, type Config } from '../model/catalog/config';
import { qualifiedTables } from '../model/catalog/qualified-tables';
import type { Extensions } from '../model/types/extensions';
import type { Table } from '../model/types/types';
import type { Dialect } from './contract/dialect';
import type { CreatePool, Pool, Result, ServerInfo } from './contract/driver';
import type { Engine } from './contract/engine';
import { connectionProblem } from './contract/problem';
import { Session, type RunOptions } from './contract/session';
import type { Writes } from './contract/writes';
import { ENGINES } from './dialects';
import type { ConnectionSettings } from './settings/settings';

export interface DatabaseOptions {
  /** Why writes are forbidden. */
  readOnly?: string | null;
  config?: Config;
  extensions?: Extensions;
  /** A promise, so that the application's files are read while the connection is made. */
  application?: Promise<Application>;
  /** The application's time zone, for relative dates and timestamps. */
  timezone?: string;
}

type Inputs = Parameters<typeof buildCatalog>;

function connectionError(error: unknown, settings: ConnectionSettings): RowsmithError {
  const { message, hint } = connectionProblem(error, settings);
  return new RowsmithError('CONNECTION_FAILED', `${message} ${hint}`, { cause: error });
}

/** One database: its connections, its dialect and its catalog. */
export class Database {
  private writers: Pool | undefined;
  private tables: Promise<Table[]> | undefined;
  private wanted: { config: Config; application: Application; tables: string[] } | undefined;
  private built: { inputs: Inputs; catalog: Catalog } | undefined;
  private readonly closing = new AbortController();

  private constructor(
    readonly settings: ConnectionSettings,
    readonly info: ServerInfo,
    readonly dialect: Dialect,
    readonly engine: Engine,
    private readonly createPool: CreatePool,
    private readonly readers: Pool,
    private options: DatabaseOptions,
  ) {
    setMaxListeners(0, this.closing.signal);
  }

  /** Connects, or throws `CONNECTION_FAILED` with the cause. */
  static async open(settings: ConnectionSettings, options: DatabaseOptions = {}): Promise<Database> {
    const engine = ENGINES[settings.engine];
    const createPool = await engine.loadDriver();
    let readers: Pool | undefined;
    try {
      readers = createPool(settings, true);
      const session = new Session(await readers.acquire(), engine, engine.dialect, {});
      const { info, dialect } = await engine.greet(session).finally(() => session.end());
      const database = 'file' in settings ? basename(settings.file) : info.database;
      return new Database(settings, { ...info, database }, dialect, engine, createPool, readers, options);
    } catch (error) {
      await readers?.close();
      throw connectionError(error, settings);
    }
  }

  get writes(): Writes {
    return this.engine.writes;
  }

  get readOnly(): string | null {
    return this.options.readOnly ?? null;
  }

  get config(): Config {
    return this.options.config ?? EMPTY_CONFIG;
  }

  get timezone(): string {
    return this.options.timezone ?? this.config.timezone ?? 'UTC';
  }

  configure(options: DatabaseOptions): void {
    this.options = { ...this.options, ...options };
  }

  async catalog(): Promise<Catalog> {
    const inputs = await this.inputsWith(this.config);
    if (!this.built?.inputs.every((input, index) => input === inputs[index]))
      this.built = { inputs, catalog: buildCatalog(...inputs) };
    return this.built.catalog;
  }

  /** The catalog as it would be with other settings. */
  async catalogWith(config: Config): Promise<Catalog> {
    return buildCatalog(...(await this.inputsWith(config)));
  }

  /** Forgets the catalog, so that the next use reads the schema again. */
  refresh(): void {
    this.tables = undefined;
  }

  /** Runs a read. If it fails as it would after a migration, the schema is read again and it gets one more try. */
  async despiteSchemaChange<T>(work: () => Promise<T>): Promise<T> {
    const known = this.tables;
    try {
      return await work();
    } catch (error) {
      const suspect = error instanceof RowsmithError && ['DATABASE_ERROR', 'NOT_FOUND'].includes(error.code);
      if (!suspect || !known) throw error;
      if (this.tables === known) this.refresh();
      return work();
    }
  }

  /** Lends `work` a session in which the engine refuses writes. */
  async read<T>(work: (session: Session) => Promise<T>, options: RunOptions = {}): Promise<T> {
    const session = await this.session(this.readers, options);
    return work(session).finally(() => session.end());
  }

  /** Lends `work` a session that can write. It is the only way to one, so read-only mode is enforced here. */
  async write<T>(work: (session: Session) => Promise<T>, options: RunOptions = {}): Promise<T> {
    if (this.readOnly !== null) throw new RowsmithError('READ_ONLY', this.readOnly);
    this.writers ??= this.createPool(this.settings, false);
    const session = await this.session(this.writers, options);
    try {
      return await work(session);
    } catch (error) {
      // It may be inside a transaction.
      session.spoil();
      throw error;
    } finally {
      await session.end();
    }
  }

  /** Runs one statement that reads. */
  run(statement: Sql, options?: RunOptions): Promise<Result> {
    return this.read((session) => session.run(statement), options);
  }

  /** Runs one statement that reads, and yields its rows in batches. */
  async *stream(statement: Sql, options: RunOptions & { batchSize?: number } = {}): AsyncGenerator<Result> {
    const session = await this.session(this.readers, options);
    try {
      yield* session.stream(statement, options.batchSize);
    } finally {
      await session.end();
    }
  }

  async ping(): Promise<void> {
    await this.run(sql`SELECT 1`, { timeout: 10_000 });
  }

  /** Cancels what is running, and closes every connection. */
  async close(): Promise<void> {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    await Promise.all([this.readers.close(), this.writers?.close()]);
  }

  private async inputsWith(config: Config): Promise<Inputs> {
    const application = (await this.options.application) ?? NO_APPLICATION;
    if (this.wanted?.config !== config || this.wanted.application !== application) {
      const tables = qualifiedTables(config, application);
      if (tables.join('\0') !== this.wanted?.tables.join('\0')) this.refresh();
      this.wanted = { config, application, tables };
    }
    const { tables: wanted } = this.wanted;
    this.tables ??= this.read((session) => this.engine.introspect(session, this.info, wanted)).catch(
      (error: unknown) => {
        this.refresh();
        throw error;
      },
    );
    return [await this.tables, config, this.options.extensions, application];
  }

  private async session(pool: Pool, { signal, timeout }: RunOptions): Promise<Session> {
    if (this.closing.signal.aborted) throw new RowsmithError('CANCELLED', 'The connection has been closed.');
    try {
      const signals = signal ? [signal, this.closing.signal] : [this.closing.signal];
      return new Session(await pool.acquire(), this.engine, this.dialect, { signals, timeout });
    } catch (error) {
      throw connectionError(error, this.settings);
    }
  }
}
