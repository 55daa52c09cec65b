import { raw, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { GridValue } from '../../base/values/grid-types';
import { readable } from '../../base/values/readable';
import type { Cell, ValueType } from '../../base/values/types';
import { castCell, toPrinted } from '../../model/casts/read';
import type { Query } from './compile';
import type { Output } from './outputs';
import { SelectList } from './statement';

/** A value of more bytes than this arrives as a preview. */
const WHOLE_BYTES = 2048;
/** In characters, or in bytes for bytes. At four bytes a character it is still less than the whole. */
const PREVIEW_LENGTH = 256;
/** Each preview takes a second column, and PostgreSQL allows 1,664. */
const MAX_PREVIEWS = 400;

function sizeOf(cell: Cell): number {
  return typeof cell === 'string' ? Buffer.byteLength(cell) : cell instanceof Uint8Array ? cell.length : 0;
}

/** `size` is that of the whole value, where the database has cut it already. */
export function toGridValue(cell: Cell, type: ValueType, size = sizeOf(cell)): GridValue {
  if (type.secret && cell !== null) return { masked: true };
  if (type.cast?.name === 'plugin') return toGridValue(toPrinted(cell, type), { kind: 'other', type: '' });
  if (size <= WHOLE_BYTES) return toPrinted(cell, type);
  const start =
    cell instanceof Uint8Array
      ? cell.subarray(0, PREVIEW_LENGTH)
      : Array.from(String(cell).slice(0, PREVIEW_LENGTH * 2))
          .slice(0, PREVIEW_LENGTH)
          .join('');
  return { preview: String(toValue(start)), size };
}

/** A select list in which the database cuts huge values short, and the function that reads a row of it. */
export function gridSelection(query: Query) {
  const { dialect } = query.scope.context;
  const cut = new Set(
    query.grouping || query.distinct
      ? []
      : query.outputs.filter(({ type }) => type.large && type.cast?.name !== 'plugin').slice(0, MAX_PREVIEWS),
  );
  const list = new SelectList(query, (output: Output) => {
    if (!cut.has(output)) return null;
    const whole = output.type.kind === 'bytes' ? output.sql : dialect.asText(output);
    const start = sql`SUBSTR(${whole}, 1, ${raw(PREVIEW_LENGTH)})`;
    // Without an alias PostgreSQL would give it the name of the column, and sort by it.
    return sql`CASE WHEN ${dialect.byteSize(output)} > ${raw(WHOLE_BYTES)} THEN ${start} ELSE ${whole} END AS __preview`;
  });
  const sizes = query.outputs.map((output) => (cut.has(output) ? list.positionOf(dialect.byteSize(output)) : null));
  const valuesOf = (row: Cell[]) =>
    query.outputs.map(({ type }, index) => {
      const position = sizes[index] ?? null;
      const size = position === null ? undefined : Number(row[position]);
      return readable(toGridValue(row[index] ?? null, type, size), type);
    });
  const casts = [...query.outputs.entries()].filter(([, { type }]) => type.cast && !type.secret);
  /** The places of the whole values that do not fit their casts. */
  const misfitsOf = (row: Cell[], values: GridValue[]) =>
    casts.flatMap(([index, { type }]) =>
      typeof values[index] !== 'object' && castCell(row[index] ?? null, type) === undefined ? [index] : [],
    );
  return { list, valuesOf, misfitsOf };
}
