import type { RowKey } from '@/db/base/values/grid-types';
import type { TableCounts } from '@/db/write/batch/types';
import { countOf } from '../../kit/ui/format';

export const OUTCOMES = ['inserted', 'updated', 'deleted'] as const;

export const totalOf = (tables: readonly TableCounts[], outcome: (typeof OUTCOMES)[number]) =>
  tables.reduce((sum, table) => sum + table[outcome], 0);

export const writesNothing = (tables: readonly TableCounts[]) => OUTCOMES.every((each) => totalOf(tables, each) === 0);

/** "2 rows updated, 1 row deleted". */
export function summaryOf(tables: readonly TableCounts[]): string {
  const parts = OUTCOMES.filter((outcome) => totalOf(tables, outcome) > 0).map(
    (outcome) => `${countOf(totalOf(tables, outcome), 'row')} ${outcome}`,
  );
  if (parts.length > 0) return parts.join(', ');
  // Only a change to the schema touches a table and none of its rows.
  return tables.length > 0 ? `${countOf(tables.length, 'table')} synced` : 'No row changed';
}

/** "order_id 1, line 2". */
export const keyText = (key: RowKey) =>
  Object.entries(key)
    .map(([column, value]) => `${column} ${value}`)
    .join(', ');
