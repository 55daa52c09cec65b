import type { Model } from '../../model/types/types';
import { uniqueKeys } from '../../tools/import/layout';
import { idOf, picker, type Row } from '../../write/batch/batch';
import { behaviours } from '../../write/behaviours';
import { isStandIn } from '../../write/behaviours/slugs';
import { timestamps } from '../../write/behaviours/timestamps';
import { isBlank, type PendingRows } from '../../write/draft/behaviour';
import { Matcher } from '../../write/draft/matcher';
import { toWritable, type Call, type Cells } from './call';
import { isExpression, type Instance, type Values } from './internals';
import { followUpdate } from './updates';

/** A row on its way in. */
interface Arrival {
  values: Values;
  cells: Cells;
  instance: Instance | undefined;
  /** The row that has one of its unique keys. */
  existing?: Row;
  /** What the behaviours gave it. */
  filled: Cells;
}

/** The columns that a new row gets a value in unless it has one. */
export const selfFilling = ({ slug, identifiers }: Model) =>
  [...identifiers, ...(slug ? [slug] : [])].map(({ column }) => column);

const filledColumns = (model: Model) => [...selfFilling(model), ...model.caches.map(({ column }) => column)];

async function findExisting({ draft, model }: Call, arrivals: Arrival[]): Promise<void> {
  for (const key of uniqueKeys(model)) {
    const tuples = arrivals.map(({ cells }) => key.map((name) => cells.get(name) ?? null));
    const { rows } = await new Matcher(draft, model, key).find(
      tuples.map((tuple) => (tuple.includes(null) ? null : tuple)),
    );
    arrivals.forEach((arrival, index) => (arrival.existing ??= rows[index]?.[0]));
  }
}

/** Rows that can be prepared together. Those with a slug come first, so that no other is given it. */
function groupsOf({ slug, identifiers }: Model, arrivals: Arrival[]): Arrival[][] {
  const groups: Arrival[][] = [[], [], []];
  for (const arrival of arrivals) {
    const { cells } = arrival;
    const hasSource = slug && (cells.has(slug.from) || identifiers.some(({ column }) => column === slug.from));
    groups[!slug || !isBlank(cells.get(slug.column)) ? 0 : hasSource ? 1 : 2]?.push(arrival);
  }
  return groups.filter((group) => group.length > 0);
}

async function prepare({ draft, model, writing }: Call, group: Arrival[]): Promise<PendingRows> {
  const columns = [...new Set(group.flatMap(({ cells }) => [...cells.keys()]))];
  const rows: PendingRows['rows'] = group.map(({ cells }) => [[], columns.map((name) => cells.get(name) ?? null)]);
  const pending: PendingRows = { model, operation: 'insert', afterColumns: columns, rows };
  // Sequelize stamps its rows itself.
  for (const behaviour of behaviours) if (behaviour !== timestamps) await behaviour.prepare?.(draft, pending);
  for (const name of filledColumns(model)) {
    const position = pending.afterColumns.indexOf(name);
    group.forEach(({ values, cells, filled }, index) => {
      const cell = pending.rows[index]?.[1][position] ?? null;
      if (cell !== cells.get(name) && !isExpression(writing.host.app, values[name])) filled.set(name, cell);
    });
  }
  return pending;
}

/** A slug that is made from a generated key is known only once the draft has replaced its stand-in. */
function awaitSlugs(call: Call, arrivals: Arrival[]): void {
  const { draft, model } = call;
  const name = model.slug?.column ?? '';
  const waiting = new Map(arrivals.map(({ filled, instance }) => [filled.get(name), instance]));
  if (![...waiting.keys()].some(isStandIn)) return;
  draft.onWritten(({ model: written, beforeColumns, afterColumns, rows }) => {
    const [old, fresh] = [picker(beforeColumns, [name]), picker(afterColumns, [name])];
    if (written !== model.name || !afterColumns.includes(name)) return;
    for (const [before, after] of rows) call.tell(waiting.get(old(before)[0]), name, fresh(after)[0] ?? null);
  });
}

/**
 * `run` is Sequelize's own statement, for the rows that it is given. `updated` is what it writes to a row that is there
 * already, and null where such a row is an error.
 */
export async function insert<Result>(
  call: Call,
  rows: { values: Values; instance: Instance | undefined }[],
  updated: string[] | null,
  run: (rows: Values[]) => Promise<Result>,
): Promise<Result> {
  const { draft, model } = call;
  const arrivals: Arrival[] = [];
  for (const row of rows) arrivals.push({ ...row, cells: await call.newCellsOf(row.values), filled: new Map() });
  if (updated) await findExisting(call, arrivals);
  await call.lockParents(
    arrivals.flatMap(({ cells, existing }) => (existing ? [cells, call.wholeCells(existing)] : [cells])),
  );

  const fresh = arrivals.filter(({ existing }) => !existing);
  const batches = [];
  for (const group of groupsOf(model, fresh)) batches.push(await prepare(call, group));
  const matched = new Map<unknown, Arrival>();
  for (const arrival of arrivals) {
    const { existing, cells, filled } = arrival;
    if (!existing) continue;
    matched.set(idOf(draft.identity(model, existing)), arrival);
    // The statement needs a value for these even where it ends up as an update, and must not blank them.
    const held = call.wholeCells(existing);
    for (const name of filledColumns(model)) if (isBlank(cells.get(name))) filled.set(name, held.get(name) ?? null);
  }

  const written = ({ filled }: Arrival) =>
    Object.fromEntries([...filled].map(([name, cell]) => [name, toWritable(cell)]));
  const result = await run(arrivals.map((arrival) => ({ ...arrival.values, ...written(arrival) })));
  for (const { filled, instance } of arrivals) for (const [name, cell] of filled) call.tell(instance, name, cell);
  awaitSlugs(call, fresh);
  for (const batch of batches) call.writing.observe(model, { ...batch, beforeColumns: [], quiet: call.options.silent });

  const given = (updated ?? []).filter((name) => [...matched.values()].some(({ cells }) => !isBlank(cells.get(name))));
  await followUpdate(
    call,
    [...matched.values()].map(({ existing }) => existing ?? []),
    { columns: given, cells: new Map() },
    (row) => matched.get(idOf(draft.identity(model, row)))?.instance,
  );
  return result;
}
