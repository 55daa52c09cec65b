import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import type { Extent } from '../../../db/write/batch/extents';
import type { Summary } from '../../../db/write/draft/definition';
import type { Step } from '../../../db/write/draft/steps';
import { openStore, stateFolder, storeExists } from '../../base/files/store';
import { perProject } from '../../project/service';

const MAX_AGE = 90 * 24 * 3600 * 1000;
const MAX_BYTES = 2 * 2 ** 30;

const MIGRATIONS = [
  `CREATE TABLE changes (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    at TEXT NOT NULL,
    database TEXT NOT NULL,
    undoes TEXT,
    git_commit TEXT,
    trace TEXT,
    file TEXT,
    bytes INTEGER NOT NULL,
    pid INTEGER,
    committed TEXT,
    pending TEXT
  );
  CREATE INDEX changes_undoes ON changes (undoes)`,
  // Its batches become tagged steps, where stage -1 stood for evidence, and it gets the shapes of its tables.
  ['committed', 'pending']
    .map(
      (column) => `UPDATE changes SET ${column} = json_object(
        'summary', json_set(${column} -> 'summary', '$.shapes', json('[]')),
        'steps', (SELECT json_group_array(json_object(
          'kind', iif(value ->> 'stage' = -1, 'evidence', 'rows'),
          'stage', value ->> 'stage',
          'batch', json_remove(value, '$.stage')
        ) ORDER BY key) FROM json_each(${column}, '$.frames'))
      ) WHERE ${column} IS NOT NULL`,
    )
    .join(';'),
];

/** A change up to one of its commits. */
export interface Contents {
  summary: Summary;
  /** Each batch by its place in the change's file. */
  steps: Step<Extent>[];
}

export interface JournalRecord {
  id: string;
  at: string;
  /** What `identityOf` gave for the database that it was applied to. */
  database: string;
  undoes: string | null;
  /** What the project had checked out. It is noted after the change, by `noteCommit`. */
  commit?: string | null;
  /** The id of its trace, which may have been dropped since. */
  trace: string | null;
  /** In `.rowsmith/journal/`: its batches, one line of JSON each, after any large values of theirs. Null once it has been pruned. */
  file: string | null;
  bytes: number;
  /** The process that is committing `pending`. */
  pid: number | null;
  committed: Contents | null;
  /** What it will be if the commit under way goes through. */
  pending: Contents | null;
}

type StoredRecord = Omit<JournalRecord, 'committed' | 'pending'> & Record<'committed' | 'pending', string | null>;

const parse = (text: string | null) => (text === null ? null : (JSON.parse(text) as Contents));
const print = (contents: Contents | null) => contents && JSON.stringify(contents);

export function isAlive(pid: number | null): boolean {
  try {
    return pid !== null && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The list of a project's changes. Several processes can use it at once. */
export class Journal {
  #opened: Sqlite.Database | undefined;
  #noting: Promise<unknown> = Promise.resolve();

  constructor(readonly directory: string) {}

  get folder(): string {
    return stateFolder(this.directory, 'journal');
  }

  get #store(): Sqlite.Database {
    if (!this.#opened) {
      this.#opened = openStore(this.directory, 'journal', MIGRATIONS);
      // It has to survive a power cut that the database's own commit survives.
      this.#opened.pragma('synchronous = FULL');
    }
    return this.#opened;
  }

  /** Fails now, and not halfway through a change, if the journal cannot be kept. */
  open(): void {
    this.#store.pragma('user_version');
  }

  /** Newest first. */
  select(where: string, values: unknown[] = [], limit = -1): JournalRecord[] {
    if (!this.#opened && !storeExists(this.directory, 'journal')) return [];
    const rows = this.#store
      .prepare(`SELECT *, git_commit AS "commit" FROM changes WHERE ${where} ORDER BY number DESC LIMIT ${limit}`)
      .all(values) as StoredRecord[];
    return rows.map((row) => ({ ...row, committed: parse(row.committed), pending: parse(row.pending) }));
  }

  /** A record with nothing committed and nothing pending is removed, with its file. */
  save(record: JournalRecord): void {
    if (!record.committed && !record.pending) {
      this.#store.prepare('DELETE FROM changes WHERE id = ?').run(record.id);
      if (record.file) rmSync(join(this.folder, record.file), { force: true });
      return;
    }
    this.#store
      .prepare(
        `INSERT INTO changes (id, at, database, undoes, trace, file, bytes, pid, committed, pending)
        VALUES (@id, @at, @database, @undoes, @trace, @file, @bytes, @pid, @committed, @pending)
        ON CONFLICT (id) DO UPDATE SET bytes = @bytes, pid = @pid, committed = @committed, pending = @pending`,
      )
      .run({ ...record, committed: print(record.committed), pending: print(record.pending) });
  }

  /** Git is never waited for: its answer is added when it comes. */
  noteCommit(id: string, answer: Promise<string | null>): void {
    const note = (commit: string | null) =>
      commit && this.#store.prepare('UPDATE changes SET git_commit = ? WHERE id = ?').run(commit, id);
    this.#noting = Promise.all([this.#noting, answer.then(note).catch(() => undefined)]);
  }

  /** Forgets old changes, drops the values of the oldest past the size limit, and clears up after crashes. */
  prune(): void {
    const store = this.#store;
    const summed = 'SELECT number, SUM(bytes) OVER (ORDER BY number DESC) AS sum FROM changes';
    const oldest = new Date(Date.now() - MAX_AGE).toISOString();
    const stale = `file IS NOT NULL AND pending IS NULL AND (at < ? OR number IN (SELECT number FROM (${summed}) WHERE sum > ?))`;
    for (const { id, file } of this.select(stale, [oldest, MAX_BYTES])) {
      store.prepare('UPDATE changes SET file = NULL, bytes = 0 WHERE id = ?').run(id);
      rmSync(join(this.folder, file ?? ''), { force: true });
    }
    store.prepare('DELETE FROM changes WHERE at < ? AND pending IS NULL').run(oldest);

    // A file is named after its process, and is not listed until just before the commit.
    const idle = readdirSync(this.folder).filter(
      (file) => !isAlive(Number(/\.(\d+)\.ndjson$/.exec(file)?.[1] ?? process.pid)),
    );
    const listed = new Set(store.prepare('SELECT file FROM changes').pluck().all());
    for (const file of idle) if (!listed.has(file)) rmSync(join(this.folder, file), { force: true });
  }

  async close(): Promise<void> {
    await this.#noting;
    this.#opened?.close();
  }
}

export const journalOf = perProject((project) => new Journal(project.directory));
