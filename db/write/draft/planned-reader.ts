import { EMPTY, identifier, join, raw, sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { BATCH_BYTES, sizeOf } from '../../engine/contract/paced-rows';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { bindCell } from '../../read/query/matching';
import { tableSql, type Source } from '../../read/query/scope';
import { columnNames, idOf, picker, type Batch, type Row } from '../batch/batch';
import { RowReader } from '../batch/reader';
import { Stage } from '../batch/stage';
import { whereKeys } from '../batch/statements';
import type { DraftBase } from './boundary';
import { knownDefault } from './constraints/row-values';
import { merged, Overlay, type Assignments, type ChangedRow } from './overlay';

/** The changed rows go into a statement as its parts, and SQLite takes no more than 500 in one. */
const MAX_ROWS = 400;
const MAX_CELLS = 10_000;

const laidOver = (model: Model, row: Row, set: Assignments | undefined) =>
  set ? model.columns.map(({ name }, at) => (set.has(name) ? set.get(name) : row[at]) ?? null) : row;

/**
 * For a plan: finds rows as its earlier stages would have left them, so that what follows can be worked out without
 * writing. Children that were moved to another parent then neither block the delete of their old one nor follow it.
 */
export class PlannedReader extends RowReader {
  /** The plan's earlier stages, which know the keys of all their rows. */
  readonly stages: Stage[] = [];
  private readonly overlay = new Overlay();
  private readonly sizes = new Map<string, { count: number; bytes: number }>();
  /** The columns that found a changed row, which in a table without a key differ from batch to batch. */
  private readonly foundBy = new Map<ChangedRow, string[]>();

  /** Unless it `keepsAll`, it holds the values of only a few hundred rows of each model, and only for caches. */
  constructor(
    private readonly draft: DraftBase,
    private readonly keepsAll: boolean,
    onRead: (model: Model, count: number) => void,
  ) {
    super(draft.session, EMPTY, onRead);
  }

  async add(stage: Stage): Promise<void> {
    const { catalog } = this.draft;
    this.stages.push(stage);
    if (!this.keepsAll && !catalog.models.some(({ caches }) => caches.length > 0)) return;
    for (const staged of stage.ordered()) {
      const [model, size] = [catalog.model(staged.model), this.sizes.get(staged.model) ?? { count: 0, bytes: 0 }];
      this.sizes.set(staged.model, size);
      size.count += staged.count;
      // Deleted rows are known from their stage. Only a statement needs their keys.
      if (!this.isUpToDate(model) && !(this.keepsAll && staged.operation === 'update')) continue;
      const batch = staged.read();
      size.bytes += sizeOf(batch.rows.flatMap(([, after]) => after));
      await this.addBatch(model, batch);
    }
  }

  override isUpToDate({ name, columns }: Model): boolean {
    const { count = 0, bytes = 0 } = this.sizes.get(name) ?? {};
    return count <= Math.min(MAX_ROWS, MAX_CELLS / columns.length) && bytes <= 2 * BATCH_BYTES;
  }

  override async *matching(model: Model, columns: string[], tuples: Cell[][]): AsyncGenerator<Row[]> {
    const table = this.overlay.tables.get(model.name);
    const deleting = this.stages.filter(({ deleted }) => deleted.hasAny(model));
    if (!table && deleting.length === 0) {
      yield* super.matching(model, columns, tuples);
      return;
    }

    const [wanted, tupleOf] = [new Set(tuples.map(idOf)), picker(columnNames(model), columns)];
    const matches = (row: Row) => wanted.has(idOf(tupleOf(row)));
    const moves = (set: Assignments | undefined) => columns.some((name) => set?.has(name));
    const planned = (rows: Row[], moved: boolean) =>
      rows.flatMap((row) => {
        const key = this.draft.identity(model, row);
        const { set, gone } = this.overlay.stateOf(model, key) ?? {};
        if (gone || moves(set) !== moved || deleting.some(({ deleted }) => deleted.has(model, key))) return [];
        return [laidOver(model, row, set)];
      });
    for await (const rows of super.matching(model, columns, tuples)) yield planned(rows, false);
    if (!table || model.key.length === 0) return;

    // The database cannot find a row by values that it does not have yet.
    const mayMatch = ({ set }: ChangedRow) =>
      moves(set) && (!columns.every((name) => set.has(name)) || matches(laidOver(model, [], set)));
    const moved = columns.some((name) => table.columns.has(name)) ? [...table.rows.values()].filter(mayMatch) : [];
    const keys = moved.map(({ key }) => key);
    for await (const rows of super.matching(model, model.key, keys)) yield planned(rows, true).filter(matches);
    const added = this.added(model).filter((row) => matches(row) && !this.draft.identity(model, row).includes(null));
    if (added.length > 0) yield added;
  }

  override async count(model: Model, columns: string[], tuples: Cell[][]): Promise<number> {
    const isTouched = this.overlay.tables.has(model.name) || this.stages.some(({ deleted }) => deleted.hasAny(model));
    if (!isTouched) return super.count(model, columns, tuples);
    let count = 0;
    for await (const rows of this.matching(model, columns, tuples)) count += rows.length;
    return count;
  }

  override table(source: Source): Sql {
    const [{ model }, { dialect }] = [source, this.draft];
    const table = this.overlay.tables.get(model.name);
    if (!table || !this.isUpToDate(model)) return tableSql(source);
    const plain = model.columns.filter(({ generated }) => !generated);
    const select = (set: Assignments) =>
      sql`SELECT ${join(plain.map((column) => (set.has(column.name) ? bindCell(set.get(column.name) ?? null, column, dialect) : identifier(column.name))))}`;
    const finds = (row: ChangedRow) => whereKeys(model, this.foundBy.get(row) ?? model.key, [row.key], this.draft);
    const changed = [...table.rows.values()];
    const untouched = changed.length > 0 ? sql` WHERE (${join(changed.map(finds), ' OR ')}) IS NOT TRUE` : EMPTY;
    const parts = [
      sql`${select(new Map())} FROM ${tableName(model)}${untouched}`,
      ...changed.flatMap((row) =>
        row.gone ? [] : sql`${select(row.set)} FROM ${tableName(model)} WHERE ${finds(row)}`,
      ),
      ...table.inserts.map(select),
    ];
    const computed = model.columns.flatMap(({ name, generated }) =>
      generated ? [sql`, ${raw(generated)} AS ${identifier(name)}`] : [],
    );
    return sql`(${select(new Map())}${join(computed, '')} FROM (${join(parts, ' UNION ALL ')}) AS ${identifier(model.table)}) AS ${identifier(source.alias)}`;
  }

  private added(model: Model): Row[] {
    return (this.overlay.tables.get(model.name)?.inserts ?? []).map((set) => laidOver(model, [], set));
  }

  private async addBatch(model: Model, { operation, key, beforeColumns, afterColumns, rows }: Batch): Promise<void> {
    const { overlay } = this;
    const setOf = (cells: Cell[]) => new Map(afterColumns.map((name, at) => [name, cells[at] ?? null]));
    if (operation === 'insert') {
      // NULL where a default cannot be told without writing.
      const defaults = new Map<string, Cell>();
      for (const column of model.columns.filter(({ name }) => !afterColumns.includes(name)))
        defaults.set(column.name, (await knownDefault(this.draft, model, column)) ?? null);
      for (const [, after] of rows) overlay.insert(model, merged(defaults, setOf(after)));
      return;
    }
    // A row that the plan has inserted, or given another key, is now found by what it was given.
    const idIn = (set: Assignments, old: Cell[] = []) => idOf(key.map((name, at) => set.get(name) ?? old[at] ?? null));
    const { inserts = [], rows: changed, columns: written } = overlay.tables.get(model.name) ?? {};
    const added = new Map(inserts.map((set) => [idIn(set), set]));
    const rekeyed = key.some((name) => written?.has(name)) ? [...(changed?.values() ?? [])] : [];
    const byNewKey = new Map(rekeyed.map((row) => [idIn(row.set, row.key), row]));
    const keyOf = picker(beforeColumns, key);
    for (const [before, after] of rows) {
      const [cells, gone] = [keyOf(before), operation === 'delete'];
      const inserted = added.get(idOf(cells));
      if (inserted) {
        added.delete(idOf(cells));
        inserts.splice(inserts.indexOf(inserted), 1, ...(gone ? [] : [merged(inserted, setOf(after))]));
        continue;
      }
      const earlier = byNewKey.get(idOf(cells)) ?? overlay.stateOf(model, cells);
      const row = { key: earlier?.key ?? cells, set: merged(earlier?.set, setOf(after)), gone };
      overlay.put(model, row);
      if (model.key.length === 0) this.foundBy.set(row, key);
    }
  }
}
