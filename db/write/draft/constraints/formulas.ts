// A constraint's SQL is worked out by the engine, on rows that are given to it as values.
import { identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import { nameOf, tokenize } from '../../../base/sql/tokens';
import type { Cell } from '../../../base/values/types';
import type { Dialect } from '../../../engine/contract/dialect';
import { BATCH_BYTES, sizeOf } from '../../../engine/contract/paced-rows';
import { nameList } from '../../../engine/contract/writes';
import { realColumn, tableName } from '../../../model/types/lookup';
import type { Column, Model } from '../../../model/types/types';
import { bindCell } from '../../../read/query/matching';
import { pieces } from '../../batch/batch';
import type { DraftBase } from '../boundary';

/** SQLite takes no more than 500 parts in one statement. */
const ROWS_AT_ONCE = 250;

/** SQL from the catalog, which may end in a comment. */
export const formula = (text: string) => sql`(${raw(text)}${raw(text.includes('--') ? '\n' : '')})`;

/** The model's columns that some SQL names, with those that a generated one among them is made of. */
function namedColumns(model: Model, text: string, dialect: Dialect): Column[] {
  const words = new Set(tokenize(text, dialect.engine).map((token) => nameOf(token).toLowerCase()));
  const named = model.columns.filter(({ name }) => words.has(name.toLowerCase()));
  const others = { ...model, columns: model.columns.filter((column) => !named.includes(column)) };
  return [
    ...new Set([
      ...named,
      ...named.flatMap(({ generated }) => (generated ? namedColumns(others, generated, dialect) : [])),
    ]),
  ];
}

/** Works out SQL expressions for rows that are not in the table. */
export class Formulas {
  /** The columns that the expressions depend on, and that each row has to give. */
  readonly columns: string[];
  private readonly generated: Column[];
  /** False where a value that is given would not act as the stored one does. */
  private readonly reliable: boolean;

  constructor(
    private readonly draft: DraftBase,
    private readonly model: Model,
    private readonly outputs: string[],
    private readonly condition?: string,
  ) {
    const text = [...outputs, condition ?? ''].join('\n');
    const named = namedColumns(model, text, draft.dialect);
    const hasNumbers = tokenize(text, draft.dialect.engine).some(({ kind }) => kind === 'number');
    // The members of MySQL's sets and enums, and its bits, are also numbers.
    const isTwoFaced = ({ type }: Column) => /^(?:set|bit)\(/.test(type) || (hasNumbers && type.startsWith('enum('));
    this.reliable = !named.some((column) => isTwoFaced(column) || column.stampedOnUpdate);
    this.generated = named.filter(({ generated }) => generated !== undefined);
    this.columns = named.filter(({ generated }) => generated === undefined).map(({ name }) => name);
  }

  /**
   * For each row: the outputs if it meets the condition, else null. Undefined where that cannot be told, because the row
   * is not known or the engine cannot work the expressions out in this way.
   */
  async evaluate(rows: (Cell[] | undefined)[]): Promise<(Cell[] | null | undefined)[]> {
    const alike = new Map<unknown, { row: Cell[]; result?: Cell[] | null }>();
    const distinct = rows.map((row) => {
      if (!row || !this.reliable) return undefined;
      const isSmall = sizeOf(row) < 200 && !row.some((cell) => cell instanceof Uint8Array);
      const id = isSmall ? JSON.stringify(row.map((cell) => [typeof cell, String(cell)])) : row;
      if (!alike.has(id)) alike.set(id, { row });
      return alike.get(id);
    });
    const most = Math.min(ROWS_AT_ONCE, this.draft.dialect.maxParameters / (this.columns.length + 1));
    for (const piece of pieces([...alike.values()], most, BATCH_BYTES, ({ row }) => sizeOf(row))) {
      // A row that large may be more than the server takes in one statement.
      if (piece.some(({ row }) => sizeOf(row) > BATCH_BYTES)) continue;
      const answer = await this.draft.session.attempt(this.statement(piece.map(({ row }) => row)));
      if (!answer) continue;
      const results = new Map(answer.rows.map(([place, ...cells]) => [Number(place), cells]));
      piece.forEach((item, place) => (item.result = results.get(place) ?? null));
    }
    return distinct.map((item) => item?.result);
  }

  private statement(rows: Cell[][]): Sql {
    const { draft, model } = this;
    const columns = this.columns.map((name) => realColumn(model, name));
    const value = (cell: Cell, column: Column) =>
      draft.writes.typed(bindCell(cell, column, draft.dialect), column, cell);
    const given = rows.map(
      (row, place) =>
        sql`\nUNION ALL SELECT ${join([raw(place), ...columns.map((column, at) => value(row[at] ?? null, column))])}`,
    );
    // The first part finds no row. It gives the values below it their names, types and collations.
    const names = join([sql`0 AS rowsmith_place`, ...(columns.length > 0 ? [nameList(this.columns)] : [])]);
    const table = identifier(model.table);
    let from = sql`(SELECT ${names} FROM ${tableName(model)} WHERE 1 = 0${join(given, '')}) AS ${table}`;
    for (const column of model.columns.filter((one) => this.generated.includes(one))) {
      const computed = draft.writes.typed(formula(column.generated ?? ''), column);
      from = sql`(SELECT ${table}.*, ${computed} AS ${identifier(column.name)} FROM ${from}) AS ${table}`;
    }
    const outputs = join([sql`rowsmith_place`, ...this.outputs.map(formula)]);
    return sql`SELECT ${outputs} FROM ${from} WHERE ${formula(this.condition ?? '1 = 1')}`;
  }
}
