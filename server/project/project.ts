import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { RowsmithError } from '../../db/base/errors/errors';
import { stampOf } from '../base/files/stamps';
import { locateEnvFile } from '../readers/dotenv/environment';
import { ModelFiles } from '../readers/models/model-files';
import { ConfigFile } from './config-file';
import { Connection } from './connection';
import { readSetup, type SetupOptions } from './setup';

export interface ProjectOptions extends Partial<SetupOptions> {
  directory: string;
  demo?: boolean;
}

/** An application's folder: its env files, rowsmith.json, model files, extensions and `.rowsmith/`. */
export class Project {
  readonly directory: string;
  readonly demo: boolean;
  readonly options: Readonly<SetupOptions>;
  readonly configFile: ConfigFile;
  readonly modelFiles: ModelFiles;
  /** The application's own database, which the command line or the env files name. Others can be opened beside it. */
  readonly defaultConnection: Connection;
  readonly #closers: (() => unknown)[] = [];

  constructor({ demo = false, ...options }: ProjectOptions) {
    this.directory = resolve(options.directory);
    if (!statSync(this.directory, { throwIfNoEntry: false })?.isDirectory()) {
      throw new RowsmithError('NOT_FOUND', `The project folder ${this.directory} does not exist, or is not a folder.`);
    }
    if (options.env !== undefined) locateEnvFile(this.directory, options.env);
    this.demo = demo;
    // The shell's DATABASE_URL must never pass for the demo's.
    this.options = { variables: demo ? {} : process.env, ...options, directory: this.directory };
    this.configFile = new ConfigFile(this.directory);
    this.modelFiles = new ModelFiles(this.options);
    this.defaultConnection = new Connection(this, this.options);
    this.onClose(() => this.modelFiles.close());
  }

  /**
   * Why the project's files may not be changed. The env files count both as they were and as they are now, so that
   * changing APP_ENV is never the way out of read-only mode.
   */
  get readOnly(): string | null {
    return this.defaultConnection.setup.readOnly ?? readSetup(this.options).readOnly;
  }

  /** Differs from one call to the next when rowsmith.json or a model's file has changed meanwhile. */
  async revision(): Promise<string> {
    await this.modelFiles.read(this.configFile.read().config?.sequelize);
    return `${stampOf(this.configFile.path)} ${this.modelFiles.revision}`;
  }

  onClose(close: () => unknown): void {
    this.#closers.push(close);
  }

  /** What was opened last closes first, so a service ends while its database is still open. */
  async close(): Promise<void> {
    for (let close = this.#closers.pop(); close; close = this.#closers.pop()) await close();
  }
}
