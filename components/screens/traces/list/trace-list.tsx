import { useVirtualizer } from '@tanstack/react-virtual';
import clsx from 'clsx';
import { CircleAlert } from 'lucide-react';
import { useRef } from 'react';
import type { TraceSummary } from '@/server/base/stacks/types';
import { Badge } from '../../../kit/ui/badge';
import { formatCount } from '../../../kit/ui/format';
import { formatMoment, formatTime, SOURCE_LABELS } from '../labels';
import { stepOf } from '../steps';

const ROW_HEIGHT = 54;

interface TraceListProps {
  traces: TraceSummary[];
  chosen: string;
  onChoose: (id: string, options?: { replace: boolean }) => void;
}

function Summary({ trace }: { trace: TraceSummary }) {
  const { name, status, milliseconds, statementCount } = trace;
  return (
    <>
      <div className="flex items-center gap-1.5">
        {status === 'error' && <CircleAlert role="img" aria-label="Error" className="text-danger" />}
        <span className="truncate font-medium">{name}</span>
        {trace.nPlusOneCount > 0 && <Badge tone="warning">N+1</Badge>}
        {trace.duplicateCount > 0 && <Badge tone="warning">Duplicates</Badge>}
        {trace.slowCount > 0 && <Badge tone="warning">Slow</Badge>}
        {milliseconds > 0 && (
          <span className="ml-auto shrink-0 pl-1 font-mono text-xs text-muted">{formatTime(milliseconds)}</span>
        )}
      </div>
      <div className="flex gap-1.5 text-xs text-faint">
        <span className="truncate">
          {[SOURCE_LABELS[trace.source], statementCount > 0 && `${formatCount(statementCount)} SQL`, trace.service]
            .filter(Boolean)
            .join(' · ')}
        </span>
        <span className="ml-auto shrink-0 tabular-nums">{formatMoment(trace.startedAt)}</span>
      </div>
    </>
  );
}

export function TraceList({ traces, chosen, onChoose }: TraceListProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: traces.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const items = rows.getVirtualItems();
  const at = traces.findIndex(({ id }) => id === chosen);
  return (
    <div
      ref={scroller}
      role="listbox"
      aria-label="Traces"
      aria-activedescendant={items.some(({ index }) => index === at) ? `trace-${at}` : undefined}
      tabIndex={0}
      className="min-h-0 flex-1 overflow-y-auto"
      onKeyDown={(event) => {
        const index = stepOf(event, at, traces.length);
        const next = traces[index];
        if (!next) return;
        rows.scrollToIndex(index);
        onChoose(next.id, { replace: true });
      }}
    >
      <div className="relative" style={{ height: rows.getTotalSize() }}>
        {items.map(({ index, start }) => {
          const trace = traces[index];
          return (
            trace && (
              <div
                key={trace.id}
                id={`trace-${index}`}
                role="option"
                aria-selected={index === at}
                onClick={() => onChoose(trace.id)}
                className={clsx(
                  'absolute inset-x-0 flex cursor-default flex-col justify-center gap-0.5 border-b border-line-soft px-3',
                  index === at ? 'bg-subtle shadow-[inset_2px_0_var(--color-accent-solid)]' : 'hover:bg-subtle',
                )}
                style={{ top: start, height: ROW_HEIGHT }}
              >
                <Summary trace={trace} />
              </div>
            )
          );
        })}
      </div>
    </div>
  );
}
