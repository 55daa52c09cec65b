import { EMPTY, identifier, join, sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { Session } from '../../engine/contract/session';
import type { Model } from '../../model/types/types';
import { matchingSql, tupleBatches } from '../../read/query/matching';
import { columnTerm, sourceOf, tableSql, type Source } from '../../read/query/scope';
import { columnNames, idOf, picker, type Row, type RowId } from './batch';
import { rowsTable } from './own-rows';
import { Spool } from './spool';

/** An account that may only insert has no right to lock rows, and no need. */
export const mayLock = ({ deleteDenied, columns }: Model) =>
  !deleteDenied || columns.some(({ denied }) => !denied?.includes('update'));

/** Reads whole rows for a change, trashed or not, and locks them when the change is being applied. */
export class RowReader {
  constructor(
    readonly session: Session,
    private readonly lock: Sql = EMPTY,
    private readonly onRead: (model: Model, count: number) => void = () => undefined,
  ) {}

  /** The rows that pass `where`, in batches. They are all read first, so other statements can run in between. */
  async *where(model: Model, where: Sql): AsyncGenerator<Row[]> {
    const order =
      model.key.length > 0 ? sql`\nORDER BY ${join(model.key.map((name) => identifier(model.table, name)))}` : EMPTY;
    const spool = new Spool();
    try {
      const batches: (() => Cell[][])[] = [];
      for await (const { rows } of this.session.stream(this.select(model, where, order))) {
        if (rows.length > 0) batches.push(spool.putRows(rows));
        this.onRead(model, rows.length);
      }
      for (const read of batches) yield read();
    } finally {
      spool.close();
    }
  }

  /** The rows, however many, whose `columns` hold one of `tuples`. */
  async *matching(model: Model, columns: string[], tuples: Cell[][]): AsyncGenerator<Row[]> {
    for (const where of this.matches(model, columns, tuples)) yield* this.where(model, where);
  }

  /** Like `matching`, straight from the database: nothing else can run on the session until it ends. */
  async *stream(model: Model, columns: string[], tuples: Cell[][], wanted?: string[]): AsyncGenerator<Row[]> {
    for (const where of this.matches(model, columns, tuples))
      for await (const { rows } of this.session.stream(this.select(model, where, EMPTY, wanted), 2000)) yield rows;
  }

  /** The rows of some keys, all in memory at once, by `idOf` their `columns`. Each has one row, unless the columns are not unique. */
  async byKey(model: Model, columns: string[], keys: Cell[][]): Promise<Map<RowId, Row[]>> {
    const keyOf = picker(columnNames(model), columns);
    const found = new Map<RowId, Row[]>();
    for await (const rows of this.stream(model, columns, keys)) {
      for (const row of rows) {
        const id = idOf(keyOf(row));
        found.set(id, found.get(id)?.concat([row]) ?? [row]);
      }
    }
    return found;
  }

  async count(model: Model, columns: string[], tuples: Cell[][]): Promise<number> {
    let count = 0;
    for (const where of this.matches(model, columns, tuples)) {
      count += Number(
        (await this.session.run(sql`SELECT COUNT(*) FROM ${rowsTable(model)} WHERE ${where}`)).rows[0]?.[0],
      );
    }
    return count;
  }

  /** Whether reads of the model show what the change has written so far. In a plan, too many rows are not kept track of. */
  showsPlannedWrites(_model: Model): boolean {
    return true;
  }

  /** A FROM item for a table, for a statement of the caller's own. */
  table(source: Source): Sql {
    return tableSql(source);
  }

  private matches(model: Model, columns: string[], tuples: Cell[][]): Sql[] {
    const { dialect } = this.session;
    const terms = columns.map((name) => columnTerm(sourceOf(model), name));
    return tupleBatches(tuples, dialect).map((batch) => matchingSql(terms, batch, dialect));
  }

  private select(model: Model, where: Sql, order: Sql, wanted = columnNames(model)): Sql {
    const columns = join(wanted.map((name) => identifier(name)));
    return sql`SELECT ${columns}\nFROM ${rowsTable(model)}\nWHERE ${where}${order}${mayLock(model) ? this.lock : EMPTY}`;
  }
}
