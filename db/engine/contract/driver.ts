import type { Cell, Kind } from '../../base/values/types';
import type { Table } from '../../model/types/types';
import type { ConnectionSettings } from '../settings/settings';
import type { BoundSql } from './render';

export interface Result {
  /** `kind` is what the protocol tells, which is less than the catalog knows. */
  fields: { name: string; kind: Kind }[];
  rows: Cell[][];
  /** The rows that a write matched. */
  affected: number;
  /** The first generated key of an INSERT on MySQL, the last on SQLite. */
  insertId?: bigint;
}

/** One connection, taken from the pool. */
export interface Wire {
  run(statement: BoundSql): Promise<Result>;
  /** Yields at least once, so that an empty result has its fields. Wide rows make a batch shorter than `batchSize`. */
  stream(statement: BoundSql, batchSize: number): AsyncGenerator<Result>;
  /** Ends the running statement on the server. The connection must be discarded afterwards. */
  cancel(): Promise<void>;
  release(): void;
  discard(): Promise<void>;
}

export interface Pool {
  acquire(): Promise<Wire>;
  close(): Promise<void>;
}

export interface ServerInfo {
  product: 'MariaDB' | 'MySQL' | 'PostgreSQL' | 'SQLite';
  version: string;
  database: string;
}

/** Opens connections of Rowsmith's own. In a read-only pool the engine itself refuses writes. */
export type CreatePool = (settings: ConnectionSettings, readOnly: boolean) => Pool;

/** A table with nothing in it yet. */
export function emptyTable(table: Pick<Table, 'name' | 'table' | 'kind'> & Partial<Table>): Table {
  const lists = { columns: [], indexes: [], foreignKeys: [], triggers: [] };
  return { schema: null, estimate: null, size: null, transactional: true, problem: null, ...lists, ...table };
}

/** The item of that name, added first if it is new. Catalog rows come one for each column of an index or key. */
export function entryNamed<T extends { name: string }>(list: T[], name: string, create: () => T): T {
  const found = list.find((item) => item.name === name);
  if (found) return found;
  const created = create();
  list.push(created);
  return created;
}

/** A property of something thrown, such as its `code`. */
export function propertyOf(error: unknown, name: string): unknown {
  return typeof error === 'object' && error !== null ? (error as Record<string, unknown>)[name] : undefined;
}
