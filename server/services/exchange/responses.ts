import { createHash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { ErrorCode } from '../../../db/base/errors/errors';

/** Inline scripts run only by their hash. Inline styles stay allowed: the grid and the menus are placed with them. */
export function contentPolicy(html = ''): string {
  const scripts = [...html.matchAll(/<script\b[^>]*>(.*?)<\/script>/gis)].map(([, body]) => body).filter(Boolean);
  // Browsers turn every line end into LF before they hash.
  const hashes = scripts.map((body = '') => createHash('sha256').update(body.replace(/\r\n?/g, '\n')).digest('base64'));
  return [
    "default-src 'none'",
    ["script-src 'self'", ...new Set(hashes.map((hash) => `'sha256-${hash}'`))].join(' '),
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** Every response starts with these. */
export const SAFE_HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': contentPolicy(),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // With `no-referrer`, browsers send our own posts with `Origin: null`.
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A page that needs no other file, for when the dashboard cannot be shown. */
export function sendNotice(response: ServerResponse, status: number, title: string, text: string, head = ''): void {
  response.writeHead(status, { 'Content-Type': 'text/html; charset=utf-8' }).end(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">${head}
<title>${escapeHtml(title)} · Rowsmith</title>
<style>
  :root { color-scheme: light dark; font: 15px/1.6 system-ui, sans-serif }
  main { max-width: 32rem; margin: 24vh auto 0; padding: 0 1.5rem }
  h1 { font-size: 1.25rem; margin: 0 0 .5rem }
  p { margin: 0; opacity: .75 }
</style>
<main><h1>${escapeHtml(title)}</h1><p>${escapeHtml(text)}</p></main>
</html>
`);
}

export interface Refusal {
  status: number;
  code: ErrorCode;
  title: string;
  message: string;
}

/** A page for a person, and for a program an error in the shape that the tRPC client reads. */
export function refuse(response: ServerResponse, { status, code, title, message }: Refusal): void {
  if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer realm="Rowsmith"');
  if (response.req.headers.accept?.includes('text/html')) {
    sendNotice(response, status, title, message);
    return;
  }
  const data = { code: status === 401 ? 'UNAUTHORIZED' : code, httpStatus: status, rowsmith: { code } };
  response.writeHead(status, { 'Content-Type': 'application/json' });
  response.end(JSON.stringify({ error: { message, code: status === 401 ? -32001 : -32600, data } }));
}
