import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { toast } from 'sonner';
import type { Change } from '@/db/write/batch/types';
import type { ApiError } from '../../kit/api/read-error';
import { isOtherDatabase } from '../../kit/api/shown-database';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { useJob, type StartJob } from '../../widgets/jobs/use-job';
import { useAnnounce, useRereadRows } from './use-changes';
import type { ReviewRequest, RunningApply, StoredPlan } from './use-review';

/** The longest that the dialog stays open so that the new rows, not the old ones, are behind it when it closes. */
const REREAD_WAIT = 500;

const LOST = ['UNREACHABLE', 'CONNECTION_FAILED', 'NOT_FOUND'];

/** Plans at once, and applies when asked. */
export function useReviewSteps(subject: ReviewRequest | RunningApply, close: () => void) {
  const { changes } = useTRPCClient();
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  const job = useJob();
  const reread = useRereadRows();
  const announce = useAnnounce();
  const request = 'plan' in subject ? subject : null;
  const [plan, setPlan] = useState<StoredPlan | null>(null);
  const [error, setError] = useState<ApiError | null>(null);
  const [applying, setApplying] = useState(request === null);

  function fail(failure: ApiError) {
    setPlan(null);
    setError(failure);
    if (isOtherDatabase(failure)) void queryClient.invalidateQueries(trpc.project.status.queryFilter());
    request?.onFailed?.(failure);
  }

  async function makePlan() {
    if (!request) return;
    const outcome = await job.run<StoredPlan>(request.plan);
    if (outcome.status === 'done') setPlan(outcome.result);
    else if (outcome.status === 'failed') fail(outcome.error);
    else close();
  }

  async function follow(start: StartJob) {
    const outcome = await job.run<Change>(start);
    // Work that commits in batches may have written something, however it ended. After a switch of database the rows
    // cannot be read again, and their error would take the place of the form under the review.
    const rows = outcome.status === 'failed' && isOtherDatabase(outcome.error) ? null : reread();
    if (outcome.status === 'failed') {
      fail(outcome.error);
      return;
    }
    if (outcome.status === 'done') {
      await Promise.race([rows, new Promise((resolve) => setTimeout(resolve, REREAD_WAIT))]);
      request?.onApplied?.(outcome.result);
      announce(outcome.result, !plan?.tooLarge && !plan?.cannotUndo);
    } else {
      // The message says what was committed before, and how to take that back.
      toast('The change was cancelled', { description: outcome.message, duration: 30_000, closeButton: true });
    }
    close();
  }

  const begin = useEffectEvent(() =>
    'jobId' in subject ? follow(() => Promise.resolve({ jobId: subject.jobId })) : makePlan(),
  );
  useEffect(() => {
    const timer = setTimeout(() => void begin());
    return () => clearTimeout(timer);
  }, []);

  return {
    job,
    plan,
    error,
    /** The answer to an apply was lost. */
    uncertain: applying && error !== null && LOST.includes(error.code),
    applying: applying && error === null,
    replan: () => {
      setApplying(false);
      setPlan(null);
      setError(null);
      void makePlan();
    },
    apply: ({ planId, tooLarge }: StoredPlan) => {
      setApplying(true);
      void follow(() => changes.commit.mutate({ planId, withoutUndo: tooLarge }));
    },
  };
}
