import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Progress } from '@/db/write/batch/types';
import type { ImportPreview } from '@/server/features/import/imports';
import { useTRPCClient } from '../../kit/api/trpc';
import type { ImportRequest } from './request';

/** Compares the file with the table whenever the request changes, and cancels a comparison that is out of date or unwanted. */
export function usePreview(request: ImportRequest | null, enabled: boolean) {
  const client = useTRPCClient();
  const [running, setRunning] = useState<{ jobId: string; progress: Progress | null } | null>(null);
  const stop = (jobId: string) => void client.jobs.cancel.mutate({ jobId }).catch(() => undefined);
  const query = useQuery({
    // Among the changes, so that it is made again after any write.
    queryKey: [['changes', 'import-preview'], request],
    enabled,
    retry: false,
    gcTime: 0,
    refetchOnWindowFocus: false,
    placeholderData: keepPreviousData,
    async queryFn({ signal }) {
      if (!request) throw new Error('Cancelled.');
      const { jobId } = await client.imports.preview.mutate(request);
      setRunning({ jobId, progress: null });
      while (!signal.aborted) {
        const { status, progress, result, error } = await client.jobs.watch.query({ jobId });
        if (status === 'done') return result as ImportPreview;
        if (error) throw new Error(error.message);
        setRunning({ jobId, progress });
      }
      stop(jobId);
      throw new Error('Cancelled.');
    },
  });
  return { query, progress: running?.progress ?? null, cancel: () => running && stop(running.jobId) };
}
