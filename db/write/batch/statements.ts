import { identifier, join, sql, type Sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { tupleList } from '../../engine/contract/writes';
import { realColumn, tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { bindCell, isCounting, isSafeWhole, matchingSql, storeBinder } from '../../read/query/matching';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { afterPicker, identical, picker, pieces, sameCells, type Batch } from './batch';
import type { WriteTarget } from './fit';
import { reachOf, rowsTable } from './own-rows';

type Rows = Batch['rows'];

/** Fewer rows than this are written in the plain way, which is also the one that a plan shows. */
const RUN_ROWS = 100;

const byCount = <Item>(items: Item[], count: number) =>
  pieces(items, Math.max(1, Math.floor(count)), Infinity, () => 0);

function binder(model: Model, names: string[], { dialect }: WriteTarget): (cells: Cell[]) => Sql[] {
  const columns = names.map((name) => realColumn(model, name));
  return (cells) => columns.map((column, index) => bindCell(cells[index] ?? null, column, dialect));
}

export function whereKeys(model: Model, key: string[], keys: Cell[][], target: WriteTarget): Sql {
  const terms = key.map((name) => columnTerm(sourceOf(model), name, false));
  const [only, another] = keys;
  if (!only || another) return matchingSql(terms, keys, target.dialect);
  return join(
    binder(model, key, target)(only).map((value, index) => sql`${identifier(key[index] ?? '')} = ${value}`),
    ' AND ',
  );
}

const isWritable = (model: Model, name: string) => realColumn(model, name).generated === undefined;

/** Each statement, with the number of rows that it inserts. */
export function* insertStatements(
  model: Model,
  { afterColumns, rows }: Pick<Batch, 'afterColumns' | 'rows'>,
  target: WriteTarget,
): Generator<[Sql, number]> {
  const written = afterColumns.filter((name) => isWritable(model, name));
  const binders = written.map((name) => {
    const [place, bindOne] = [afterColumns.indexOf(name), storeBinder(realColumn(model, name), target.dialect)];
    return (row: Rows[number]) => bindOne(row[1][place] ?? null);
  });
  for (const piece of byCount(rows, written.length === 0 ? 1 : target.dialect.maxParameters / written.length))
    yield [target.writes.insert(tableName(model), written, tupleList(piece, binders)), piece.length];
}

function* deleteStatements(model: Model, { key, beforeColumns, rows }: Batch, target: WriteTarget): Generator<Sql> {
  const keyOf = picker(beforeColumns, key);
  for (const piece of byCount(rows, target.dialect.maxParameters / key.length)) {
    yield sql`DELETE FROM ${rowsTable(model)}\nWHERE ${whereKeys(
      model,
      key,
      piece.map(([before]) => keyOf(before)),
      target,
    )}`;
  }
}

interface Update {
  written: string[];
  pinned: string[];
  keyOf: (row: Rows[number]) => Cell[];
  valuesOf: (row: Rows[number]) => Cell[];
}

/** One statement for all the rows, where their keys lie close together and the engine has a quick way for that. */
function asRun(model: Model, { key, rows }: Batch, update: Update, target: WriteTarget): Sql | null {
  const [name = '', { dialect, writes }] = [key[0], target];
  if (!writes.updateRun || rows.length < RUN_ROWS || key.length !== 1 || !isCounting(realColumn(model, name), dialect))
    return null;
  const keys = rows.map(update.keyOf);
  const numbers = keys.map((cells) => (isSafeWhole(cells[0] ?? null) ? Number(cells[0]) : NaN));
  const first = Math.min(...numbers);
  const span = Math.max(...numbers) - first + 1;
  if (!(first >= 0 && span <= 4 * rows.length && span * (update.written.length + 1) <= dialect.maxParameters))
    return null;
  const placed = new Array<Cell[] | undefined>(span);
  rows.forEach((row, index) => (placed[(numbers[index] ?? 0) - first] ??= update.valuesOf(row)));
  const columns = update.written.map((column) => realColumn(model, column));
  const where = whereKeys(model, key, keys, target);
  return writes.updateRun({
    table: tableName(model),
    key: name,
    first,
    columns,
    rows: placed,
    pinned: update.pinned,
    where,
  });
}

function* updateStatements(model: Model, batch: Batch, target: WriteTarget): Generator<Sql> {
  const { key, beforeColumns, afterColumns, rows, quiet } = batch;
  const changes = (name: string, index: number) => {
    const old = beforeColumns.indexOf(name);
    return old < 0 || rows.some((row) => !identical(row[0][old] ?? null, row[1][index] ?? null));
  };
  const [oldKey, newKey] = [picker(beforeColumns, key), afterPicker(batch, key)];
  const movesKey =
    key.some((name) => afterColumns.includes(name)) && rows.some((row) => !sameCells(oldKey(row[0]), newKey(row)));
  const written = afterColumns.filter(
    (name, index) => isWritable(model, name) && (movesKey || !key.includes(name)) && changes(name, index),
  );
  if (written.length === 0) return;

  // The database has cascaded to these already, so they are found by their new key.
  const keyOf = batch.cause === 'key-cascade' ? newKey : (row: Rows[number]) => oldKey(row[0]);
  const [valuesOf, bindValues, bindKey] = [
    afterPicker(batch, written),
    binder(model, written, target),
    binder(model, key, target),
  ];
  const stamped = model.columns.filter(({ name, stampedOnUpdate }) => stampedOnUpdate && !written.includes(name));
  const pinned = stamped.map(({ name }) => name).filter((name) => quiet || afterColumns.includes(name));
  const table = rowsTable(model);
  const alike = (piece: Rows) => {
    const sets = bindValues(valuesOf(piece[0] as Rows[number])).map(
      (value, index) => sql`${identifier(written[index] ?? '')} = ${value}`,
    );
    const kept = pinned.map((name) => sql`${identifier(name)} = ${identifier(name)}`);
    return sql`${target.writes.update} ${table}\nSET ${join([...sets, ...kept])}\nWHERE ${whereKeys(model, key, piece.map(keyOf), target)}`;
  };

  const first = valuesOf(rows[0] as Rows[number]);
  const { maxParameters } = target.dialect;
  if (rows.length > 1 && movesKey) {
    for (const row of rows) yield alike([row]);
  } else if (rows.every((row) => valuesOf(row).every((cell, index) => identical(cell, first[index] ?? null)))) {
    for (const piece of byCount(rows, (maxParameters - written.length) / key.length)) yield alike(piece);
  } else {
    const run = asRun(model, batch, { written, pinned, keyOf, valuesOf }, target);
    if (run) {
      yield run;
      return;
    }
    const size = Math.min(target.writes.updateEachRows, maxParameters / ((key.length + 1) * (written.length + 1)));
    for (const piece of byCount(rows, size)) {
      const bound = piece.map((row) => [...bindKey(keyOf(row)), ...bindValues(valuesOf(row))]);
      yield target.writes.updateEach({ table, key, columns: written, rows: bound, pinned });
    }
  }
}

export function statementsOf(model: Model, batch: Batch, target: WriteTarget): Iterable<Sql> {
  if (batch.operation === 'insert')
    return Array.from(insertStatements(model, batch, target), ([statement]) => statement);
  return (batch.operation === 'update' ? updateStatements : deleteStatements)(reachOf(model, batch), batch, target);
}
