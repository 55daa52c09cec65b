import type { Exchange } from '../../services/exchange/exchange';
import { traceOperation } from '../../services/traces/own';

export interface Route {
  prefix: string;
  /** For a route that the intake key opens as well as the token: answers a sender that has neither. */
  refuseSender?: (exchange: Exchange) => Promise<void>;
  /** Runs after the access checks. `rest` is the path after the prefix. */
  handle: (exchange: Exchange, rest: string) => Promise<void>;
}

export const loadApi = () => import('./api');
const loadIntake = () => import('../../services/traces/otlp/intake');

/** A path that matches no route is a file of the dashboard. Handlers load on first use, to keep the start quick. */
export const routes: Route[] = [
  { prefix: '/api/trpc/', handle: async (exchange, rest) => (await loadApi()).serveApi(exchange, rest) },
  {
    prefix: '/api/download/',
    async handle(exchange, id) {
      const { serveDownload } = await import('../../features/export/downloads');
      return traceOperation(exchange.project, 'download', () => serveDownload(exchange, id), { onlyIfEventful: true });
    },
  },
  {
    prefix: '/v1/traces',
    handle: async (exchange, rest) => (await loadIntake()).serveIntake(exchange, rest),
    refuseSender: async (exchange) => (await loadIntake()).refuseSender(exchange),
  },
  { prefix: '/api/upload/', handle: async (exchange, rest) => (await import('./uploads')).serveUpload(exchange, rest) },
];
