import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { useTRPC } from '../../kit/api/trpc';

type Trouble = 'database' | 'stopped' | 'restarted' | null;

/** Polls the status, which also makes the server retry its connection, and reloads everything on recovery. */
export function useConnectionWatch(): Trouble {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const { data, error } = useQuery(
    trpc.project.status.queryOptions(undefined, {
      refetchOnWindowFocus: true,
      refetchInterval: ({ state }) => (state.error || state.data?.connection.state === 'failed' ? 1500 : 10_000),
    }),
  );
  // React Query clears the error of a query without data whenever it tries again, so ask what happened last.
  const lastError = useLastError(error, data !== undefined);
  const refused = (lastError?.meta?.response as Response | undefined)?.status === 401;
  const trouble = lastError
    ? refused
      ? 'restarted'
      : 'stopped'
    : data?.connection.state === 'failed'
      ? 'database'
      : null;

  const before = useRef<Trouble>(null);
  useEffect(() => {
    if (before.current && !trouble) void queryClient.invalidateQueries();
    before.current = trouble;
  }, [trouble, queryClient]);
  useFileWatch(data !== undefined && !trouble);
  return trouble;
}

/** Reloads what depends on rowsmith.json and the application's models, when one of those files has changed. */
function useFileWatch(enabled: boolean): void {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const { data: revision } = useQuery(
    trpc.project.revision.queryOptions(undefined, {
      enabled,
      refetchInterval: 2000,
      refetchOnWindowFocus: true,
      meta: { quiet: true },
    }),
  );
  const seen = useRef(revision);
  useEffect(() => {
    const isChanged = seen.current !== undefined && seen.current !== revision;
    seen.current = revision;
    if (!isChanged) return;
    // The status tells of the catalog's warnings only once that has been built.
    void queryClient.invalidateQueries(trpc.models.pathFilter()).then(() => {
      for (const filter of [trpc.project.status.pathFilter(), trpc.queries.list.pathFilter(), trpc.rows.pathFilter()])
        void queryClient.invalidateQueries(filter);
    });
  }, [revision, trpc, queryClient]);
}

function useLastError(error: unknown, answered: boolean) {
  const [last, setLast] = useState<unknown>(null);
  if (error !== last && (error || answered)) setLast(error);
  return last as { meta?: { response?: unknown } } | null;
}
