import { useQuery } from '@tanstack/react-query';
import type { inferRouterOutputs } from '@trpc/server';
import type { AppRouter } from '@/server/doors/routers/app';
import { useTRPC } from './trpc';

export type Status = inferRouterOutputs<AppRouter>['project']['status'];

/** The project and its connection. The shell keeps it fresh. */
export function useStatus(): Status | undefined {
  const trpc = useTRPC();
  return useQuery(trpc.project.status.queryOptions(undefined, { staleTime: Infinity, retryOnMount: false })).data;
}
