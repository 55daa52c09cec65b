import type { RowKey } from '@/db/base/values/grid-types';
import { useReviewChange } from '../review/use-changes';
import { dropRows } from './state/staged-rows';
import { rowId, staged } from './state/store';

/** Writes that go straight to their review, apart from whatever is staged. */
export function useRowWrites(model: string) {
  const review = useReviewChange();
  function remove(keys: RowKey[], force: boolean, then?: () => void) {
    const onApplied = () => {
      staged.settle(model, dropRows(staged.rowsOf(model), keys.map(rowId)));
      then?.();
    };
    review({ kind: 'edit', model, deletes: keys, force }, { onApplied });
  }
  return {
    /** To the trash, where there is one. */
    remove: (keys: RowKey[], then?: () => void) => remove(keys, false, then),
    destroy: (keys: RowKey[], then?: () => void) => remove(keys, true, then),
    restore: (keys: RowKey[]) => review({ kind: 'edit', model, restores: keys }),
  };
}
