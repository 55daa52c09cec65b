import { contexts, newSpanId, newTraceId, senders } from './context';

interface Request {
  method?: string;
  url?: string;
  originalUrl?: string;
  baseUrl?: string;
  route?: unknown;
}

interface Response {
  statusCode: number;
  once(event: 'close', listener: () => void): unknown;
}

function routeOf({ route, baseUrl = '' }: Request): string | undefined {
  const path = (route as { path?: unknown } | undefined)?.path;
  return typeof path === 'string' ? baseUrl + (baseUrl && path === '/' ? '' : path) : undefined;
}

/**
 * Middleware that makes one trace of each request and the statements that it runs. It fits Express, Connect and
 * anything else that passes Node's own request and response. Use it before the routes.
 */
export function traceRequests(): (request: Request, response: Response, next: () => void) => void {
  return function rowsmithTraceRequest(request, response, next) {
    const ids = { traceId: newTraceId(), spanId: newSpanId() };
    const started = performance.now();
    const { method = 'GET', url = '/', originalUrl = url } = request;
    response.once('close', () => {
      const [path, route] = [originalUrl.split('?')[0] ?? '', routeOf(request)];
      const { statusCode } = response;
      const attributes = {
        'http.request.method': method,
        'url.path': path,
        'http.route': route,
        'http.response.status_code': statusCode,
      };
      const span = { ...ids, name: `${method} ${route ?? path}`, started, ended: performance.now(), attributes };
      for (const sender of senders.values()) sender.add({ ...span, kind: 'request', failed: statusCode >= 500 });
    });
    contexts.run({ request: ids }, next);
  };
}
