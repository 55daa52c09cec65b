import { useEffect } from 'react';
import type { GridRow } from '@/db/base/values/grid-types';
import { isDefault } from '../../flows/editing/state/overlay';
import { rowId, staged } from '../../flows/editing/state/store';
import { useTRPCClient } from '../../kit/api/trpc';
import { recordUrl } from '../../kit/navigation/urls';
import { useNavigate } from '../../kit/navigation/use-navigate';

/**
 * Moves to the record's new address once an edit of its key has been written. `lost` says that the row is no longer
 * found at this one, as when its slug has been made anew.
 */
export function useFollowKey(model: string, row: GridRow | undefined, lost: boolean): void {
  const navigate = useNavigate();
  const client = useTRPCClient();
  const { key, route } = row ?? {};
  useEffect(() => {
    if (!key) return;
    return staged.onWritten((writtenModel, written) => {
      const edited = writtenModel === model ? written.get(rowId(key)) : undefined;
      const changed = [...(edited?.set ?? [])].flatMap(([column, input]) =>
        Object.hasOwn(key, column) && !isDefault(input) ? [[column, input] as const] : [],
      );
      if (changed.length > 0) navigate(recordUrl(model, { ...key, ...Object.fromEntries(changed) }), { replace: true });
    });
  }, [model, key, navigate]);

  useEffect(() => {
    if (!lost || !key || route === undefined) return;
    const leaving = new AbortController();
    client.rows.record.query({ model, key: JSON.stringify(key) }, { signal: leaving.signal }).then(
      (found) => navigate(recordUrl(model, found.row.route ?? key), { replace: true }),
      // It is gone, as the page says.
      () => {},
    );
    return () => leaving.abort();
  }, [lost, model, key, route, client, navigate]);
}
