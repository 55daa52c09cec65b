import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, type RefObject } from 'react';
import { HEADER_HEIGHT, ROW_HEIGHT, type PlacedColumn } from './layout';

/** The rows and columns that are in view or near it, as inclusive bounds. */
export function useWindow(
  scroller: RefObject<HTMLElement | null>,
  rows: number,
  columns: readonly PlacedColumn[],
  gutter: number,
) {
  const getScrollElement = () => scroller.current;
  const down = useVirtualizer({
    getScrollElement,
    count: rows,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: HEADER_HEIGHT,
    overscan: 4,
  });
  const across = useVirtualizer({
    getScrollElement,
    horizontal: true,
    count: columns.length,
    estimateSize: (index) => columns[index]?.width ?? 0,
    // A new function makes the virtualiser take the widths again.
    getItemKey: useCallback((index: number) => columns[index]?.index ?? index, [columns]),
    paddingStart: gutter,
    overscan: 2,
  });
  const [vertical, horizontal] = [down.getVirtualIndexes(), across.getVirtualIndexes()];
  return {
    top: vertical[0] ?? 0,
    bottom: vertical.at(-1) ?? -1,
    left: horizontal[0] ?? 0,
    right: horizontal.at(-1) ?? -1,
  };
}
