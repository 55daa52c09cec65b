import { existsSync, readFileSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { contentPolicy, refuse } from '../../services/exchange/responses';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

/** The files that a path may mean in Next's export: `/browse` is browse.html, though a folder has that name too. */
function candidatesOf(pathname: string): string[] {
  let segments: string[];
  try {
    segments = decodeURIComponent(pathname).split('/').filter(Boolean);
  } catch {
    return [];
  }
  if (segments.some((segment) => segment.startsWith('.') || /[\\:\0]/.test(segment))) return [];
  const path = segments.join('/');
  return path === '' ? ['index.html'] : [path, `${path}.html`];
}

function firstFile(directory: string, names: string[]) {
  for (const name of names) {
    const path = join(directory, name);
    const stats = existsSync(path) ? statSync(path) : undefined;
    if (stats?.isFile()) return { path, tag: `"${stats.size}-${stats.mtimeMs}"` };
  }
  return undefined;
}

/** Serves the exported dashboard: its pages, their scripts, and the `.txt` payloads that Next's router fetches. */
export function serveStatic(directory: string, request: IncomingMessage, response: ServerResponse, url: URL): void {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.setHeader('Allow', 'GET, HEAD');
    refuse(response, { status: 405, code: 'USAGE', title: 'Not allowed', message: 'Pages can only be read.' });
    return;
  }
  const found = firstFile(directory, candidatesOf(url.pathname));
  const file = found ?? firstFile(directory, ['404.html']);
  if (!file) {
    const message = `There is no such page in ${directory}. In a checkout, "npm start" builds the dashboard.`;
    refuse(response, { status: 404, code: 'NOT_FOUND', title: 'Not found', message });
    return;
  }

  const extension = extname(file.path);
  const takesBrotli = extension !== '.html' && /\bbr\b/.test(request.headers['accept-encoding'] ?? '');
  const compressed = takesBrotli && existsSync(`${file.path}.br`);
  const body = readFileSync(compressed ? `${file.path}.br` : file.path);
  response.setHeader('Vary', 'Accept-Encoding');
  if (compressed) response.setHeader('Content-Encoding', 'br');
  response.setHeader('Content-Type', TYPES[extension] ?? 'application/octet-stream');
  // A 304 replaces the stored headers, so it needs the page's policy too.
  if (extension === '.html') response.setHeader('Content-Security-Policy', contentPolicy(body.toString()));
  if (found) {
    const hashed = url.pathname.startsWith('/_next/static/');
    response.setHeader('Cache-Control', hashed ? 'private, max-age=31536000, immutable' : 'private, no-cache');
    response.setHeader('ETag', file.tag);
    if (request.headers['if-none-match'] === file.tag) return void response.writeHead(304).end();
  }
  response.writeHead(found ? 200 : 404, { 'Content-Length': body.length }).end(body);
}
