import type { Sequelize } from 'sequelize';
import type { Sql } from '../../base/sql/fragment';
import type { Cell, ValueType } from '../../base/values/types';
import type { Column } from '../../model/types/types';
import type { Dialect } from './dialect';
import type { Result } from './driver';
import type { BoundSql } from './render';
import type { Session } from './session';

/** Gives a cell as the application's Sequelize would have read it. */
export type Reviver = (cell: Exclude<Cell, null>, type: ValueType) => unknown;

/** How to work on a connection that an application's Sequelize opened. It changes none of the connection's settings. */
export interface Guest {
  /** Values come back exact, whatever the client was told to make of them. */
  run(connection: unknown, statement: BoundSql): Promise<Result>;
  /** The dialect for `run`, where its placeholders differ. */
  adapt?(dialect: Dialect): Dialect;
  /** Ends a SELECT that must look past its transaction's snapshot, where an engine keeps one by default. */
  latest?: Sql;
  /** Commits, and goes on in a new transaction of the same kind. */
  chain: Sql[];
  /** Transactions that write must take turns. */
  oneWriter?: boolean;
  /** What Sequelize writes after a date and time, where it writes anything. */
  zoneSuffix?: string;
  reviver(sequelize: Sequelize, session: Session, columns: Column[]): Reviver | Promise<Reviver>;
}

/** One of the parsers that Sequelize has for the instance's engine. */
export function parserOf(sequelize: Sequelize, type: string): (given: unknown) => unknown {
  type Types = Record<string, { parse(given: unknown, options: unknown): unknown }>;
  const { dialect, options } = sequelize as unknown as { dialect: { DataTypes: Types }; options: unknown };
  return (given) => dialect.DataTypes[type]?.parse(given, options);
}
