import clsx from 'clsx';
import type { GridColumn, GridRow, RowKey } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';

export interface CellMark {
  edited: boolean;
  /** Stands in place of a value that the database has yet to give. */
  placeholder?: 'default' | 'auto' | 'generated' | 'required';
  problem?: string;
}

/** A row with its unsaved edits laid over it. */
export interface ShownRow extends GridRow {
  staged?: {
    id: string;
    state: 'new' | 'edit' | 'delete' | 'restore';
    /** One for each of `values`. */
    marks: CellMark[];
    copyOf?: RowKey;
  };
}

export const STATE_TINTS = {
  new: 'bg-success-soft',
  edit: '',
  delete: 'bg-danger-soft text-danger line-through',
  restore: 'bg-success-soft',
};

/** `note` is what the server found wrong with the value. */
export function markClass(mark: CellMark | undefined, selected = false, note?: string): string {
  if (note && !mark?.edited) return 'text-warning shadow-[inset_0_-2px_0_var(--color-warning)]';
  if (mark?.problem)
    return clsx('text-danger shadow-[inset_0_0_0_1px_var(--color-danger)]', !selected && 'bg-danger-soft');
  return mark?.edited ? clsx('shadow-[inset_2px_0_0_var(--color-warning)]', !selected && 'bg-warning-soft') : '';
}

export const markTitle = (mark: CellMark | undefined) =>
  mark?.problem ?? (mark?.edited ? 'Edited, not saved' : undefined);

/** Gives the function that fetches a cell's whole value, or null where its row cannot be found again. */
export type ValueLoader = (row: ShownRow, column: GridColumn) => (() => Promise<Value>) | null;
