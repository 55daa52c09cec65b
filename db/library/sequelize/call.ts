import { RowsmithError } from '../../base/errors/errors';
import { identifier, join, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import { toParameter } from '../../base/values/input';
import type { Cell } from '../../base/values/types';
import { inline } from '../../engine/contract/render';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { columnNames, type Row } from '../../write/batch/batch';
import {
  attributesOf,
  expressionSql,
  isExpression,
  whereSql,
  type CallOptions,
  type Instance,
  type ModelClass,
  type Values,
} from './internals';
import { involvementOf } from './involvement';
import type { Writing } from './writing';

/** Cells by their column's name. */
export type Cells = Map<string, Cell>;

/** One statement that Sequelize is about to run for a model. */
export class Call {
  constructor(
    readonly writing: Writing,
    readonly owner: ModelClass,
    readonly model: Model,
    readonly options: CallOptions,
  ) {}

  get draft() {
    return this.writing.draft;
  }

  /** What the statement gives each column, as far as can be told. A value that is wrong is left for the database to refuse. */
  cellsOf(values: Values): Cells {
    const { host, known, draft } = this.writing;
    const cells: Cells = new Map();
    for (const column of this.model.columns) {
      const value = Object.hasOwn(values, column.name) ? values[column.name] : undefined;
      if (value === undefined || (value === null && column.autoIncrement) || isExpression(host.app, value)) continue;
      try {
        cells.set(
          column.name,
          toParameter(value instanceof Date ? host.spell(known, value) : value, column, draft.dialect).value,
        );
      } catch (error) {
        if (!(error instanceof RowsmithError)) throw error;
      }
    }
    return cells;
  }

  /** Like `cellsOf`, and works out the expressions that a behaviour depends on. */
  async newCellsOf(values: Values): Promise<Cells> {
    const { host, known, draft } = this.writing;
    const cells = this.cellsOf(values);
    for (const name of involvementOf(known, this.model).needed) {
      // A key's expression may draw from a sequence.
      if (!isExpression(host.app, values[name]) || this.model.key.join() === name) continue;
      cells.set(
        name,
        (await draft.session.run(sql`SELECT ${expressionSql(host.app, values[name])}`)).rows[0]?.[0] ?? null,
      );
    }
    return cells;
  }

  wholeCells(row: Row): Cells {
    return new Map(columnNames(this.model).map((name, index) => [name, row[index] ?? null]));
  }

  /** Reads and locks the rows that a `where` finds. */
  async rowsWhere(where: unknown): Promise<Row[]> {
    const { model, draft, options } = this;
    const condition = whereSql(this.owner, where);
    const batches =
      (options.replacements ?? options.bind)
        ? draft.read.matching(model, model.key, await this.keysThroughSequelize(where))
        : draft.read.where(model, condition);
    let rows: Row[] = [];
    for await (const batch of batches) rows = rows.concat(batch);
    return rows.slice(0, options.limit ?? undefined);
  }

  /**
   * Locks, before the write, the parents that behaviours will write after it. A foreign key's check takes a shared lock,
   * and two writers that both held one would deadlock.
   */
  async lockParents(rows: Cells[]): Promise<void> {
    const { draft, known } = this.writing;
    for (const { model, from, to } of involvementOf(known, this.model).parents) {
      const tuples = rows.map((cells) => from.map((name) => cells.get(name) ?? null));
      await draft.read.byKey(draft.catalog.model(model), to, tuples);
    }
  }

  /** Gives an instance what a behaviour wrote to its row. */
  tell(instance: Instance | undefined, column: string, cell: Cell): void {
    const attribute = attributesOf(this.owner).get(column);
    const type = this.model.columns.find(({ name }) => name === column);
    if (!instance || !type || attribute === undefined) return;
    const value = cell === null ? null : this.writing.known.revive(cell, type);
    instance.dataValues[attribute] = instance._previousDataValues[attribute] = value;
  }

  /** Only Sequelize knows how to fill in `replacements` and `bind`. */
  private async keysThroughSequelize(where: unknown): Promise<Cell[][]> {
    const { model, draft, writing } = this;
    const { replacements, bind } = this.options;
    const key = join(model.key.map((name) => identifier(name)));
    const text = inline(
      sql`SELECT ${key} FROM ${tableName(model)} WHERE ${whereSql(this.owner, where)}${draft.writes.lock}`,
      draft.dialect,
    );
    const [found] = await writing.host.app.query(text, { replacements, bind, transaction: writing.transaction });
    const rows = (found as Values[]).map((values) => this.cellsOf(values));
    return rows.map((cells) => model.key.map((name) => cells.get(name) ?? null));
  }
}

/** A cell in a form that Sequelize can write. */
export const toWritable = (cell: Cell): unknown => (cell instanceof Uint8Array ? Buffer.from(cell) : toValue(cell));
