import { useQueryClient } from '@tanstack/react-query';
import { useCallback } from 'react';
import { abortable, useTRPC } from '../../kit/api/trpc';
import type { BrowseView } from '../../kit/navigation/urls';
import { useStored } from '../../kit/ui/use-stored';

export const PAGE_SIZES = [25, 50, 100, 250, 500, 1000];

/** How long a page counts as fresh, so that a screen does not ask again for one that `usePageRequest` just fetched. */
export const FRESH_MS = 300;

type Place = Pick<BrowseView, 'model'> & Partial<Pick<BrowseView, 'where' | 'params' | 'page' | 'cursor'>>;

export function pageInput({ model, where = '{}', params = {}, page = 1, cursor }: Place, size: number) {
  return { model, conditions: where, params, size, cursor, last: page < 0 && !cursor };
}

export function usePageSize() {
  const [stored, store] = useStored('page-size', 100);
  return [PAGE_SIZES.includes(stored) ? stored : 100, store] as const;
}

/**
 * Asks for a page at the click that leads to it, so that the database works while the screen is drawn. See
 * `useRowsFirst` for what that saves.
 */
export function usePageRequest() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const [size] = usePageSize();
  return useCallback(
    (place: Place, onSettled = () => {}) => {
      const options = { ...abortable, staleTime: FRESH_MS };
      // A failure is for the screen to show.
      queryClient.query(trpc.rows.page.queryOptions(pageInput(place, size), options)).then(onSettled, onSettled);
    },
    [trpc, queryClient, size],
  );
}
