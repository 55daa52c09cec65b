import { RowsmithError, type Path } from '../../base/errors/errors';
import { raw, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import { isGeometry } from '../../base/values/geometry/shapes';
import type { Cell } from '../../base/values/types';
import { writesUnixTime } from '../../base/values/unix-time';
import { requireColumn, tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { fitValue } from '../batch/fit';
import { fitItems } from '../batch/fit-items';
import type { DraftBase } from './boundary';
import { alreadyShows, storedInputs } from './cast-inputs';
import { inColumnSystem, inRowSystem } from './reference-system';
import { readByServer } from './server-types';

/** In place of a value: the column's default. */
export const DEFAULT = Symbol('default');

/** Values by the name of their column, in any of the public forms. */
export type Values = Record<string, unknown>;

function fitOrRefuse(input: unknown, column: Column, draft: DraftBase): Cell | RowsmithError {
  try {
    return fitValue(input, column, draft);
  } catch (error) {
    if (error instanceof RowsmithError) return error;
    throw error;
  }
}

/** Each input as the column would hold it, or the reason that it cannot. */
export async function fitColumn(
  draft: DraftBase,
  column: Column,
  inputs: unknown[],
): Promise<(Cell | RowsmithError)[]> {
  const given = isGeometry(column) ? await inColumnSystem(draft, column, inputs) : inputs;
  const fitted = given.map((input) => fitOrRefuse(input, column, draft));
  return readByServer(draft, column, await fitItems(column, fitted, (item, texts) => fitColumn(draft, item, texts)));
}

/** Like `fitColumn`, for what a person or a file gives: values in the form of the column's cast. */
export async function fitInputs(
  draft: DraftBase,
  column: Column,
  inputs: unknown[],
): Promise<(Cell | RowsmithError)[]> {
  if (!column.cast) return fitColumn(draft, column, inputs);
  const stored = await storedInputs(draft, column, inputs);
  const isValue = (input: unknown) => !(input instanceof RowsmithError);
  const fitted = (await fitColumn(draft, column, stored.filter(isValue))).values();
  return stored.map((input) => (input instanceof RowsmithError ? input : (fitted.next().value ?? null)));
}

/** What the column's default comes to now, in a public form. */
export async function readDefault(draft: DraftBase, model: Model, column: Column): Promise<unknown> {
  if (column.autoIncrement)
    throw new RowsmithError('INVALID_VALUE', 'It is numbered by the database, so it has no default.');
  if (column.default === null) return null;
  const expression = draft.writes.exactDefault?.(tableName(model), column) ?? raw(column.default);
  const { rows } = await draft.session.run(sql`SELECT ${expression}`);
  const cell = rows[0]?.[0] ?? null;
  if (cell instanceof Uint8Array && column.kind === 'integer') return BigInt(String(toValue(cell)));
  if (typeof cell !== 'string' || column.default.startsWith("'")) return toValue(cell);
  // SQLite's clock is UTC, whatever the zone that Unix times are shown in.
  if (writesUnixTime(column) && column.kind === 'datetime') return cell.replace(/(?<=:[\d.]+)$/, 'Z');
  // The clock knows more than the column keeps.
  if (column.kind === 'date') return cell.slice(0, 10);
  return column.kind === 'datetime' && !draft.dialect.looseTypes
    ? cell.replace(column.zoned ? /\.\d+/ : /(?<=:\d\d)[.+-].*/, '')
    : cell;
}

/** A column that may be given a value. */
export function writableColumn(model: Model, name: string): Column {
  const column = requireColumn(model, name);
  if (column.generated === undefined) return column;
  throw new RowsmithError('INVALID_VALUE', 'The database computes it, so it cannot be written.');
}

/**
 * The values for one row, checked and taken through their casts. `row` names it in an error, and `path` is its place
 * in the request. An update writes `cellsFor(row)`, which keeps what the row holds where it shows the given value.
 */
export async function readValues(draft: DraftBase, model: Model, values: Values, place: { row?: string; path: Path }) {
  const [columns, cells]: [string[], Cell[]] = [[], []];
  const respelled: { column: Column; given: unknown; index: number }[] = [];
  for (const [name, given] of Object.entries(values)) {
    let column: Column | undefined;
    try {
      column = writableColumn(model, name);
      if (columns.includes(column.name))
        throw new RowsmithError('INVALID_VALUE', 'It is given twice, under two names.');
      const [cell = null] =
        given === DEFAULT
          ? await fitColumn(draft, column, [await readDefault(draft, model, column)])
          : await fitInputs(draft, column, [given]);
      if (cell instanceof RowsmithError) throw cell;
      if ((column.cast ?? column.unixTime ?? isGeometry(column)) && given !== DEFAULT)
        respelled.push({ column, given, index: cells.length });
      columns.push(column.name);
      cells.push(cell);
    } catch (error) {
      if (!(error instanceof RowsmithError) || !['INVALID_VALUE', 'INVALID_QUERY'].includes(error.code)) throw error;
      const message = `${place.row ? `${place.row}, ` : ''}"${name}": ${error.message}`;
      throw new RowsmithError('INVALID_VALUE', message, { path: [...place.path, column?.name ?? name] });
    }
  }
  const cellsFor = (row: Cell[]) =>
    respelled.reduce((chosen, { column, given, index }) => {
      const held = row[model.columns.indexOf(column)] ?? null;
      if (isGeometry(column)) return chosen.with(index, inRowSystem(column, given, cells[index] ?? null, held));
      return alreadyShows(held, column, given, cells[index] ?? null) ? chosen.with(index, held) : chosen;
    }, cells);
  return { columns, cells, cellsFor };
}
