import { useTRPCClient } from '../../kit/api/trpc';
import type { ValueLoader } from '../../widgets/grid/marks';
import { isDefault } from './state/overlay';
import { staged } from './state/store';

export function useValueLoader(model: string): ValueLoader {
  const client = useTRPCClient();
  return (row, { column }) => {
    if (column === null) return null;
    const input = row.staged && staged.rowsOf(model).get(row.staged.id)?.set.get(column);
    if (input !== undefined && !isDefault(input)) return () => Promise.resolve(input);
    const key = row.key ?? row.staged?.copyOf;
    if (!key) return null;
    return async () => (await client.rows.value.query({ model, key: JSON.stringify(key), column })).value;
  };
}
