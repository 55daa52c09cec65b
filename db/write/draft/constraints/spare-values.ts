import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { RowsmithError } from '../../../base/errors/errors';
import { identifier, sql } from '../../../base/sql/fragment';
import { addDays } from '../../../base/values/calendar';
import type { Cell } from '../../../base/values/types';
import { realColumn, tableName } from '../../../model/types/lookup';
import type { Column } from '../../../model/types/types';
import type { Batch } from '../../batch/batch';
import { fitValue } from '../../batch/fit';
import { constraintsTo } from '../../batch/graph';
import type { SeenKeys } from '../../batch/seen-keys';
import type { Draft } from '../draft';
import { checksOf } from './checks';
import { valuesOf } from './row-values';
import type { UniqueIndex } from './unique-index';

/** A value that a row holds for a moment, so that another can take its own. */
export interface Spare {
  column: string;
  cell: Cell;
  /** It points at no parent, so foreign keys must be off while it is written. */
  unchecked: boolean;
}

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Lists of values to try, the likeliest to be free first. */
async function* candidates(draft: Draft, { model }: UniqueIndex, column: Column, old: Cell): AsyncGenerator<unknown[]> {
  const { kind, length = 16, values = [] } = column;
  const random = () => randomBytes(8).toString('hex');
  if (kind === 'integer' || kind === 'decimal' || kind === 'float') {
    const name = identifier(column.name);
    const { rows } = await draft.session.run(sql`SELECT MIN(${name}), MAX(${name}) FROM ${tableName(model)}`);
    const [least = 0n, most = 0n] = (rows[0] ?? []).map((cell) => BigInt(/^-?\d+/.exec(String(cell))?.[0] ?? 0));
    yield times(4, () => most + BigInt(randomInt(1, 2 ** 20)));
    yield times(300, (index) =>
      [most + 1n, least - 1n, least].map((from, way) => from + BigInt(way === 1 ? -index : index)),
    ).flat();
  } else if (kind === 'text') {
    // The old text with something in front is the likelier to pass a CHECK.
    const marked = () => (random().slice(0, 6) + String(old)).slice(0, Math.min(length, 200));
    yield [marked(), random().slice(0, length), random().slice(0, length).toUpperCase()];
    yield times(90, (index) => String.fromCharCode(33 + index) + String(old).slice(1));
  } else if (kind === 'date' || kind === 'datetime') {
    const day = /^\d{4}-\d\d-\d\d/.exec(String(old))?.[0] ?? '2000-01-01';
    yield times(40, (index) => addDays(day, index < 20 ? randomInt(1, 3000) : index - 30));
  } else if (kind === 'time') yield times(20, () => new Date(randomInt(86_400_000)).toISOString().slice(11, 19));
  else if (kind === 'uuid') yield [randomUUID()];
  else if (kind === 'bytes') yield times(4, () => randomBytes(Math.min(length, 32)));
  else yield kind === 'boolean' ? [true, false] : values;
}

function fitted(draft: Draft, column: Column, inputs: unknown[]): Cell[] {
  return inputs.flatMap((input) => {
    try {
      return [fitValue(input, column, draft)];
    } catch (error) {
      if (error instanceof RowsmithError) return [];
      throw error;
    }
  });
}

/** The first of `cells` that passes the table's checks, and gives the row an entry that nobody has or wants. */
async function firstFree(
  draft: Draft,
  unique: UniqueIndex,
  row: Batch,
  column: string,
  cells: Cell[],
  wanted: SeenKeys,
) {
  const [before = []] = row.rows[0] ?? [];
  const tries: Batch = {
    ...row,
    operation: 'update',
    afterColumns: [column],
    rows: cells.map((cell) => [before, [cell]]),
  };
  const { givenUp, taken, tuples } = await unique.movesOf(draft, tries);
  const { rows } = await unique.matcher.find(tuples, taken);
  const free = taken.map((id, at) => givenUp[at] !== null && (id === null || (!rows[at] && !wanted.lineOf(id))));
  for (const check of (await checksOf(draft, unique.model)).filter(({ columns }) => columns.includes(column))) {
    const broken = await check.brokenBy((await valuesOf(draft, tries, check.columns)).after);
    broken.forEach((isBroken, at) => (free[at] &&= !isBroken));
  }
  const at = free.indexOf(true);
  if (taken[at] != null) wanted.add(taken[at], 1);
  return at < 0 ? undefined : cells[at];
}

/**
 * A value with which the one row of a batch leaves its entry in an index, or null where there is none. `wanted` has the
 * entries that the change will take, and gets the spare one.
 */
export async function findSpare(
  draft: Draft,
  unique: UniqueIndex,
  row: Batch,
  wanted: SeenKeys,
): Promise<Spare | null> {
  const { model } = unique;
  const pointsAtParent = (name: string) => model.foreignKeys.some(({ columns }) => columns.includes(name));
  const isPointedAt = (name: string) =>
    constraintsTo(draft.catalog, model).some(({ references }) => references.includes(name));
  const trouble = (name: string) => 2 * Number(isPointedAt(name)) + Number(pointsAtParent(name));
  const names = unique.columns.filter((name) => row.operation === 'delete' || row.afterColumns.includes(name));

  for (const name of names.toSorted((a, b) => trouble(a) - trouble(b))) {
    const column = realColumn(model, name);
    const mayBeNull = column.nullable && !isPointedAt(name) && !row.key.includes(name);
    const unchecked = pointsAtParent(name);
    const old = row.rows[0]?.[0][row.beforeColumns.indexOf(name)] ?? null;
    // NULL comes last, since an index can take two as equal. For a foreign key it is the one value that needs no parent.
    const skipsValues = unchecked && (mayBeNull || isPointedAt(name) || !(await draft.unchecked()));
    for await (const inputs of skipsValues ? [] : candidates(draft, unique, column, old)) {
      const cell = await firstFree(draft, unique, row, name, fitted(draft, column, inputs), wanted);
      if (cell !== undefined) return { column: name, cell, unchecked };
    }
    if (mayBeNull && (await firstFree(draft, unique, row, name, [null], wanted)) === null)
      return { column: name, cell: null, unchecked: false };
  }
  return null;
}
