import { unescape } from 'node:querystring';
import { nodeHTTPRequestHandler } from '@trpc/server/adapters/node-http';
import type { Exchange } from '../../services/exchange/exchange';
import { refuse } from '../../services/exchange/responses';
import { appRouter } from '../routers/app';

const MAX_BODY_MEGABYTES = 16;
const MAX_BODY = MAX_BODY_MEGABYTES * 2 ** 20;

/** Runs a procedure. tRPC gives it a signal that aborts when the request is closed. */
export async function serveApi({ request, response, project }: Exchange, path: string): Promise<void> {
  if (Number(request.headers['content-length']) > MAX_BODY) {
    const message = `The request is larger than the limit of ${MAX_BODY_MEGABYTES} MB.`;
    refuse(response, { status: 413, code: 'LIMIT_EXCEEDED', title: 'Too large', message });
    return;
  }
  const shown = request.headers['rowsmith-database'];
  await nodeHTTPRequestHandler({
    router: appRouter,
    req: request,
    res: response,
    path,
    createContext: () => ({
      project,
      connection: project.defaultConnection,
      shownDatabase: typeof shown === 'string' ? unescape(shown) : undefined,
      onTrace(id: string) {
        if (!response.headersSent) response.setHeader('Rowsmith-Trace', id);
      },
    }),
    // Queries come by POST too, because a condition can outgrow a URL.
    allowMethodOverride: true,
    allowBatching: false,
    maxBodySize: MAX_BODY,
  });
}
