import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { NO_APPLICATION, type Application } from '../../../db/model/catalog/application';
import { readText } from '../../base/files/read-file';
import { stampOf, stampsOf, type Stamps } from '../../base/files/stamps';
import { Environment, type EnvironmentOptions } from '../dotenv/environment';
import type { Variables } from '../dotenv/values';
import { readOrRecall } from './kept-reading';
import { runWorker } from './run-worker';
import { walk } from './walk';
import type { Reply } from './worker';

/** Looking for changes may take a fiftieth of the time, however many files there are. */
const REST_PER_CHECK = 50;
const LARAVEL_SIGNS = ['artisan', 'app/Models'];

function mayHaveEloquent(directory: string): boolean {
  if (LARAVEL_SIGNS.some((name) => existsSync(join(directory, name)))) return true;
  try {
    return /"(?:laravel|illuminate)\\?\//.test(readText(join(directory, 'composer.json')) ?? '');
  } catch {
    return false;
  }
}

/** Known before the code runs, so that mending a file that hangs is noticed. */
function filesAround(directory: string, entry: string): string[] {
  const { files, folders } = walk(dirname(entry), /\.(?:[cm]?[jt]s|json)$/, () => dirname(entry) !== directory);
  const own = [...files, ...folders].filter((path) => ![directory, join(directory, 'rowsmith.json')].includes(path));
  return [entry, ...own];
}

/** The application's model files, read again whenever one of them has changed. */
export class ModelFiles {
  /** Counts the readings. */
  revision = 0;
  #current: { sequelize: string | undefined; application: Promise<Application> } | undefined;
  /** Null while a reading is under way. */
  #stamps: Stamps | null = null;
  #lastGood = NO_APPLICATION;
  #nextCheck = 0;
  #reading = new AbortController();

  constructor(private readonly options: EnvironmentOptions) {}

  /** The same promise until something changes. It never rejects: after a failure, the last good reading stands. */
  read(sequelize: string | undefined): Promise<Application> {
    if (!this.#current || this.#current.sequelize !== sequelize || this.#hasChanged()) {
      this.#reading.abort();
      this.#reading = new AbortController();
      this.#stamps = null;
      this.revision++;
      this.#current = { sequelize, application: this.#readAfresh(sequelize, this.#reading.signal) };
    }
    return this.#current.application;
  }

  forget(): void {
    this.#current = undefined;
  }

  close(): void {
    this.#current = undefined;
    this.#reading.abort();
  }

  #hasChanged(): boolean {
    const started = performance.now();
    if (!this.#stamps || started < this.#nextCheck) return false;
    const changed = Object.entries(this.#stamps).some(([path, stamp]) => stampOf(path) !== stamp);
    this.#nextCheck = started + Math.min(2000, (performance.now() - started) * REST_PER_CHECK);
    return changed;
  }

  /** The variables that the application would have. */
  #variables(): Variables {
    try {
      return new Environment(this.options).all;
    } catch {
      // The project's status reports an env file that cannot be read.
      return this.options.variables;
    }
  }

  async #readAfresh(sequelize: string | undefined, signal: AbortSignal): Promise<Application> {
    const { directory } = this.options;
    const entry = sequelize === undefined ? undefined : resolve(directory, sequelize);
    const signs = ['composer.json', ...LARAVEL_SIGNS].map((name) => join(directory, name));
    const stamps = stampsOf(entry === undefined ? signs : filesAround(directory, entry));
    let reply: Reply = { stamps: {}, application: NO_APPLICATION };
    if (entry !== undefined) reply = await runWorker({ directory, sequelize: entry }, this.#variables(), { signal });
    else if (mayHaveEloquent(directory)) reply = await readOrRecall(directory, this.#variables(), signal);
    // Whoever waited for this reading gets the one that replaced it.
    if (signal.aborted) return this.#current?.application ?? this.#lastGood;
    this.#stamps = { ...reply.stamps, ...stamps };
    if ('application' in reply) return (this.#lastGood = reply.application);
    const what = sequelize === undefined ? 'The models' : `rowsmith.json, at sequelize: ${sequelize}`;
    return { ...this.#lastGood, failure: `${what} could not be loaded. ${reply.failure}` };
  }
}
