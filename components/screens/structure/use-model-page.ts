import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { inferRouterOutputs } from '@trpc/server';
import type { AppRouter } from '@/server/doors/routers/app';
import { useTRPC } from '../../kit/api/trpc';

export type ModelPage = inferRouterOutputs<AppRouter>['models']['page'];

export function useModelPage(model: string) {
  const trpc = useTRPC();
  return useQuery(trpc.models.page.queryOptions({ model }));
}

/** Writes a setting to rowsmith.json, and succeeds once the screen shows it. */
export function useConfigure() {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  return useMutation(trpc.models.configure.mutationOptions({ onSuccess: () => queryClient.invalidateQueries() }));
}

/** A setting's value in the last layer that has it, or in `rowsmith.json` only. */
export function valueOf({ facts }: ModelPage, setting: string, onlyConfig = false): unknown {
  const fact = facts.findLast((one) => one.setting === setting && (!onlyConfig || one.origin === 'config'));
  return fact && (JSON.parse(fact.value) as unknown);
}
