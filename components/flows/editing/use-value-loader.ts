import type { GridColumn } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import { useTRPCClient } from '../../kit/api/trpc';
import { isDefault } from './state/overlay';
import { staged } from './state/store';
import type { ShownRow } from '../../widgets/grid/marks';

/** Gives the function that fetches a cell's whole value, or null where its row cannot be found again. */
export type ValueLoader = (row: ShownRow, column: GridColumn) => (() => Promise<Value>) | null;

export function useValueLoader(model: string): ValueLoader {
  const client = useTRPCClient();
  return (row, { column }) => {
    if (column === null) return null;
    const input = row.staged && staged.draftOf(model).get(row.staged.id)?.set.get(column);
    if (input !== undefined && !isDefault(input)) return () => Promise.resolve(input);
    const key = row.key ?? row.staged?.copyOf;
    if (!key) return null;
    return async () => (await client.rows.value.query({ model, key: JSON.stringify(key), column })).value;
  };
}
