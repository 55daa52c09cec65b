import { AsyncLocalStorage } from 'node:async_hooks';
import { basename } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RowsmithError } from '../../db/base/errors/errors';
import type { Database } from '../../db/engine/database';
import { addressOf } from '../../db/engine/settings/settings';
import type { Catalog } from '../../db/model/catalog/catalog';
import { DatabaseHolder } from './database-holder';
import { contributionsOf } from './extensions/contributions';
import { identityOf } from './identity';
import type { Project } from './project';
import { readSetup, targetOfUrl, type Setup, type SetupOptions, type Target } from './setup';
import { statusOf, type ConnectionStatus, type ProjectStatus } from './status';

/** One database of a project: where it is, whether it may be written, and its `Database` once that is open. */
export class Connection {
  /** What the env files said. It is read again until a database is open, and after that only by `reconnect`. */
  setup: Setup;
  readonly #options: SetupOptions;
  readonly #holder = new DatabaseHolder();
  readonly #shownIdentity = new AsyncLocalStorage<string | undefined>();
  /** A URL entered in the dashboard. It replaces the setup's target until `reconnect`. */
  #enteredTarget: Target | undefined;
  #catalogWarnings: string[] = [];

  /** Nothing is connected until the database is asked for. It closes with the project. */
  constructor(
    readonly project: Project,
    { url, env = project.options.env }: Pick<SetupOptions, 'url' | 'env'>,
  ) {
    this.#options = { ...project.options, url, env };
    this.setup = readSetup(this.#options);
    project.onClose(() => this.#holder.close());
  }

  /** The database, connected on first use and set up by the current rowsmith.json. */
  async database(): Promise<Database> {
    if (!this.#isOpen) this.setup = readSetup(this.#options);
    const database = await this.#open(this.#target);
    const shown = this.#shownIdentity.getStore();
    if (shown === undefined) return database;
    const connected = identityOf(database, this.project.directory);
    if (connected === shown) return database;
    const message = `This page shows ${shown}, but Rowsmith is now connected to ${connected}. Nothing was read or written there.`;
    throw new RowsmithError('CONFLICT', message, { path: ['Rowsmith-Database'] });
  }

  async catalog(): Promise<Catalog> {
    return (await this.database()).catalog();
  }

  /**
   * Runs `work` for a page that shows the database with this identity. If the connection has moved to another since,
   * `database()` refuses, in `work` and in the jobs that it starts.
   */
  onShownDatabase<T>(identity: string | undefined, work: () => T): T {
    return this.#shownIdentity.run(identity, work);
  }

  /** Pings the database, so polling this notices when it goes away and when it comes back. */
  async status(): Promise<ProjectStatus> {
    // A connection that works keeps the settings that it was made with, read-only mode above all.
    let connection = this.#isOpen ? await this.#ping() : undefined;
    if (connection?.state !== 'connected') {
      this.setup = readSetup(this.#options);
      // The ping may have used a pooled connection that died in an outage which is now over.
      const mayBeStale = connection?.cause === 'other';
      if (!connection || mayBeStale || !this.#isOpen) connection = await this.#ping();
    }
    if (connection.state === 'connected') await this.#noteCatalogWarnings();
    else this.#catalogWarnings = [];
    const { directory, demo, configFile } = this.project;
    const { error } = configFile.read();
    const { environment, readOnly } = this.setup;
    const warnings = [...(error ? [error.message] : []), ...this.#catalogWarnings, ...this.setup.warnings];
    const { database } = this.#holder;
    const identity = database && connection.state === 'connected' ? identityOf(database, directory) : null;
    return { name: basename(directory), directory, environment, demo, readOnly, warnings, connection, identity };
  }

  /** Moves to another database without editing any file. If that fails, the present one stays. */
  async connect(url: string): Promise<ProjectStatus> {
    const target = targetOfUrl(url, this.project.directory, 'the URL entered in the dashboard');
    await this.#open(target);
    this.#enteredTarget = target;
    return this.status();
  }

  /** Where the env files now lead, if the open database was reached with other settings. */
  newSettings(): Pick<ConnectionStatus, 'address' | 'source'> | null {
    const { target } = readSetup(this.#options);
    if (!this.#isOpen || this.#holder.holds(target)) return null;
    if ('settings' in target) return { address: addressOf(target.settings), source: target.source };
    return this.#enteredTarget ? null : { address: null, source: target.source };
  }

  /** Tries what the env files now say, and leaves the open database as it is. */
  async testSettings(): Promise<ConnectionStatus> {
    return statusOf(readSetup(this.#options).target, async (settings) => {
      const { Database } = await import('../../db/engine/database');
      const database = await Database.open(settings);
      await database.close();
      return database;
    });
  }

  /** Moves to what the env files now say. If that fails, the present database stays. Read-only mode is never lifted. */
  async reconnect(): Promise<ProjectStatus> {
    const fresh = readSetup(this.#options);
    const setup = { ...fresh, readOnly: this.setup.readOnly ?? fresh.readOnly };
    await this.#open(setup.target, setup);
    this.setup = setup;
    this.#enteredTarget = undefined;
    return this.status();
  }

  /** Reads rowsmith.json, the application's models and the schema again. */
  async refresh(): Promise<void> {
    this.project.configFile.forget();
    this.project.modelFiles.forget();
    (await this.database()).refresh();
  }

  get #target(): Target {
    return this.#enteredTarget ?? this.setup.target;
  }

  get #isOpen(): boolean {
    return this.#holder.holds(this.#target);
  }

  async #open(target: Target, { readOnly, timezone } = this.setup): Promise<Database> {
    if ('failure' in target)
      throw new RowsmithError('CONNECTION_FAILED', `${target.failure.message} ${target.failure.hint}`);
    const { config } = this.project.configFile.read();
    const application = this.project.modelFiles.read(config?.sequelize);
    const options = { readOnly, config, application, extensions: await contributionsOf(this.project) };
    return this.#holder.open(target.settings, { ...options, timezone: config?.timezone ?? timezone });
  }

  #ping(target = this.#target): Promise<ConnectionStatus> {
    return statusOf(target, async () => {
      const database = await this.#open(target);
      await database.ping();
      return database;
    });
  }

  /** Takes the warnings of a catalog that is already built. One that is still being read is not waited for. */
  async #noteCatalogWarnings(): Promise<void> {
    const read = async () => {
      const database = await this.#open(this.#target);
      this.#catalogWarnings = this.project.configFile.read().config ? (await database.catalog()).warnings : [];
    };
    // A catalog that cannot be read is reported by the requests that need it.
    await Promise.race([read().catch(() => {}), nextTurn()]);
  }
}
