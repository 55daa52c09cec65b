import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { inferRouterOutputs } from '@trpc/server';
import { useEffect } from 'react';
import { toast } from 'sonner';
import type { AppRouter } from '@/server/doors/routers/app';
import { readError } from '../../kit/api/read-error';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';

export type Health = inferRouterOutputs<AppRouter>['chores']['health'];
export type CacheItem = Health['caches'][number];
export type Check = Health['caches' | 'trash' | 'orphans' | 'backfill'][number]['check'];

const POLL = 200;

export const checksIn = (items: { check: Check }[]) => items.map(({ check }) => check);
export const allChecks = ({ caches, trash, orphans, backfill }: Health) =>
  checksIn([...caches, ...trash, ...orphans, ...backfill]);
export const isBusy = ({ status }: Check) => status === 'running' || status === 'due';

/** What is known of each chore. Checks that are due start by themselves, after `pause` milliseconds. */
export function useHealth({ days, pause = 0 }: { days?: number; pause?: number } = {}) {
  const [trpc, client, queryClient] = [useTRPC(), useTRPCClient(), useQueryClient()];
  // Under the history's key, so that it is read again after every change.
  const queryKey = [...trpc.changes.history.queryKey(), 'health'];
  const { data, error, dataUpdatedAt } = useQuery({
    queryKey: [...queryKey, days ?? null],
    queryFn: () => client.chores.health.query({ days }),
    placeholderData: (previous) => previous,
    refetchInterval: ({ state }) => (state.data?.jobs.length && !state.error ? POLL : false),
    refetchOnWindowFocus: true,
  });
  const reread = () => queryClient.invalidateQueries({ queryKey });
  const feedback = { onSuccess: reread, onError: (thrown: unknown) => void toast.error(readError(thrown).message) };
  const { mutate: start } = useMutation(trpc.chores.check.mutationOptions(feedback));
  const stop = useMutation(trpc.jobs.cancel.mutationOptions(feedback));

  const due = data !== undefined && allChecks(data).some(({ status }) => status === 'due');
  useEffect(() => {
    if (!due) return;
    const timer = setTimeout(() => start({ days }), pause);
    return () => clearTimeout(timer);
  }, [due, dataUpdatedAt, days, pause, start]);

  return {
    health: data,
    error,
    reread,
    check: (checks: Check[]) => start({ days, ids: checks.map(({ id }) => id) }),
    cancel: () => data?.jobs.forEach(({ jobId }) => stop.mutate({ jobId })),
    cancelling: stop.isPending,
  };
}

export type HealthControls = Omit<ReturnType<typeof useHealth>, 'health' | 'error'>;

export interface ChoreProps {
  health: Health;
  controls: HealthControls;
}
