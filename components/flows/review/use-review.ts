import { createContext, useContext, type ReactNode } from 'react';
import type { Change, Conflict, Plan } from '@/db/write/batch/types';
import type { ApiError } from '../../kit/api/read-error';
import type { StartJob } from '../../widgets/jobs/use-job';

export type StoredPlan = Plan & { planId: string; database: string };

export interface ReviewControls {
  replan: () => void;
  close: () => void;
}

export interface ReviewRequest {
  /** Starts a job whose result is a `StoredPlan`. It is called again for each new plan. */
  plan: StartJob;
  onApplied?: (change: Change) => void;
  /** Planning or applying failed. The dialog shows the message. */
  onFailed?: (error: ApiError) => void;
  /** Gives a way to resolve the conflicts, in place of their plain list. */
  onConflict?: (conflicts: Conflict[], controls: ReviewControls) => ReactNode;
  /** It has effects besides its writes, so it can be applied with none. */
  appliesEmpty?: boolean;
  /** Shown under the counts. */
  extra?: (plan: StoredPlan, controls: ReviewControls) => ReactNode;
}

/** An apply that was started before the page was loaded. */
export interface RunningApply {
  jobId: string;
  title: string;
}

export const ReviewContext = createContext<(request: ReviewRequest) => void>(() => {
  throw new Error('A change can be reviewed only inside the shell.');
});

/** Gives the function that opens the review dialog, through which every write goes. */
export const useReview = () => useContext(ReviewContext);
