import { bind, identifier, join, raw, sql, Sql, type Part } from '../../../base/sql/fragment';
import type { Cell, Kind } from '../../../base/values/types';
import type { Column } from '../../../model/types/types';
import type { UpdateRun } from '../../contract/writes';

const AS_TEXT: Kind[] = ['integer', 'decimal', 'text', 'enum', 'uuid', 'date', 'datetime', 'time'];

/** ELT gives text, from which these columns take their values back exactly. */
const takesText = ({ kind, type }: Column) => AS_TEXT.includes(kind) && !/^(?:bit|year)/.test(type);

function addChoice(parts: Part[], offset: Sql, cells: (Cell | undefined)[], { secret }: Column): void {
  parts.push('ELT(', ...offset.parts);
  for (const cell of cells) {
    const value = typeof cell === 'string' ? cell : cell == null ? null : String(cell);
    parts.push(', ', { value, decimal: false, secret });
  }
  parts.push(')');
}

/** ELT goes straight to a row's value, where CASE tries every key before it. */
export function mysqlUpdateRun({ table, key, first, columns, rows, pinned, where }: UpdateRun): Sql | null {
  if (!columns.every(takesText)) return null;
  // Bound, so that one prepared statement serves every run of the same length.
  const offset = sql`${identifier(key)} - ${bind(BigInt(first))} + 1`;
  // One list, which is never copied, since it may hold tens of thousands of values.
  const parts = [...sql`UPDATE ${table}\nSET `.parts];
  columns.forEach((column, index) => {
    const cells = rows.map((row) => row?.[index]);
    const alike = cells.every((cell) => cell === undefined || cell === cells[0]);
    parts.push(index > 0 ? ',\n  ' : '', { identifier: column.name }, ' = ');
    addChoice(parts, alike ? raw(1) : offset, alike ? cells.slice(0, 1) : cells, column);
  });
  const kept = pinned.map((name) => sql`,\n  ${identifier(name)} = ${identifier(name)}`);
  for (const part of sql`${join(kept, '')}\nWHERE ${where}`.parts) parts.push(part);
  return new Sql(parts);
}
