import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { Hourglass } from 'lucide-react';
import type { TraceView } from '@/server/services/traces/views';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { SpanPane } from './detail/span-pane';
import { POLL_MS } from './labels';
import { TraceHeading } from './trace-heading';
import { Warnings } from './warnings';
import { Waterfall } from './waterfall/waterfall';

/** What someone who opens the trace most likely came for: the deepest error, a repeat, or the longest statement. */
function mostTelling({ spans, warnings, status }: TraceView): string | undefined {
  const failed = status === 'error' ? spans.findLast((span) => span.failed) : undefined;
  const [longest] = spans.filter(({ isStatement }) => isStatement).sort((a, b) => b.milliseconds - a.milliseconds);
  return failed?.id ?? warnings[0]?.spanIds[0] ?? (longest ?? spans[0])?.id;
}

export function TracePane({
  id,
  spanId,
  onChoose,
}: {
  id: string;
  spanId: string;
  onChoose: (spanId: string) => void;
}) {
  const trpc = useTRPC();
  const found = useQuery(trpc.traces.find.queryOptions({ id }, { refetchInterval: POLL_MS, gcTime: 0 }));
  const revision = JSON.stringify(found.data);
  const { data: trace, error } = useQuery(
    trpc.traces.get.queryOptions(found.data ? { id, revision } : skipToken, {
      placeholderData: keepPreviousData,
      staleTime: Infinity,
      gcTime: 0,
    }),
  );

  if (found.data === null) {
    return (
      <EmptyState icon={<Hourglass />} title="This trace is not stored">
        Work that is still running appears when it ends. Old traces make way for new ones.
      </EmptyState>
    );
  }
  const failure = error ?? found.error;
  if (!trace)
    return failure ? (
      <ErrorState title="The trace cannot be read">{readError(failure).message}</ErrorState>
    ) : (
      <LoadingState />
    );

  const chosen = trace.spans.some((span) => span.id === spanId) ? spanId : mostTelling(trace);
  return (
    <section aria-label="Trace" className="flex min-w-0 flex-1 flex-col">
      <TraceHeading trace={trace} />
      <Warnings trace={trace} onChoose={onChoose} />
      {trace.spans.length > 1 && <Waterfall trace={trace} chosen={chosen} onChoose={onChoose} />}
      {chosen !== undefined && <SpanPane traceId={id} spanId={chosen} alone={trace.spans.length === 1} />}
    </section>
  );
}
