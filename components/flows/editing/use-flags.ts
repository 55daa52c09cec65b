import type { GridValue, RowKey } from '@/db/base/values/grid-types';
import type { Flag } from '@/db/model/types/display';
import { useReviewChange } from '../review/use-changes';

/** What a row is while a flag is on, and what turns it on and off. */
export const FLAG_WORDS = {
  active: { state: 'Active', on: 'Activate', off: 'Deactivate' },
  draft: { state: 'Published', on: 'Publish', off: 'Unpublish' },
};

/** Whether a row with this value of the flag's column is active, or published. */
export const isOn = (flag: Flag, value: GridValue | undefined) => Boolean(value) === flag.on;

/** Gives the function that turns a flag of one row on or off, by way of the review. */
export function useToggle(model: string) {
  const review = useReviewChange();
  return (flag: Flag, key: RowKey, on: boolean) =>
    review({ kind: 'edit', model, updates: [{ key, set: { [flag.column]: on === flag.on } }] });
}
