import type { GridColumn, GridRow } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import { isPreview, isWhole } from './grid-value';

/** The model's label for a row, or null when the row has none to show. */
export function labelOf(model: Model, columns: readonly GridColumn[], row: GridRow): string | null {
  if (row.label !== undefined) return row.label;
  const parts = model.label.map((name) => {
    const value = row.values[columns.findIndex(({ column }) => column === name)] ?? null;
    return isWhole(value) ? value : isPreview(value) ? value.preview : null;
  });
  return parts.filter((part) => part !== null).join(' ') || null;
}
