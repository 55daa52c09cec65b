export interface SortKey {
  column: string;
  direction: 'asc' | 'desc';
}

/** A click goes ascending, descending, unsorted. With `add` the other keys stay. */
export function sortAfterClick(sort: readonly SortKey[], column: string, add: boolean): SortKey[] {
  const kept = sort.filter((key) => add || key.column === column);
  if (!kept.some((key) => key.column === column)) return [...kept, { column, direction: 'asc' }];
  return kept.flatMap((key) =>
    key.column !== column ? [key] : key.direction === 'asc' ? [{ column, direction: 'desc' as const }] : [],
  );
}
