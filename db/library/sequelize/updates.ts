import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import { columnNames, idOf, picker, sameCell, sameCells, type Row } from '../../write/batch/batch';
import { slugs } from '../../write/behaviours/slugs';
import { restoreRows, trashRows } from '../../write/behaviours/trash';
import type { PendingRows } from '../../write/draft/behaviour';
import { toWritable, type Call, type Cells } from './call';
import { AND, type Instance, type Values } from './internals';

type Pair = [before: Row, after: Row];

/** Each row with what it holds now. One that its key no longer finds is taken to hold what it was given. */
async function reread({ draft, model }: Call, rows: Row[], given: Cells): Promise<Pair[]> {
  const names = columnNames(model);
  const keyOf = picker(names, model.key);
  const expected = rows.map((row) => names.map((name, at) => (given.has(name) ? given.get(name) : row[at]) ?? null));
  const found = model.key.length > 0 ? await draft.read.byKey(model, model.key, expected.map(keyOf)) : undefined;
  return expected.map((row, index) => [rows[index] ?? [], found?.get(idOf(keyOf(row)))?.[0] ?? row]);
}

async function renewSlugs(
  call: Call,
  pending: PendingRows,
  pairs: Pair[],
  instanceOf: (row: Row) => Instance | undefined,
) {
  const { draft, model } = call;
  const name = model.slug?.column ?? '';
  await slugs.prepare?.(draft, pending);
  const position = pending.afterColumns.indexOf(name);
  if (position < 0) return;
  const changes = pairs.map(([, row], index): [Row, Cell[]] => [row, [pending.rows[index]?.[1][position] ?? null]]);
  await draft.update(model, [name], changes, { quiet: true });
  pairs.forEach(([before], index) => call.tell(instanceOf(before), name, changes[index]?.[1][0] ?? null));
}

/** The pipeline stamps these rows again, with the descendants, since a restore knows those by their equal stamp. */
async function cascadeTrash(call: Call, pairs: Pair[]): Promise<void> {
  const { draft, model } = call;
  const position = columnNames(model).indexOf(model.softDelete ?? '');
  const moved = (toTrash: boolean) =>
    pairs.flatMap(([before, after]) =>
      (before[position] === null) === toTrash && (after[position] === null) !== toTrash ? [before] : [],
    );
  await draft.flush();
  await trashRows(draft, model, [moved(true)]);
  await restoreRows(draft, model, [moved(false)]);
}

/** Lets the behaviours follow what became of `rows`, which were read before Sequelize wrote `written` to them. */
export async function followUpdate(
  call: Call,
  rows: Row[],
  written: { columns: string[]; cells: Cells },
  instanceOf: (row: Row) => Instance | undefined,
): Promise<void> {
  const { model, options } = call;
  const known = columnNames(model);
  const pairs = (await reread(call, rows, written.cells)).filter(([before, after]) => !sameCells(before, after));
  if (pairs.length === 0) return;
  const columns = known.filter(
    (name, at) =>
      written.columns.includes(name) ||
      pairs.some(([before, after]) => !sameCell(before[at] ?? null, after[at] ?? null)),
  );
  const pick = picker(known, columns);
  const changes = pairs.map(([before, after]): Pair => [before, pick(after)]);
  call.writing.observe(model, {
    operation: 'update',
    beforeColumns: known,
    afterColumns: columns,
    rows: changes,
    quiet: options.silent,
  });
  await renewSlugs(call, { model, operation: 'update', afterColumns: columns, rows: changes }, pairs, instanceOf);
  if (options.rowsmith === 'trash' && model.softDelete !== null && model.cascadeDelete.length > 0)
    await cascadeTrash(call, pairs);
}

/** Keeps the statement to the rows that were read, so that none which has come to match since slips by unseen. */
function narrowed({ model }: Call, where: unknown, rows: Row[]): unknown {
  const [key, second] = model.key;
  if (key === undefined || second !== undefined || !['integer', 'uuid'].includes(realColumn(model, key).kind))
    return where;
  return { [AND]: [where ?? {}, { [key]: rows.flatMap(picker(columnNames(model), [key])).map(toWritable) }] };
}

/** `run` is Sequelize's own statement, for the `where` that it is given. */
export async function update<Result>(
  call: Call,
  values: Values,
  where: unknown,
  run: (where: unknown) => Promise<Result>,
): Promise<Result> {
  const { instance } = call.options;
  const [rows, cells] = [await call.rowsWhere(where), call.cellsOf(values)];
  await call.lockParents([...rows.map((row) => call.wholeCells(row)), cells]);
  const result = await run(instance ? where : narrowed(call, where, rows));
  await followUpdate(call, rows, { columns: Object.keys(values), cells }, () => instance);
  return result;
}
