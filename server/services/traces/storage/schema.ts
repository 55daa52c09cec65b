import type Sqlite from 'better-sqlite3';

export type Store = Sqlite.Database;

export const MIGRATIONS = [
  `CREATE TABLE traces (
     key INTEGER PRIMARY KEY AUTOINCREMENT,
     id TEXT NOT NULL UNIQUE,
     source TEXT NOT NULL,
     service TEXT,
     git_commit TEXT,
     name TEXT NOT NULL,
     started_at REAL NOT NULL,
     milliseconds REAL NOT NULL DEFAULT 0,
     database_milliseconds REAL NOT NULL DEFAULT 0,
     failed INTEGER NOT NULL DEFAULT 0,
     error TEXT,
     spans INTEGER NOT NULL DEFAULT 0,
     statements INTEGER NOT NULL DEFAULT 0,
     omitted INTEGER NOT NULL DEFAULT 0,
     omitted_milliseconds REAL NOT NULL DEFAULT 0,
     slow INTEGER NOT NULL DEFAULT 0,
     n_plus_one INTEGER NOT NULL DEFAULT 0,
     duplicates INTEGER NOT NULL DEFAULT 0,
     bytes INTEGER NOT NULL DEFAULT 0
   );
   CREATE INDEX traces_by_start ON traces (started_at);
   CREATE TABLE spans (
     trace INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
     id TEXT NOT NULL,
     parent TEXT,
     name TEXT NOT NULL,
     service TEXT,
     started_at REAL NOT NULL,
     milliseconds REAL NOT NULL,
     failed INTEGER NOT NULL,
     error TEXT,
     caller TEXT,
     stack TEXT,
     engine TEXT,
     whole INTEGER NOT NULL,
     shape TEXT,
     sql TEXT,
     detail TEXT NOT NULL,
     UNIQUE (trace, id)
   );
   CREATE TABLE stacks (
     trace INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
     hash TEXT NOT NULL,
     frames TEXT NOT NULL,
     UNIQUE (trace, hash)
   );
   CREATE TABLE marks (name TEXT PRIMARY KEY, value TEXT NOT NULL);`,
];

const statements = new WeakMap<Store, Map<string, Sqlite.Statement>>();

/** A statement that is compiled once for the store. */
export function prepared<Row = unknown>(store: Store, text: string): Sqlite.Statement<unknown[], Row> {
  const known = statements.get(store) ?? new Map<string, Sqlite.Statement>();
  const statement = known.get(text) ?? store.prepare(text);
  statements.set(store, known.set(text, statement));
  return statement as Sqlite.Statement<unknown[], Row>;
}

/** How far a file or a table has been read. Marks outlast the traces, so that what was cleared does not come back. */
export function readMark(store: Store, name: string): unknown {
  const row = prepared<{ value: string }>(store, 'SELECT value FROM marks WHERE name = ?').get(name);
  return row && JSON.parse(row.value);
}

export function writeMark(store: Store, name: string, value: unknown): void {
  prepared(store, 'INSERT OR REPLACE INTO marks VALUES (?, ?)').run(name, JSON.stringify(value));
}
