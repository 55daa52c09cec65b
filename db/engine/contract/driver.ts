import type { ErrorCode } from '../../base/errors/errors';
import type { Cell, Kind } from '../../base/values/types';
import type { Table } from '../../model/types/types';
import type { ConnectionSettings } from '../settings/settings';
import type { Dialect } from './dialect';
import type { BoundSql } from './render';
import type { Session } from './session';
import type { Writes } from './writes';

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
  /** Makes a statement's `encoded` ahead of time. */
  encode?(parameters: BoundSql['parameters']): Buffer;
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

/** The part of an engine's support that needs a connection. */
export interface Driver {
  /** In a read-only pool the engine itself refuses writes. */
  createPool(settings: ConnectionSettings, readOnly: boolean): Pool;
  /** Asks the server what it is. Some of its settings change how SQL is spelled. */
  greet(session: Session, settings: ConnectionSettings): Promise<{ info: ServerInfo; dialect: Dialect }>;
  /**
   * Takes a fixed number of statements for a database, however many tables it has. Where a statement can reach the
   * server's other databases, it adds the tables in `wanted` (`database.table`) and those that foreign keys lead to.
   */
  introspect(session: Session, info: ServerInfo, wanted?: string[]): Promise<Table[]>;
  /** What an error of the engine's client means for us. */
  classify(error: unknown): ErrorCode;
  /** The dialect of a server with default settings. */
  dialect: Dialect;
  writes: Writes;
}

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
