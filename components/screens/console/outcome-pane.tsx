import { CircleStop, SquareTerminal } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { ErrorCode } from '@/db/base/errors/errors';
import { Button } from '../../kit/ui/button';
import { Kbd } from '../../kit/ui/kbd';
import { Spinner } from '../../kit/ui/spinner';
import { EmptyState, Notice } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { PlanTree } from '../../widgets/plan/plan-tree';
import { ResultGrid } from './result-grid';
import type { Outcome } from './use-console';

const TITLES: Partial<Record<ErrorCode | 'UNREACHABLE', string>> = {
  INVALID_QUERY: 'The statement was not run',
  LIMIT_EXCEEDED: 'The statement was not run',
  TIMEOUT: 'Out of time',
};

function Running({ since, onCancel }: { since: number; onCancel: () => void }) {
  const [now, setNow] = useState(since);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 100);
    return () => clearInterval(timer);
  }, []);
  return (
    <div className="flex flex-1 animate-late items-center justify-center gap-3 text-muted">
      <Spinner label="Running" />
      <span className="tabular-nums">Running for {(Math.max(0, now - since) / 1000).toFixed(1)} s</span>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}

interface OutcomePaneProps {
  outcome: Outcome;
  /** Buttons for someone who has run nothing yet. */
  starters: ReactNode;
  onCancel: () => void;
}

export function OutcomePane({ outcome, starters, onCancel }: OutcomePaneProps) {
  switch (outcome.state) {
    case 'idle':
      return (
        <EmptyState icon={<SquareTerminal />} title="Run a statement that reads" action={starters}>
          <Kbd>Mod+Enter</Kbd> runs the selection, or the statement at the cursor.
        </EmptyState>
      );
    case 'running':
      return <Running since={outcome.since} onCancel={onCancel} />;
    case 'cancelled':
      return <EmptyState icon={<CircleStop />} title="The statement was cancelled" />;
    case 'rows':
      return <ResultGrid key={outcome.result.id} result={outcome.result} />;
    case 'plan':
      return (
        <section aria-label="Plan of the statement" tabIndex={0} className="overflow-auto p-4">
          <PlanTree plan={outcome.plan} className="max-w-4xl" />
          <TraceLink of={outcome.plan} className="mt-2" />
        </section>
      );
    case 'failed':
      return (
        <Notice className="m-4 overflow-auto">
          <p className="font-medium">
            {[TITLES[outcome.error.code] ?? 'The statement failed', outcome.place].filter(Boolean).join(' · ')}
          </p>
          <p className="mt-0.5 font-mono text-xs leading-5 whitespace-pre-wrap">{outcome.error.message}</p>
          <TraceLink of={outcome.error.message} className="mt-1 -ml-2" />
        </Notice>
      );
  }
}
