import type { ErrorCode } from '../../base/errors/errors';
import type { Column, Model, Table } from '../../model/types/types';
import type { Collator } from './collator';
import type { Dialect } from './dialect';
import type { CreatePool, ServerInfo } from './driver';
import type { Guest } from './guest';
import type { Explainer } from './plan-steps';
import type { Session } from './session';
import type { Writes } from './writes';

/** All that differs between engines, once there is a connection. What is needed before that is in `TRAITS`. */
export interface Engine {
  /** How a server with default settings spells SQL. */
  dialect: Dialect;
  writes: Writes;
  explainer: Explainer;
  /** Asks the server what it is. Some of its settings change how SQL is spelled. */
  greet(session: Session): Promise<{ info: ServerInfo; dialect: Dialect }>;
  /**
   * Takes a fixed number of statements for a database, however many tables it has. Where a statement can reach the
   * server's other databases, it adds the tables in `wanted` (`database.table`) and those that foreign keys lead to.
   */
  introspect(session: Session, info: ServerInfo, wanted?: string[]): Promise<Table[]>;
  /** Null for a column whose texts are equal only to themselves. */
  collator(session: Session, model: Model, column: Column): Promise<Collator | null> | Collator | null;
  /** What an error of the engine's client means for us. */
  classify(error: unknown): ErrorCode;
  /** These two load the engine's client, which is too slow to do for an engine that is not used. */
  loadDriver(): Promise<CreatePool>;
  loadGuest(): Promise<Guest>;
}
