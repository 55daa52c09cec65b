import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RowsmithError } from '../../db/base/errors/errors';
import type { Database } from '../../db/engine/database';
import { addressOf } from '../../db/engine/settings/settings';
import type { Extensions } from '../../db/model/types/extensions';
import { stampOf } from '../base/files/stamps';
import { locateEnvFile } from '../readers/dotenv/environment';
import { ModelFiles } from '../readers/models/model-files';
import { ConfigFile } from './config-file';
import { Connection, errorOf, statusOf } from './connection';
import { checked } from './database-check';
import { readSetup, targetOfUrl, type Setup, type SetupOptions, type Target } from './setup';
import type { ConnectionStatus, ProjectStatus } from './status';

export interface ProjectOptions extends Partial<SetupOptions> {
  directory: string;
  demo?: boolean;
  /** Gives what the project's plugins add to the catalog. Without it they add nothing. */
  loadExtensions?: (project: Project) => Promise<Extensions>;
}

/** An application's folder: its settings, and the database that they lead to. */
export class Project {
  readonly directory: string;
  readonly configFile: ConfigFile;
  readonly options: Readonly<SetupOptions>;
  readonly #demo: boolean;
  readonly #loadExtensions: ProjectOptions['loadExtensions'];
  readonly #connection = new Connection();
  readonly #modelFiles: ModelFiles;
  readonly #closers: (() => unknown)[] = [];
  #setup: Setup;
  /** A URL given in the dashboard. It replaces the project's own settings until `reconnect`. */
  #chosen: Target | undefined;
  #catalogWarnings: string[] = [];

  /** Reads the folder's settings. Nothing is connected until the database is asked for. */
  constructor({ demo = false, loadExtensions, ...options }: ProjectOptions) {
    this.directory = resolve(options.directory);
    if (!statSync(this.directory, { throwIfNoEntry: false })?.isDirectory()) {
      throw new RowsmithError('NOT_FOUND', `The project folder ${this.directory} does not exist, or is not a folder.`);
    }
    if (options.env !== undefined) locateEnvFile(this.directory, options.env);
    this.#demo = demo;
    this.#loadExtensions = loadExtensions;
    // The shell's DATABASE_URL must never pass for the demo's.
    this.options = { variables: demo ? {} : process.env, ...options, directory: this.directory };
    this.#setup = readSetup(this.options);
    this.configFile = new ConfigFile(this.directory);
    this.#modelFiles = new ModelFiles(this.options);
  }

  /** Mistakes in the env files that did not stop them being read. */
  get warnings(): string[] {
    return this.#setup.warnings;
  }

  /**
   * Why the project's files may not be changed. The env files count both as they were and as they are now, so that
   * changing APP_ENV is never the way out of read-only mode.
   */
  get readOnly(): string | null {
    return this.#setup.readOnly ?? readSetup(this.options).readOnly;
  }

