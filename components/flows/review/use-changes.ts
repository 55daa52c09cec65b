import { useQueryClient } from '@tanstack/react-query';
import type { inferRouterInputs } from '@trpc/server';
import { createElement } from 'react';
import { toast } from 'sonner';
import type { Change } from '@/db/write/batch/types';
import type { AppRouter } from '@/server/doors/routers/app';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { TraceLink } from '../../kit/ui/trace-link';
import { summaryOf } from './summary';
import { useReview, type ReviewRequest } from './use-review';

export type ChangeRequest = inferRouterInputs<AppRouter>['changes']['plan'];

/** Reviews one of the pipeline's own requests: an edit, a bulk write, links or an undo. */
export function useReviewChange() {
  const { changes } = useTRPCClient();
  const review = useReview();
  return (request: ChangeRequest, options?: Omit<ReviewRequest, 'plan'>) =>
    review({ plan: () => changes.plan.mutate(request), ...options });
}

/** Reads again whatever a write may have altered. */
export function useRereadRows() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  return () => {
    // An exact count is never fetched unasked, so it has to be forgotten.
    void queryClient.resetQueries(trpc.rows.count.queryFilter({ exact: true }));
    void queryClient.invalidateQueries(trpc.changes.pathFilter());
    return queryClient.invalidateQueries(trpc.rows.pathFilter());
  };
}

/** Says that a change is applied, offers Undo, and brings the models' sizes up to date. */
export function useAnnounce() {
  const trpc = useTRPC();
  const client = useTRPCClient();
  const queryClient = useQueryClient();
  const reviewChange = useReviewChange();
  return (change: Change, undoable: boolean) => {
    const { id, tables, cannotUndo } = change;
    toast.success(summaryOf(tables), {
      id: 'applied',
      duration: 10_000,
      action:
        id !== null && undoable && !cannotUndo
          ? { label: 'Undo', onClick: () => reviewChange({ kind: 'undo', id }) }
          : undefined,
      cancel: createElement(TraceLink, { of: change, className: '-my-1' }),
      classNames: { icon: 'text-success', content: 'flex-1' },
    });
    if (tables.every(({ inserted, deleted }) => inserted === deleted)) return;
    client.project.refresh.mutate().then(
      () => queryClient.invalidateQueries(trpc.models.catalog.queryFilter()),
      // The sizes are estimates, and the old ones will do.
      () => {},
    );
  };
}
