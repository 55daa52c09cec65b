import { CircleCheck, History, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { Link } from '../../kit/navigation/link';
import { Badge } from '../../kit/ui/badge';
import { Button, buttonClass } from '../../kit/ui/button';
import { Notice } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { summaryOf } from '../review/summary';
import { useReviewChange } from '../review/use-changes';
import { historyUrl } from '../review/use-history';
import { ResultView } from './result-view';
import type { RunOutcome } from './use-run';

/** What came of the latest run. */
export function Outcome({ outcome }: { outcome: RunOutcome }) {
  const review = useReviewChange();
  const [undone, setUndone] = useState<string | null>(null);
  if ('error' in outcome) return <Notice className="whitespace-pre-line">{outcome.error}</Notice>;
  const { change, result } = outcome;
  const { id } = change;
  return (
    <section aria-label="Outcome" className="space-y-2">
      <div className="flex h-9 items-center gap-1 rounded-lg border pr-1.5 pl-3">
        <CircleCheck className="text-success" />
        <p className="flex-1 truncate pl-1 font-medium">{summaryOf(change.tables)}</p>
        <TraceLink of={change} />
        {id !== null && (
          <>
            <Link href={historyUrl(id)} className={buttonClass({ variant: 'ghost', size: 'sm' })}>
              <History />
              History
            </Link>
            {undone === id ? (
              <Badge>undone</Badge>
            ) : change.cannotUndo ? null : (
              <Button size="sm" onClick={() => review({ kind: 'undo', id }, { onApplied: () => setUndone(id) })}>
                <Undo2 />
                Undo
              </Button>
            )}
          </>
        )}
      </div>
      {change.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {result && <ResultView title="Result" result={result} />}
    </section>
  );
}
