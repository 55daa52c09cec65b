import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { idOf, type RowId } from '../batch/batch';

/** Fitted cells by column. Rows that get the same ones may share a map. */
export type Assignments<Value = Cell> = ReadonlyMap<string, Value>;

/** What has become of a row that the database holds. */
export interface ChangedRow<Value = Cell> {
  /** As the database has it. */
  key: Cell[];
  set: Assignments<Value>;
  gone: boolean;
}

export interface OverlaidTable<Value = Cell> {
  rows: Map<RowId, ChangedRow<Value>>;
  /** That any of `rows` has been given a value in. */
  columns: Set<string>;
  anyGone: boolean;
  inserts: Assignments<Value>[];
}

/**
 * The rows as they would be: writes that the database does not have yet, to be laid over what it gives. A plan keeps its
 * earlier stages in one, and an action what it has written until its code returns.
 */
export class Overlay<Value = Cell> {
  /** By the model's name. */
  readonly tables = new Map<string, OverlaidTable<Value>>();

  stateOf({ name }: Model, key: Cell[]): ChangedRow<Value> | undefined {
    return this.tables.get(name)?.rows.get(idOf(key));
  }

  insert(model: Model, set: Assignments<Value>): void {
    this.tableOf(model).inserts.push(set);
  }

  /** Replaces what is known of the row. */
  put(model: Model, row: ChangedRow<Value>): void {
    const table = this.tableOf(model);
    table.rows.set(idOf(row.key), row);
    for (const name of row.set.keys()) table.columns.add(name);
    table.anyGone ||= row.gone;
  }

  private tableOf({ name }: Model): OverlaidTable<Value> {
    const table = this.tables.get(name) ?? { rows: new Map(), columns: new Set(), anyGone: false, inserts: [] };
    this.tables.set(name, table);
    return table;
  }
}

export const merged = <Value>(earlier: Assignments<Value> | undefined, later: Assignments<Value>) =>
  earlier ? new Map([...earlier, ...later]) : later;
