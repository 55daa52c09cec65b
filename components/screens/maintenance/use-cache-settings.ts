import { useMutation, useQueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import type { HealthControls } from './use-health';

export const showFailure = { onError: (error: unknown) => void toast.error(readError(error).message) };

/** The writes to rowsmith.json that settle what a column is. */
export function useCacheSettings({ reread }: HealthControls) {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  const onSuccess = () => Promise.all([reread(), queryClient.invalidateQueries(trpc.models.catalog.queryFilter())]);
  return {
    confirm: useMutation(trpc.chores.confirm.mutationOptions({ onSuccess })),
    dismiss: useMutation(trpc.chores.dismiss.mutationOptions({ onSuccess, ...showFailure })),
  };
}
