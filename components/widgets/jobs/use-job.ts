import { useRef, useState } from 'react';
import type { Progress } from '@/db/write/batch/types';
import { readError, type ApiError } from '../../kit/api/read-error';
import { useTRPCClient } from '../../kit/api/trpc';

export type StartJob = () => Promise<{ jobId: string }>;

export type Outcome<Result> =
  | { status: 'done'; result: Result }
  | { status: 'failed'; error: ApiError }
  | { status: 'cancelled'; message?: string };

export interface JobView {
  progress: Progress | null;
  cancelling: boolean;
}

/** Runs one job at a time and follows it to its end. `running` is null in between. */
export function useJob() {
  const client = useTRPCClient();
  const [running, setRunning] = useState<JobView | null>(null);
  const started = useRef<ReturnType<StartJob> | null>(null);

  /** Never rejects. `Result` is what that kind of job gives. */
  async function run<Result>(start: StartJob): Promise<Outcome<Result>> {
    setRunning({ progress: null, cancelling: false });
    try {
      started.current = start();
      const { jobId } = await started.current;
      while (true) {
        const { status, progress, result, error } = await client.jobs.watch.query({ jobId });
        if (status === 'done') return { status, result: result as Result };
        if (status === 'cancelled') return { status, message: error?.message };
        if (error) return { status: 'failed', error };
        setRunning((view) => view && { ...view, progress });
      }
    } catch (error) {
      return { status: 'failed', error: readError(error) };
    } finally {
      started.current = null;
      setRunning(null);
    }
  }

  /** `run` tells how it ended, which is "done" if the work was past turning back. */
  function cancel() {
    const mark = (cancelling: boolean) => setRunning((view) => view && { ...view, cancelling });
    mark(true);
    started.current?.then(({ jobId }) => client.jobs.cancel.mutate({ jobId })).catch(() => mark(false));
  }

  return { running, run, cancel };
}
