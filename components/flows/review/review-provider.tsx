import { useEffect, useState, type ReactNode } from 'react';
import { useTRPCClient } from '../../kit/api/trpc';
import { deferred } from '../../kit/ui/deferred';
import { ReviewContext, type ReviewRequest, type RunningApply } from './use-review';

const ReviewDialog = deferred(async () => (await import('./review-dialog')).ReviewDialog);

export function ReviewProvider({ children }: { children: ReactNode }) {
  const client = useTRPCClient();
  const [subject, setSubject] = useState<ReviewRequest | RunningApply | null>(null);
  // One review at a time: a second must not take the place of an apply that is under way.
  const [open] = useState(() => (next: ReviewRequest | RunningApply) => setSubject((shown) => shown ?? next));

  useEffect(() => {
    client.jobs.running.query().then(
      (jobs) => {
        const apply = jobs.find(({ kind }) => kind === 'apply');
        if (apply) open({ jobId: apply.id, title: apply.title });
      },
      // The shell reports a server that does not answer.
      () => {},
    );
  }, [client, open]);

  return (
    <ReviewContext value={open}>
      {children}
      {subject && <ReviewDialog subject={subject} onClose={() => setSubject(null)} />}
    </ReviewContext>
  );
}
