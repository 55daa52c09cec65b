import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { RowsmithError, toRowsmithError, type ErrorCode } from '../../../db/base/errors/errors';
import { checkFileSize } from '../../../db/tools/import/files/table';
import { uploadsOf } from '../../features/import/uploads';
import type { Exchange } from '../../services/exchange/exchange';
import { refuse } from '../../services/exchange/responses';

const STATUSES: Partial<Record<ErrorCode, number>> = { NOT_FOUND: 404, LIMIT_EXCEEDED: 413 };

async function receive({ request, response, url, project }: Exchange): Promise<void> {
  checkFileSize(Number(request.headers['content-length'] ?? 0));
  const name = (url.searchParams.get('name') ?? 'rows').replace(/\p{Cc}/gu, '').slice(0, 200);
  const { id } = await uploadsOf(project).receive(name, request.iterator({ destroyOnReturn: false }));
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify({ id }));
}

async function sendRejected({ response, project }: Exchange, id: string): Promise<void> {
  const { name, rejected } = uploadsOf(project).get(id);
  if (rejected === undefined) throw new RowsmithError('NOT_FOUND', 'This file has not been previewed.');
  const file = `${name.replace(/\.\w+$/, '').replace(/[^\p{L}\d _-]+/gu, '_')}-rejected.csv`;
  response.writeHead(200, {
    'Content-Type': 'text/csv; charset=utf-8',
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(file)}`,
  });
  await pipeline(createReadStream(rejected), response);
}

/** `POST file?name=NAME` takes a file to import, and `GET ID/rejected` gives the rows that its preview rejected. */
export async function serveUpload(exchange: Exchange, rest: string): Promise<void> {
  const { request, response } = exchange;
  const [id = '', part] = rest.split('/');
  try {
    if (request.method === 'POST' && rest === 'file') await receive(exchange);
    else if (request.method === 'GET' && part === 'rejected') await sendRejected(exchange, id);
    else throw new RowsmithError('NOT_FOUND', `There is no upload ${rest}.`);
  } catch (thrown) {
    if (response.headersSent) throw thrown;
    const { code, message } = toRowsmithError(thrown);
    // Or the rest of a file that is too large would still be read.
    response.setHeader('Connection', 'close');
    refuse(response, { status: STATUSES[code] ?? 422, code, title: 'The file was refused', message });
  }
}
