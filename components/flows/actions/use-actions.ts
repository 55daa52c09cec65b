import { useQuery } from '@tanstack/react-query';
import type { inferRouterOutputs } from '@trpc/server';
import type { AppRouter } from '@/server/doors/routers/app';
import { useTRPC } from '../../kit/api/trpc';

export type ListedAction = inferRouterOutputs<AppRouter>['actions']['list']['actions'][number];

/** How often a screen that shows extensions looks for files that were saved meanwhile. */
export const WATCHING = { refetchInterval: 2000 };

export const actionUrl = (name: string) => `/actions?${new URLSearchParams({ action: name })}`;

export function useActions(options?: typeof WATCHING) {
  return useQuery(useTRPC().actions.list.queryOptions(undefined, options));
}
