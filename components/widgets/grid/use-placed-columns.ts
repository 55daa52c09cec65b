import { useMemo, useState } from 'react';
import type { GridColumn, GridRow } from '@/db/base/values/grid-types';
import { placeColumns, type Layout } from './layout';

const SAMPLE = 100;

/** The first rows ever shown keep a say in the widths, so that columns do not close up on each sort or page. */
export function usePlacedColumns(columns: readonly GridColumn[], rows: readonly GridRow[], layout: Layout) {
  const names = JSON.stringify(columns.map(({ name }) => name));
  const [first, setFirst] = useState({ names, rows });
  if (first.names !== names) setFirst({ names, rows });
  return useMemo(
    () => placeColumns(columns, [...first.rows.slice(0, SAMPLE), ...rows.slice(0, SAMPLE)], layout),
    [columns, first.rows, rows, layout],
  );
}
