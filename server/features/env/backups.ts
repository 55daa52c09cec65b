import { chmodSync } from 'node:fs';
import type Sqlite from 'better-sqlite3';
import { RowsmithError } from '../../../db/base/errors/errors';
import { openStore, stateError, storeExists } from '../../base/files/store';
import { perProject } from '../../project/service';
import type { KeyChange } from './difference';

const STORE = 'env-backups';
const KEPT_PER_FILE = 50;
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

const MIGRATIONS = [
  `CREATE TABLE backups (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     file TEXT NOT NULL,
     made_at INTEGER NOT NULL,
     changes TEXT NOT NULL,
     bytes BLOB NOT NULL
   )`,
];

/** A file as it was before a save. It names keys, and never gives a value. */
export interface Backup {
  id: number;
  madeAt: number;
  /** What that save did. */
  changes: KeyChange[];
}

class Backups {
  #store: Sqlite.Database | undefined;

  constructor(private readonly directory: string) {}

  /** The latest first. */
  list(file: string): Backup[] {
    if (!storeExists(this.directory, STORE)) return [];
    return this.#open()
      .prepare<[string], { id: number; madeAt: number; changes: string }>(
        'SELECT id, made_at AS madeAt, changes FROM backups WHERE file = ? ORDER BY id DESC',
      )
      .all(file)
      .map((row) => ({ ...row, changes: JSON.parse(row.changes) as KeyChange[] }));
  }

  bytesOf(file: string, id: number): Buffer {
    const row = storeExists(this.directory, STORE)
      ? this.#open()
          .prepare<[string, number], { bytes: Buffer }>('SELECT bytes FROM backups WHERE file = ? AND id = ?')
          .get(file, id)
      : undefined;
    if (!row) throw new RowsmithError('NOT_FOUND', `This backup of ${file} is no longer kept.`);
    return row.bytes;
  }

  /** Puts `bytes` on disk, if there are any, then runs `write` while no other Rowsmith can. Gives the backup's id. */
  protect(file: string, bytes: Buffer | undefined, changes: KeyChange[], write: () => void): number | null {
    const store = this.#open();
    let id: number | null = null;
    try {
      const insert = store.prepare('INSERT INTO backups (file, made_at, changes, bytes) VALUES (?, ?, ?, ?)');
      if (bytes) id = Number(insert.run(file, Date.now(), JSON.stringify(changes), bytes).lastInsertRowid);
      store.transaction(write).immediate();
    } catch (error) {
      if (id !== null) store.prepare('DELETE FROM backups WHERE id = ?').run(id);
      throw stateError(this.directory, error);
    }
    store
      .prepare(
        'DELETE FROM backups WHERE id IN (SELECT id FROM backups WHERE file = ? ORDER BY id DESC LIMIT -1 OFFSET ?)',
      )
      .run(file, KEPT_PER_FILE);
    return id;
  }

  close(): void {
    this.#store?.close();
  }

  #open(): Sqlite.Database {
    if (!this.#store) {
      this.#store = openStore(this.directory, STORE, MIGRATIONS);
      chmodSync(this.#store.name, 0o600);
      // A pruned backup holds old passwords, which must not linger in free pages.
      this.#store.pragma('secure_delete = ON');
      this.#store.pragma('synchronous = FULL');
    }
    this.#store.prepare('DELETE FROM backups WHERE made_at < ?').run(Date.now() - KEPT_MS);
    return this.#store;
  }
}

export const backupsOf = perProject(({ directory }) => new Backups(directory));
