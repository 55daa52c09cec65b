import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import type { Project } from '../../project/project';
import { escapeHtml, refuse, SAFE_HEADERS, sendNotice } from '../../services/exchange/responses';
import { intakeOf } from '../../services/traces/intake-file';
import { Access, newToken } from './access';
import { routes } from './routes';
import { serveStatic } from './static-files';

const DEFAULT_PORT = 4747;
/** A view lives in its URL, and a long condition outgrows Node's 16 kB. */
const MAX_HEADER_BYTES = 2 ** 20;

export interface ServerOptions {
  project: Project;
  /** The exported dashboard. */
  uiDirectory: string;
  /** Default: the usual port, or a free one when that is taken. */
  port?: number;
  token?: string;
}

export interface RunningServer {
  /** Holds the token. */
  url: string;
  port: number;
  /** Resolves once a page has been sent. */
  visited: Promise<void>;
  close: () => Promise<void>;
}

async function listen(server: Server, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, '127.0.0.1'), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const taken = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const reason = taken ? 'is already in use' : `cannot be opened (${messageOf(cause)})`;
    const message = `Port ${port} ${reason}. Choose another with --port, or leave that out to get a free one.`;
    throw new RowsmithError(taken ? 'CONFLICT' : 'FORBIDDEN', message, { cause });
  }
}

/** Sends the browser to the same address without its token. */
function dropToken(request: IncomingMessage, response: ServerResponse, url: URL): void {
  const kept = url.search
    .slice(1)
    .split('&')
    .filter((pair) => !new URLSearchParams(pair).has('token'));
  // A path that starts with two slashes would name another host.
  const location = url.pathname.replace(/^\/+/, '/') + (kept.length > 0 ? `?${kept.join('&')}` : '');
  if (request.headers['sec-fetch-site'] !== 'cross-site')
    return void response.writeHead(302, { Location: location }).end();
  // A redirect would still count as the other site's request, and so arrive without the strict cookie.
  const refresh = `<meta http-equiv="refresh" content="0; url=${escapeHtml(location)}">`;
  sendNotice(response, 200, 'Opening', 'One moment.', refresh);
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  access: Access,
  options: ServerOptions,
): Promise<void> {
  const foreign = access.foreignReason(request);
  if (foreign || !request.url?.startsWith('/')) {
    const message = foreign ?? 'Rowsmith is not a proxy.';
    refuse(response, { status: 403, code: 'FORBIDDEN', title: 'Refused', message });
    return;
  }

  const url = new URL(`http://${request.headers.host}${request.url}`);
  const route = routes.find(({ prefix }) => url.pathname.startsWith(prefix));
  const exchange = { request, response, url, project: options.project };
  const rest = url.pathname.slice(route?.prefix.length);
  if (route?.refuseSender) {
    const known = access.admitsSender(request, intakeOf(options.project).key);
    return known ? route.handle(exchange, rest) : route.refuseSender(exchange);
  }
  const admitted = access.admits(request, { isPage: !route });
  const token = !route && request.method === 'GET' ? url.searchParams.get('token') : null;
  if (token !== null && access.isToken(token)) {
    response.setHeader('Set-Cookie', access.setCookie);
    dropToken(request, response, url);
    return;
  }
  if (!admitted) {
    const message =
      'Open the link that Rowsmith printed in your terminal: it holds a token, which changes each time Rowsmith starts. ' +
      'A script sends that token as "Authorization: Bearer TOKEN".';
    refuse(response, { status: 401, code: 'FORBIDDEN', title: 'This page needs its link', message });
    return;
  }
  if (token !== null) {
    dropToken(request, response, url);
    return;
  }
  if (route) await route.handle(exchange, rest);
  else serveStatic(options.uiDirectory, request, response, url);
}

/** Serves the dashboard and its API on 127.0.0.1. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const token = options.token || newToken();
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES });
  const port = await listen(server, options.port);
  const access = new Access(token, port);
  const intake = intakeOf(options.project);
  intake.announce(`http://127.0.0.1:${port}`);

  const visited = new Promise<void>((resolve) => {
    server.on('request', function note(_request, response) {
      response.once('finish', () => {
        if (response.statusCode !== 200) return;
        server.off('request', note);
        resolve();
      });
    });
  });
  server.on('request', (request, response) => {
    for (const [name, value] of Object.entries(SAFE_HEADERS)) response.setHeader(name, value);
    answer(request, response, access, options).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else
        refuse(response, { status: 500, code: 'INTERNAL', title: 'Something went wrong', message: messageOf(error) });
    });
  });

  return {
    url: `http://127.0.0.1:${port}/?token=${encodeURIComponent(token)}`,
    port,
    visited,
    async close() {
      intake.withdraw();
      const closed = new Promise((resolve) => server.close(resolve));
      // Closing a request also cancels its statement.
      server.closeAllConnections();
      await closed;
    },
  };
}
