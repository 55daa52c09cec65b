import { useInfiniteQuery } from '@tanstack/react-query';
import type { inferRouterOutputs } from '@trpc/server';
import type { AppRouter } from '@/server/doors/routers/app';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';

export type HistoryEntry = inferRouterOutputs<AppRouter>['changes']['history']['entries'][number];

export const historyUrl = (id: string) => `/history?${new URLSearchParams({ id })}`;

export function useHistory() {
  const client = useTRPCClient();
  return useInfiniteQuery({
    queryKey: [...useTRPC().changes.history.queryKey(), 'pages'],
    queryFn: ({ pageParam }) => client.changes.history.query({ before: pageParam }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ entries, more }) => (more ? entries.at(-1)?.id : undefined),
    // A command in a terminal may have added to it.
    refetchOnWindowFocus: true,
  });
}

export function useDifferences(id: string) {
  return useInfiniteQuery(
    useTRPC().changes.differences.infiniteQueryOptions({ id }, { getNextPageParam: ({ next }) => next }),
  );
}