  /** The database, connected on first use and set up by the current rowsmith.json. */
  async database(): Promise<Database> {
    if (!this.#connection.holds(this.#target)) this.#setup = readSetup(this.options);
    return checked(await this.#open(this.#target));
  }

  /** The database that is open now, if any. It connects nothing. */
  get connected(): Database | undefined {
    return this.#connection.database;
  }

  /** Really asks the database, so polling this notices when it goes away and when it comes back. */
  async status(): Promise<ProjectStatus> {
    // A connection that works keeps the settings that it was made with, read-only mode above all.
    let connection = this.#connection.holds(this.#target) ? await this.#check(this.#target) : undefined;
    if (connection?.state !== 'connected') {
      this.#setup = readSetup(this.options);
      // The ping may have met a pooled connection that died in an outage which is now over.
      const mayBeStale = connection?.cause === 'other';
      if (!connection || mayBeStale || !this.#connection.holds(this.#target))
        connection = await this.#check(this.#target);
    }
    if (connection.state === 'connected') await this.#noteCatalogWarnings();
    else this.#catalogWarnings = [];
    const { error } = this.configFile.read();
    const { environment, readOnly, warnings } = this.#setup;
    return {
      name: basename(this.directory),
      directory: this.directory,
      environment,
      demo: this.#demo,
      readOnly,
      warnings: [...(error ? [error.message] : []), ...this.#catalogWarnings, ...warnings],
      connection,
    };
  }

  /** Moves to another database without editing any file. If that fails, the present one stays. */
  async connect(url: string): Promise<ProjectStatus> {
    const target = targetOfUrl(url, this.directory, 'the URL entered in the dashboard');
    await this.#open(target);
    this.#chosen = target;
    return this.status();
  }

  /** Where the env files now lead, if the open connection was made with other settings. */
  newSettings(): Pick<ConnectionStatus, 'address' | 'source'> | null {
    const { target } = readSetup(this.options);
    if (!this.#connection.holds(this.#target) || this.#connection.holds(target)) return null;
    if ('settings' in target) return { address: addressOf(target.settings), source: target.source };
    return this.#chosen ? null : { address: null, source: target.source };
  }

  /** Tries what the env files now say on a connection of its own. The open one is left as it is. */
  async testSettings(): Promise<ConnectionStatus> {
    return statusOf(readSetup(this.options).target, async (settings) => {
      const { Database } = await import('../../db/engine/database');
      const database = await Database.open(settings);
      await database.close();
      return database;
    });
  }

  /** Moves to what the env files now say. If that fails, the present database stays. Read-only mode is never lifted. */
  async reconnect(): Promise<ProjectStatus> {
    const fresh = readSetup(this.options);
    const setup = { ...fresh, readOnly: this.#setup.readOnly ?? fresh.readOnly };
    await this.#open(setup.target, setup);
    this.#setup = setup;
    this.#chosen = undefined;
    return this.status();
  }

  /** Differs from one call to the next when rowsmith.json or a model's file has changed meanwhile. */
  async revision(): Promise<string> {
    await this.#modelFiles.read(this.configFile.read().config?.sequelize);
    return `${stampOf(this.configFile.path)} ${this.#modelFiles.revision}`;
  }

  /** Reads rowsmith.json, the application's models and the schema again. */
  async refresh(): Promise<void> {
    this.configFile.forget();
    this.#modelFiles.forget();
    (await this.database()).refresh();
  }

  onClose(close: () => unknown): void {
    this.#closers.push(close);
  }

  /** Services end first, the latest first, since they may still need the database and each other. */
  async close(): Promise<void> {
    for (let close = this.#closers.pop(); close; close = this.#closers.pop()) await close();
    this.#modelFiles.close();
    await this.#connection.close();
  }

  get #target(): Target {
    return this.#chosen ?? this.#setup.target;
  }

  async #open(target: Target, { readOnly, timezone } = this.#setup): Promise<Database> {
    if ('failure' in target) throw errorOf(target.failure);
    const { config } = this.configFile.read();
    const application = this.#modelFiles.read(config?.sequelize);
    const options = { readOnly, config, application, extensions: await this.#loadExtensions?.(this) };
    return this.#connection.open(target.settings, { ...options, timezone: config?.timezone ?? timezone });
  }

  #check(target: Target): Promise<ConnectionStatus> {
    return statusOf(target, async () => {
      const database = await this.#open(target);
      await database.ping();
      return database;
    });
  }

  /** A catalog that is ready counts at once. One that is still being read is left for a later status. */
  async #noteCatalogWarnings(): Promise<void> {
    const read = async () => {
      const database = await this.#open(this.#target);
      this.#catalogWarnings = this.configFile.read().config ? (await database.catalog()).warnings : [];
    };
    // Whatever needs the catalog reports its failure.
    await Promise.race([read().catch(() => {}), nextTurn()]);
  }
}
