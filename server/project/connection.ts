import { RowsmithError } from '../../db/base/errors/errors';
import type { Database, DatabaseOptions } from '../../db/engine/database';
import { addressOf, type ConnectionSettings } from '../../db/engine/settings/settings';
import type { Target } from './setup';
import type { ConnectionFailure, ConnectionStatus } from './status';

export function errorOf({ message, hint }: ConnectionFailure): RowsmithError {
  return new RowsmithError('CONNECTION_FAILED', `${message} ${hint}`);
}

/** How it goes when `reach` tries the target's database. */
export async function statusOf(
  target: Target,
  reach: (settings: ConnectionSettings) => Promise<Database>,
): Promise<ConnectionStatus> {
  const { source } = target;
  if ('failure' in target) return { address: null, source, state: 'failed', ...target.failure };
  const { settings } = target;
  const address = addressOf(settings);
  try {
    const { info } = await reach(settings);
    return { address, source, state: 'connected', engine: settings.engine, ...info };
  } catch (error) {
    const { connectionProblem } = await import('../../db/engine/contract/problem');
    return { address, source, state: 'failed', ...connectionProblem(error, settings) };
  }
}

/** Holds at most one open database. Callers that ask at the same time share one attempt. */
export class Connection {
  #current: { key: string; database: Database } | undefined;
  readonly #attempts = new Map<string, Promise<Database>>();
  #closed = false;

  get database(): Database | undefined {
    return this.#current?.database;
  }

  holds(target: Target): boolean {
    return 'settings' in target && this.#current?.key === JSON.stringify(target.settings);
  }

  /** The present database is closed only once another has been opened. */
  async open(settings: ConnectionSettings, options: DatabaseOptions): Promise<Database> {
    const key = JSON.stringify(settings);
    const current = this.#current;
    if (current?.key === key) {
      current.database.configure(options);
      return current.database;
    }
    const attempt =
      this.#attempts.get(key) ?? this.#replace(key, settings, options).finally(() => this.#attempts.delete(key));
    this.#attempts.set(key, attempt);
    return attempt;
  }

  /** Does not wait for an attempt, which may hang until its time limit. That closes itself when it ends. */
  async close(): Promise<void> {
    this.#closed = true;
    const database = this.#current?.database;
    this.#current = undefined;
    await database?.close();
  }

  async #replace(key: string, settings: ConnectionSettings, options: DatabaseOptions): Promise<Database> {
    // Sequelize and the drivers take long to load, and not every command needs them.
    const { Database } = await import('../../db/engine/database');
    const database = await Database.open(settings, options);
    if (this.#closed) {
      await database.close();
      throw new RowsmithError('CANCELLED', 'The project was closed.');
    }
    // The old pool drains by itself, and its server may be gone.
    this.#current?.database.close().catch(() => {});
    this.#current = { key, database };
    return database;
  }
}
