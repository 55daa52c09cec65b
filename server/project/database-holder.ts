import { RowsmithError } from '../../db/base/errors/errors';
import type { Database, DatabaseOptions } from '../../db/engine/database';
import type { ConnectionSettings } from '../../db/engine/settings/settings';
import type { Target } from './setup';

/** Holds at most one open database. Callers that ask at the same time share one attempt to connect. */
export class DatabaseHolder {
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

  /** An attempt to connect may hang until its time limit, so it is not waited for. It closes what it opens. */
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
