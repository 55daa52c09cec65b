import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '../../kit/api/trpc';

/** Read again on coming back to the window, since people edit rowsmith.json by hand too. */
export function useSavedQueries() {
  return useQuery(useTRPC().queries.list.queryOptions(undefined, { staleTime: 5000, refetchOnWindowFocus: true }));
}
