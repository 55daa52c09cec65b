import { QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { createTRPCClient, httpLink } from '@trpc/client';
import { createTRPCOptionsProxy } from '@trpc/tanstack-react-query';
import { useState, type ReactNode } from 'react';
import type { AppRouter } from '@/server/doors/routers/app';
import { readError } from './read-error';
import { databaseHeader, isOtherDatabase } from './shown-database';
import { shareKeepingTrace, traceIdLink } from './trace-ids';
import { TRPCProvider } from './trpc';

function createClients() {
  // Unbatched, so that rows never wait for a count. POST, because conditions can outgrow a URL.
  const client = createTRPCClient<AppRouter>({
    links: [traceIdLink, httpLink({ url: '/api/trpc', methodOverride: 'POST', headers: databaseHeader })],
  });
  const queryClient: QueryClient = new QueryClient({
    defaultOptions: {
      // The server is on this machine, so it matters not whether the browser is online.
      queries: {
        retry: false,
        refetchOnWindowFocus: false,
        networkMode: 'always',
        structuralSharing: shareKeepingTrace,
      },
      mutations: { networkMode: 'always' },
    },
    queryCache: new QueryCache({
      onError(error, query) {
        // A poll in the background is no reason to take the screen away from someone who is reading it.
        if (query.meta?.quiet) return;
        const failure = readError(error);
        if (!['CONNECTION_FAILED', 'UNREACHABLE'].includes(failure.code) && !isOtherDatabase(failure)) return;
        const status = createTRPCOptionsProxy<AppRouter>({ client, queryClient }).project.status.queryFilter();
        if (queryClient.getQueryCache().find({ ...status, exact: false }) === query) return;
        void queryClient.invalidateQueries(status, { cancelRefetch: false });
      },
    }),
  });
  return { client, queryClient };
}

export function ApiProvider({ children }: { children: ReactNode }) {
  const [{ client, queryClient }] = useState(createClients);
  return (
    <QueryClientProvider client={queryClient}>
      <TRPCProvider trpcClient={client} queryClient={queryClient}>
        {children}
      </TRPCProvider>
    </QueryClientProvider>
  );
}
