import { EMPTY, identifier, join, raw, sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { BATCH_BYTES, sizeOf } from '../../engine/contract/paced-rows';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { bindCell } from '../../read/query/matching';
import { tableSql, type Source } from '../../read/query/scope';
import { columnNames, idOf, picker, type Batch, type Row, type RowId } from '../batch/batch';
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

/** How a row is found by the key that it has now, where the plan has inserted it or given it that key. */
interface PresentKeys {
  inserted: Map<RowId, Assignments>;
  realKeys: Map<RowId, Cell[]>;
}

/** The rows that the database cannot find by some columns, since it lacks their values. Under null: those to try for any. */
type MovedRows = Map<RowId, { realKeys: Cell[][]; inserted: Row[] }>;

/**
 * For a plan: `matching`, `count` and `table` give rows as its earlier stages would have left them, so that what follows
 * can be worked out without writing. Children that were moved then neither block their old parent's delete nor follow it.
 */
export class PlannedReader extends RowReader {
  /** The plan's earlier stages, which know the keys of all their rows. */
  readonly stages: Stage[] = [];
  private readonly overlay = new Overlay();
  private readonly sizes = new Map<string, { count: number; bytes: number }>();
  private readonly moved = new Map<string, MovedRows>();

  /** Unless it `keepsAll`, it holds the values of only a few hundred rows of each model, and only if there are caches. */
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
    this.moved.clear();
    if (!this.keepsAll && !catalog.models.some(({ caches }) => caches.length > 0)) return;
    // A stage's batches know their rows by the keys from before it.
    const names = new Set(stage.batches.map(({ model }) => model));
    const present = new Map([...names].map((name) => [name, this.presentKeys(catalog.model(name))]));
    for (const staged of stage.ordered()) {
      const [model, size] = [catalog.model(staged.model), this.sizes.get(staged.model) ?? { count: 0, bytes: 0 }];
      this.sizes.set(staged.model, size);
      size.count += staged.count;
      // Past the limit, deleted rows are looked up in their stage.
      if (!this.showsPlannedWrites(model) && (!this.keepsAll || staged.operation === 'delete')) continue;
      const batch = staged.read();
      size.bytes += sizeOf(batch.rows.flatMap(([, after]) => after));
      await this.addBatch(model, batch, present.get(staged.model) as PresentKeys);
    }
  }

  override showsPlannedWrites({ name, columns }: Model): boolean {
    const { count = 0, bytes = 0 } = this.sizes.get(name) ?? {};
    return count <= Math.min(MAX_ROWS, MAX_CELLS / columns.length) && bytes <= 2 * BATCH_BYTES;
  }

  override async *matching(model: Model, columns: string[], tuples: Cell[][]): AsyncGenerator<Row[]> {
    const holdsDeletes = this.overlay.tables.has(model.name) && model.key.length > 0 && this.showsPlannedWrites(model);
    const deleting = holdsDeletes ? [] : this.stages.filter(({ deleted }) => deleted.hasAny(model));
    const isDeleted = (row: Row) => deleting.some(({ deleted }) => deleted.has(model, this.draft.identity(model, row)));
    const planned = (rows: Row[], moved: boolean) =>
      rows
        .flatMap((row) => {
          const { set, gone } = this.overlay.stateOf(model, this.draft.identity(model, row)) ?? {};
          return gone || columns.some((name) => set?.has(name)) !== moved ? [] : [laidOver(model, row, set)];
        })
        .filter((row) => !isDeleted(row));
    for await (const rows of super.matching(model, columns, tuples))
      yield this.touches(model) ? planned(rows, false) : rows;
    if (!this.overlay.tables.has(model.name) || model.key.length === 0) return;

    const [wanted, tupleOf] = [new Set(tuples.map(idOf)), picker(columnNames(model), columns)];
    const index = this.movedRows(model, columns);
    const found = [...new Set([...wanted, null])].flatMap((id) => index.get(id) ?? []);
    const matches = (row: Row) => !tupleOf(row).includes(null) && wanted.has(idOf(tupleOf(row)));
    const keys = found.flatMap(({ realKeys }) => realKeys);
    for await (const rows of super.matching(model, model.key, keys)) yield planned(rows, true).filter(matches);
    const inserted = found.flatMap((entry) => entry.inserted).filter((row) => matches(row) && !isDeleted(row));
    if (inserted.length > 0) yield inserted;
  }

  override async count(model: Model, columns: string[], tuples: Cell[][]): Promise<number> {
    if (!this.touches(model)) return super.count(model, columns, tuples);
    let count = 0;
    for await (const rows of this.matching(model, columns, tuples)) count += rows.length;
    return count;
  }

  override table(source: Source): Sql {
    const [{ model }, { dialect }] = [source, this.draft];
    const table = this.overlay.tables.get(model.name);
    if (!table || !this.showsPlannedWrites(model)) return tableSql(source);
    const plain = model.columns.filter(({ generated }) => !generated);
    const select = (set: Assignments) =>
      sql`SELECT ${join(plain.map((column) => (set.has(column.name) ? bindCell(set.get(column.name) ?? null, column, dialect) : identifier(column.name))))}`;
    const finds = ({ key }: ChangedRow) =>
      model.key.length > 0
        ? whereKeys(model, model.key, [key], this.draft)
        : whereKeys(model, String(key[0]).split('\0'), [key.slice(1)], this.draft);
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

  private touches(model: Model): boolean {
    return this.overlay.tables.has(model.name) || this.stages.some(({ deleted }) => deleted.hasAny(model));
  }

  private movedRows(model: Model, columns: string[]): MovedRows {
    const name = JSON.stringify([model.name, columns]);
    const known = this.moved.get(name);
    if (known) return known;
    const index: MovedRows = new Map();
    const entryOf = (set: Assignments) => {
      const id = columns.every((one) => set.has(one)) ? idOf(columns.map((one) => set.get(one) ?? null)) : null;
      const entry = index.get(id) ?? { realKeys: [], inserted: [] };
      index.set(id, entry);
      return entry;
    };
    const { rows, inserts = [] } = this.overlay.tables.get(model.name) ?? {};
    for (const { key, set } of rows?.values() ?? [])
      if (columns.some((one) => set.has(one))) entryOf(set).realKeys.push(key);
    // A row that the database has yet to number cannot be written to.
    for (const set of inserts)
      if (model.key.every((one) => set.get(one) !== null)) entryOf(set).inserted.push(laidOver(model, [], set));
    this.moved.set(name, index);
    return index;
  }

  private presentKeys({ name, key }: Model): PresentKeys {
    const { inserts = [], rows, columns } = (key.length > 0 && this.overlay.tables.get(name)) || {};
    const idIn = (set: Assignments, old: Cell[] = []) => idOf(key.map((one, at) => set.get(one) ?? old[at] ?? null));
    const rekeyed = key.some((one) => columns?.has(one)) ? [...(rows?.values() ?? [])].filter(({ gone }) => !gone) : [];
    return {
      inserted: new Map(inserts.map((set) => [idIn(set), set])),
      realKeys: new Map(rekeyed.map((row) => [idIn(row.set, row.key), row.key])),
    };
  }

  private async addBatch(model: Model, batch: Batch, { inserted, realKeys }: PresentKeys): Promise<void> {
    const [{ overlay }, { operation, key, afterColumns, rows }] = [this, batch];
    const setOf = (cells: Cell[]) => new Map(afterColumns.map((name, at) => [name, cells[at] ?? null]));
    if (operation === 'insert') {
      // NULL where a default cannot be told without writing.
      const defaults = new Map<string, Cell>();
      for (const column of model.columns.filter(({ name }) => !afterColumns.includes(name)))
        defaults.set(column.name, (await knownDefault(this.draft, model, column)) ?? null);
      for (const [, after] of rows) overlay.insert(model, merged(defaults, setOf(after)));
      return;
    }
    const [keyOf, gone] = [picker(batch.beforeColumns, key), operation === 'delete'];
    const inserts = overlay.tables.get(model.name)?.inserts ?? [];
    for (const [before, after] of rows) {
      // Without a key, the columns that find a row differ from batch to batch, so their names come first.
      const cells = model.key.length > 0 ? keyOf(before) : [key.join('\0'), ...keyOf(before)];
      const added = inserted.get(idOf(cells));
      if (added) {
        const changed = merged(added, setOf(after));
        inserts.splice(inserts.indexOf(added), 1, ...(gone ? [] : [changed]));
        if (gone) inserted.delete(idOf(cells));
        else inserted.set(idOf(cells), changed);
      } else {
        const real = realKeys.get(idOf(cells)) ?? cells;
        overlay.put(model, { key: real, set: merged(overlay.stateOf(model, real)?.set, setOf(after)), gone });
      }
    }
  }
}
