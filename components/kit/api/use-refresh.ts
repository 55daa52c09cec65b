import { useMutation, useQueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { readError } from './read-error';
import { useTRPC } from './trpc';

/** Reads the schema again, then everything on screen. */
export function useRefresh() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  return useMutation(
    trpc.project.refresh.mutationOptions({
      onSuccess: () => queryClient.invalidateQueries(),
      onError: (error) => toast.error(readError(error).message),
    }),
  );
}
