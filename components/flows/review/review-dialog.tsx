import { CircleCheck } from 'lucide-react';
import { useEffect, useState } from 'react';
import { usePathname } from 'next/navigation';
import { useShownDatabase } from '../../kit/api/shown-database';
import { Button } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { Dialog } from '../../kit/ui/dialog';
import { formatCount } from '../../kit/ui/format';
import { ButtonKeys } from '../../kit/ui/kbd';
import { EmptyState, ErrorState, Notice } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { ChangeDetails } from './change-details';
import { DatabaseName } from './database-name';
import { Differences } from './differences';
import { Blockers, Conflicts, Violations } from './obstacles';
import { OUTCOMES, totalOf, writesNothing } from './summary';
import type { ReviewControls, ReviewRequest, RunningApply, StoredPlan } from './use-review';
import { useReviewSteps } from './use-review-steps';

const isObstructed = ({ blockers, conflicts, violations }: StoredPlan) =>
  blockers.length + conflicts.length + violations.length > 0;
/** A change to the schema has statements but no rows. */
const isEmpty = ({ tables, statements }: StoredPlan) => writesNothing(tables) && statements.length === 0;

export function ReviewDialog({ subject, onClose }: { subject: ReviewRequest | RunningApply; onClose: () => void }) {
  const { job, plan, error, uncertain, applying, replan, apply } = useReviewSteps(subject, onClose);
  const [consentFor, setConsentFor] = useState<StoredPlan | null>(null);
  const request = 'plan' in subject ? subject : null;
  const shown = useShownDatabase();
  const database = plan?.database ?? shown;
  const worthwhile = plan !== null && (!isEmpty(plan) || request?.appliesEmpty === true);
  const ready = worthwhile && !applying && !isObstructed(plan) && (!plan.tooLarge || consentFor === plan);

  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== 'Enter' || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      event.stopPropagation();
      if (ready && !event.repeat) apply(plan);
    };
    window.addEventListener('keydown', onKey, true);
    return () => window.removeEventListener('keydown', onKey, true);
  });

  // A link in the dialog, such as a trace's, would otherwise open its page underneath.
  const pathname = usePathname();
  const [openedOn] = useState(pathname);
  useEffect(() => {
    if (pathname !== openedOn && !applying) onClose();
  }, [pathname, openedOn, applying, onClose]);

  /** A write is stopped by its Cancel button alone, never by a stray key or click. */
  function dismiss() {
    if (applying) return;
    if (job.running) job.cancel();
    else onClose();
  }

  const progress = (label: string, className: string) => (
    <JobProgress progress={null} cancelling={false} {...job.running} {...{ label, className }} onCancel={job.cancel} />
  );
  const footer = error ? (
    <>
      <Button onClick={onClose}>Back</Button>
      {request && error.code !== 'INVALID_VALUE' && (
        <Button variant="primary" onClick={replan}>
          Plan again
        </Button>
      )}
    </>
  ) : !plan ? null : applying ? (
    progress('Applying', 'flex-1')
  ) : (
    <>
      <span className="flex-1 text-xs text-faint">Nothing has been written yet.</span>
      <TraceLink of={plan} />
      <Button onClick={onClose}>Back</Button>
      <Button variant="primary" disabled={!ready} onClick={() => apply(plan)}>
        Apply
        <ButtonKeys>Mod+Enter</ButtonKeys>
      </Button>
    </>
  );

  return (
    <Dialog
      wide
      title="Review"
      description={
        <span className="flex items-center justify-between gap-4">
          <span className="truncate">{'title' in subject ? subject.title : plan?.title}</span>
          {database && <DatabaseName identity={database} className="text-muted" />}
        </span>
      }
      onClose={dismiss}
      footer={footer}
    >
      {error ? (
        <ErrorState
          title={uncertain ? 'The history will show whether this was written' : 'The change did not go through'}
        >
          {error.message}
        </ErrorState>
      ) : plan && request ? (
        <div className="space-y-3 overflow-y-auto p-4">
          {plan.tooLarge && (
            <Notice tone="warning">
              <p className="mb-1 font-medium">This change is too large for the journal, so it cannot be undone.</p>
              <Checkbox checked={consentFor === plan} onChange={(given) => setConsentFor(given ? plan : null)}>
                Apply it without undo
              </Checkbox>
            </Notice>
          )}
          {plan.cannotUndo && !writesNothing(plan.tables) && (
            <Notice tone="warning">
              <p className="font-medium">This change cannot be undone.</p>
              <p>{plan.cannotUndo}</p>
            </Notice>
          )}
          <PlanView plan={plan} request={request} controls={{ replan, close: onClose }} />
        </div>
      ) : (
        progress(applying ? 'Applying' : 'Planning', 'px-4 py-10')
      )}
    </Dialog>
  );
}

function PlanView({ plan, request, controls }: { plan: StoredPlan; request: ReviewRequest; controls: ReviewControls }) {
  const { blockers, conflicts, violations, differences, tables } = plan;
  const shown = differences.reduce((sum, { rows }) => sum + rows.length, 0);
  const total = OUTCOMES.reduce((sum, outcome) => sum + totalOf(tables, outcome), 0);
  if (conflicts.length > 0) {
    return request.onConflict?.(conflicts, controls) ?? <Conflicts conflicts={conflicts} onLeave={controls.close} />;
  }
  return (
    <>
      {blockers.length > 0 && <Blockers blockers={blockers} onLeave={controls.close} />}
      {violations.length > 0 && <Violations violations={violations} />}
      {!isObstructed(plan) && isEmpty(plan) && (
        <EmptyState
          icon={<CircleCheck />}
          title={plan.cannotUndo ? 'There is nothing to create' : 'No row would change'}
        />
      )}
      <ChangeDetails
        change={plan}
        said={writesNothing(tables) ? null : plan.cannotUndo}
        extra={request.extra?.(plan, controls)}
      >
        <Differences differences={differences} violations={violations} />
        {shown < total && (
          <p className="text-xs text-faint">
            {formatCount(shown)} of {formatCount(total)} rows are shown.
          </p>
        )}
      </ChangeDetails>
    </>
  );
}
