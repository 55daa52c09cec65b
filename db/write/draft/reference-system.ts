import { bind, identifier, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import { splitWkt } from '../../base/values/geometry/shapes';
import { withSrid } from '../../base/values/geometry/srid';
import { readable } from '../../base/values/readable';
import type { Cell } from '../../base/values/types';
import { tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import type { DraftBase } from './boundary';

/** Whether an input is well-known text that names no reference system. */
function lacksSrid(input: unknown): input is string {
  const parts = splitWkt(input);
  return parts !== null && parts.srid === undefined;
}

const sridOf = (cell: Cell, column: Column) => splitWkt(readable(toValue(cell), column))?.srid ?? 0;

async function declaredSrid(draft: DraftBase, { schema, table }: Model, column: Column): Promise<number | undefined> {
  if (column.base !== undefined) return Number(/,(\d+)\)$/.exec(column.base)?.[1]) || undefined;
  const home = sql`COALESCE(${bind(schema)}, DATABASE())`;
  const listed = sql`SELECT * FROM information_schema.COLUMNS
WHERE TABLE_SCHEMA = ${home} AND TABLE_NAME = ${bind(table)} AND COLUMN_NAME = ${bind(column.name)}`;
  const [row] = await draft.session.records<{ SRS_ID?: Cell }>(listed);
  if (row?.SRS_ID !== undefined) return row.SRS_ID === null ? undefined : Number(row.SRS_ID);
  // MariaDB has no SRS_ID, and lists its REF_SYSTEM_ID elsewhere.
  const { rows } = await draft.session.run(sql`SELECT SRID FROM information_schema.GEOMETRY_COLUMNS
WHERE G_TABLE_SCHEMA = ${home} AND G_TABLE_NAME = ${bind(table)} AND G_GEOMETRY_COLUMN = ${bind(column.name)}`);
  return Number(rows[0]?.[0]) || undefined;
}

/** The one that the column declares, else those of its first values. */
async function findSrids(draft: DraftBase, column: Column): Promise<number[]> {
  const model = draft.catalog.models.find(({ columns }) => columns.includes(column));
  if (!model) return [];
  const declared = await declaredSrid(draft, model, column);
  if (declared !== undefined) return [declared];
  const name = identifier(column.name);
  const { rows } = await draft.session.run(
    sql`SELECT ${name} FROM ${tableName(model)} WHERE ${name} IS NOT NULL LIMIT 100`,
  );
  return [...new Set(rows.map(([cell = null]) => sridOf(cell, column)))];
}

/** Asked once for a change, which may write to the column between two batches of its rows. */
const known = new WeakMap<DraftBase, Map<Column, number[]>>();

/** Gives the geometries that name no reference system that of their column. */
export async function inColumnSystem(draft: DraftBase, column: Column, inputs: unknown[]): Promise<unknown[]> {
  if (!inputs.some(lacksSrid)) return inputs;
  const byColumn = known.get(draft) ?? new Map<Column, number[]>();
  const srids = byColumn.get(column) ?? (await findSrids(draft, column));
  known.set(draft, byColumn.set(column, srids));
  const [srid = 0] = srids;
  if (srids.length > 1) {
    draft.warnings.add(
      `"${column.name}" holds several SRIDs. A geometry that names none keeps its row's in an edit, and otherwise gets 0. Name one as in SRID=4326;POINT(3 4).`,
    );
    return inputs;
  }
  // MySQL's own functions put the latitude first for most such systems, though it stores the longitude first.
  if (srid !== 0 && column.kind === 'bytes')
    draft.warnings.add(`"${column.name}" has SRID ${srid}. Its points are read as x y: on a globe, longitude first.`);
  return inputs.map((input) => (lacksSrid(input) && srid !== 0 ? `SRID=${srid};${input}` : input));
}

/** What an edit writes over `held`: a geometry that names no reference system keeps the row's. */
export function inRowSystem(column: Column, given: unknown, fitted: Cell, held: Cell): Cell {
  if (held === null || !lacksSrid(given)) return fitted;
  const srid = sridOf(held, column);
  return srid === sridOf(fitted, column) ? fitted : withSrid(fitted, srid);
}
