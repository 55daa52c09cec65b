import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Activity, Pause, Play, SearchX } from 'lucide-react';
import { useEffect, useState } from 'react';
import { readError } from '../../../kit/api/read-error';
import { useTRPC } from '../../../kit/api/trpc';
import { Button } from '../../../kit/ui/button';
import { countOf } from '../../../kit/ui/format';
import { EmptyState, ErrorState, LoadingState, Notice } from '../../../kit/ui/states';
import { POLL_MS } from '../labels';
import { Setup } from '../setup/setup';
import { TracePane } from '../trace-pane';
import { filterOf, NO_FILTERS, type ChangeView, type TracesView } from '../view';
import { Filters } from './filters';
import { TraceList } from './trace-list';

const PAGE = 200;

/** The live list, and beside it the chosen trace. */
export function TraceBrowser({ view, change }: { view: TracesView; change: ChangeView }) {
  const trpc = useTRPC();
  const [live, setLive] = useState(true);
  const [limit, setLimit] = useState(PAGE);
  const filter = filterOf(view);
  const { data, error, isPlaceholderData } = useQuery(
    trpc.traces.list.queryOptions(
      { ...filter, limit },
      { refetchInterval: live && POLL_MS, placeholderData: keepPreviousData, gcTime: 0 },
    ),
  );
  const traces = data?.traces ?? [];
  const narrowed = Boolean(filter.status ?? filter.atLeast ?? filter.text ?? filter.shape);

  // The newest is opened once, and then stays open while newer ones arrive.
  const newest = view.trace || isPlaceholderData ? undefined : traces[0]?.id;
  useEffect(() => {
    if (newest) change({ trace: newest }, { replace: true });
  }, [newest, change]);

  return (
    <>
      <section aria-label="Trace list" className="flex w-[19rem] shrink-0 flex-col border-r 2xl:w-96">
        <Filters view={view} change={change} />
        {data?.problems.map((problem) => (
          <Notice key={problem} tone="warning" className="m-2 text-xs">
            {problem}
          </Notice>
        ))}
        {error ? (
          <ErrorState title="The traces cannot be read">{readError(error).message}</ErrorState>
        ) : !data ? (
          <LoadingState />
        ) : traces.length > 0 ? (
          <TraceList
            traces={traces}
            chosen={view.trace}
            onChoose={(trace, options) => change({ trace, span: '' }, options)}
          />
        ) : narrowed ? (
          <EmptyState
            icon={<SearchX />}
            title="No trace matches"
            action={<Button onClick={() => change(NO_FILTERS)}>Remove the filters</Button>}
          />
        ) : (
          <EmptyState
            icon={<Activity />}
            title="No traces yet"
            action={
              view.source !== 'all' && <Button onClick={() => change({ source: 'all' })}>Show all sources</Button>
            }
          >
            They appear here as they arrive.
          </EmptyState>
        )}
        <div className="flex h-9 shrink-0 items-center gap-1 border-t pr-1.5 pl-3 text-xs text-faint">
          <span className="mr-auto">
            {data && (traces.length >= limit ? 'The newest ' : '') + countOf(traces.length, 'trace')}
          </span>
          {traces.length >= limit && (
            <Button variant="ghost" size="sm" onClick={() => setLimit(limit * 3)}>
              More
            </Button>
          )}
          <Button variant="ghost" size="sm" onClick={() => setLive(!live)}>
            {live ? <Pause /> : <Play />}
            {live ? 'Pause' : 'Resume'}
          </Button>
        </div>
      </section>
      {view.trace ? (
        <TracePane
          key={view.trace}
          id={view.trace}
          spanId={view.span}
          onChoose={(span) => change({ span }, { replace: true })}
        />
      ) : (
        data &&
        traces.length === 0 &&
        !narrowed && (
          <div className="min-w-0 flex-1 overflow-y-auto">
            <div className="mx-auto max-w-3xl p-8">
              <h2 className="text-base font-semibold">Follow a request to its queries and its code</h2>
              <p className="mt-1 mb-5 text-muted">Point your application here, then use it as you usually do.</p>
              <Setup />
            </div>
          </div>
        )
      )}
    </>
  );
}
