import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import * as z from 'zod';
import { RowsmithError, toRowsmithError } from '../../../db/base/errors/errors';
import type { Database } from '../../../db/engine/database';
import { EXPORT_FORMATS, type ExportFormat } from '../../../db/read/export/formats';
import type { Query } from '../../../db/read/query/compile';
import type { Connection } from '../../project/connection';
import { perProject } from '../../project/service';
import type { Exchange } from '../../services/exchange/exchange';
import { refuse } from '../../services/exchange/responses';
import { jobsOf, type JobContext } from '../../services/jobs/jobs';
import { queryInput } from '../../services/rows/inputs';
import { openQuery } from '../../services/rows/query';

/** `name` is the file's, without its extension. */
export const exportInput = queryInput.extend({ format: z.enum(EXPORT_FORMATS), name: z.string().max(200) });

type ExportInput = z.infer<typeof exportInput>;
type Export = ExportInput & { database: Database; query: Query };

const WAIT_MS = 60_000;

const CONTENT_TYPES: Record<ExportFormat, string> = {
  csv: 'text/csv; charset=utf-8',
  json: 'application/json',
  ndjson: 'application/x-ndjson',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  sql: 'application/sql',
};

/** The exports that wait for their request, by job. */
const offersOf = perProject(() => new Map<string, (response: ServerResponse) => void>());

function headersOf({ name, format }: Export) {
  const file = `${name.replace(/[^\p{L}\p{M}\d _.-]+/gu, '_').replace(/^\.+/, '') || 'rows'}.${format}`;
  return {
    'Content-Type': CONTENT_TYPES[format],
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(file)}`,
  };
}

async function send(response: ServerResponse, file: Export, job: JobContext): Promise<{ rows: number }> {
  const gone = new AbortController();
  response.once('close', () => gone.abort());
  const signal = AbortSignal.any([job.signal, gone.signal]);
  let rows = 0;
  const onRows = (count: number) => job.onProgress({ step: 'Exporting rows', done: (rows = count), total: null });
  try {
    const { exportRows } = await import('../../../db/read/export/export');
    for await (const piece of exportRows(file.database, file.query, file.format, { signal, onRows })) {
      if (!response.headersSent) response.writeHead(200, headersOf(file));
      if (!response.write(piece)) await once(response, 'drain', { signal });
    }
    response.end();
    return { rows };
  } catch (thrown) {
    const error = signal.aborted ? new RowsmithError('CANCELLED', 'Cancelled.') : toRowsmithError(thrown);
    // Without the last chunk, a browser reports the download as failed and keeps no file.
    if (response.headersSent) response.destroy();
    else refuse(response, { status: 422, code: error.code, title: 'The export failed', message: error.message });
    throw error;
  }
}

/** Starts a job that streams the file to the one request for `url`. Cancelling the job or the request ends both. */
export async function offerExport(connection: Connection, input: ExportInput): Promise<{ jobId: string; url: string }> {
  const { database, query } = await openQuery(connection, input);
  // In the grid, `__cursorPaginate` only sets the size of a page.
  const file = { ...input, database, query: { ...query, pageSize: undefined } };
  const offers = offersOf(connection.project);
  const id = crypto.randomUUID();
  const { jobId } = jobsOf(connection).start('export', `Export ${file.name}`, async (job) => {
    let timer: NodeJS.Timeout | undefined;
    const requested = new Promise<ServerResponse>((resolve, reject) => {
      offers.set(id, resolve);
      timer = setTimeout(reject, WAIT_MS, new RowsmithError('TIMEOUT', 'The browser did not start the download.'));
      job.signal.addEventListener('abort', () => reject(new RowsmithError('CANCELLED', 'Cancelled.')));
    });
    const response = await requested.finally(() => {
      clearTimeout(timer);
      offers.delete(id);
    });
    return send(response, file, job);
  });
  return { jobId, url: `/api/download/${id}` };
}

export function serveDownload({ project, response }: Exchange, id: string): Promise<void> {
  const accept = offersOf(project).get(id);
  const message = 'This download has been used or has expired. Start the export again.';
  if (accept) accept(response);
  else refuse(response, { status: 404, code: 'NOT_FOUND', title: 'No such download', message });
  return Promise.resolve();
}
