import type { TraceSummary } from '@/server/base/stacks/types';
import { Badge } from '../../kit/ui/badge';
import { CopyButton } from '../../kit/ui/copy-button';
import { countOf } from '../../kit/ui/format';
import { Commit } from '../../widgets/git/commit';
import { formatMoment, formatTime, SOURCE_LABELS } from './labels';

function Share({ colour, label, milliseconds }: { colour: string; label: string; milliseconds: number }) {
  return (
    <span className="flex shrink-0 items-center gap-1.5">
      <span className={`size-2 rounded-xs ${colour}`} />
      {label} <span className="font-mono text-ink">{formatTime(milliseconds)}</span>
    </span>
  );
}

export function TraceHeading({ trace }: { trace: TraceSummary }) {
  const { milliseconds, databaseMilliseconds, statementCount, omittedCount } = trace;
  const facts = [
    SOURCE_LABELS[trace.source],
    trace.service,
    formatMoment(trace.startedAt),
    statementCount > 0 && countOf(statementCount, 'statement'),
    omittedCount > 0 && `${countOf(omittedCount, 'more span')} not kept`,
    trace.source === 'telescope' && 'statements are laid end to end',
  ];
  return (
    <header className="shrink-0 border-b px-4 py-2.5">
      <div className="flex items-center gap-2">
        <h2 title={trace.name} className="truncate text-base font-semibold">
          {trace.name}
        </h2>
        {trace.status === 'error' && <Badge tone="danger">Error</Badge>}
        {milliseconds > 0 && <span className="shrink-0 font-mono text-muted">{formatTime(milliseconds)}</span>}
        <CopyButton size="sm" label="Copy the trace’s id" text={trace.id} className="-mr-2 ml-auto" />
      </div>
      <div className="mt-0.5 flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-faint">
        <span className="mr-auto flex flex-wrap items-center gap-x-3">
          {facts.filter(Boolean).join(' · ')}
          <Commit commit={trace.commit} />
        </span>
        {milliseconds > 0 && (
          <div role="group" aria-label="Where the time went" className="flex items-center gap-3">
            <Share colour="bg-accent-solid" label="Database" milliseconds={databaseMilliseconds} />
            <div className="h-1.5 w-24 overflow-hidden rounded-full bg-faint/45">
              <div
                className="h-full bg-accent-solid"
                style={{ width: `${(databaseMilliseconds / milliseconds) * 100}%` }}
              />
            </div>
            <Share colour="bg-faint/45" label="The rest" milliseconds={milliseconds - databaseMilliseconds} />
          </div>
        )}
      </div>
    </header>
  );
}
