import * as z from 'zod';
import { RowsmithError } from '../../../../db/base/errors/errors';
import { SOURCES, STATUSES, type StackFrame, type TraceSummary } from '../../../base/stacks/types';
import { prepared, type Store } from './schema';
import type { SpanRow, StoredDetail } from './span-row';

export const traceFilter = z.object({
  /** `application` is every source but Rowsmith itself. */
  source: z.enum([...SOURCES, 'application']).optional(),
  status: z.enum(STATUSES).optional(),
  /** The shortest duration, in milliseconds. */
  atLeast: z.number().nonnegative().optional(),
  /** Looked for in ids, names, errors, callers and SQL. */
  text: z.string().max(1000).optional(),
  /** Traces that ran a statement of this shape. */
  shape: z.string().optional(),
});

export type TraceFilter = z.infer<typeof traceFilter>;

const SUMMARY = `id, source, service, git_commit AS "commit", name, started_at AS startedAt, milliseconds,
  database_milliseconds AS databaseMilliseconds, iif(failed, 'error', 'ok') AS status, error, spans AS spanCount,
  statements AS statementCount, omitted AS omittedCount, slow AS slowCount, n_plus_one AS nPlusOneCount,
  duplicates AS duplicateCount`;

const STATUS = { ok: 'NOT failed', error: 'failed', repeats: 'n_plus_one + duplicates > 0', slow: 'slow > 0' };

export const FROM_SOURCE = `(@source IS NULL OR source = @source OR (@source = 'application' AND source <> 'rowsmith'))`;

/** The newest traces that match. */
export function listTraces(store: Store, filter: TraceFilter, limit = -1): TraceSummary[] {
  const { source = null, status, atLeast = 0, text, shape = null } = filter;
  const holds = (...columns: string[]) => columns.map((column) => `${column} LIKE @pattern ESCAPE '\\'`).join(' OR ');
  const anySpan = (test: string) => `EXISTS (SELECT 1 FROM spans WHERE trace = key AND (${test}))`;
  const tests = [
    FROM_SOURCE,
    'milliseconds >= @atLeast',
    status && STATUS[status],
    text && `(${holds('id', 'name', 'service')} OR ${anySpan(holds('name', 'error', 'caller', 'sql'))})`,
    shape && anySpan('shape = @shape'),
  ];
  return prepared<TraceSummary>(
    store,
    `SELECT ${SUMMARY} FROM traces WHERE ${tests.filter(Boolean).join(' AND ')}
     ORDER BY started_at DESC, key DESC LIMIT @limit`,
  ).all({ source, atLeast, shape, limit, pattern: `%${text?.replace(/[\\%_]/g, '\\$&') ?? ''}%` });
}

export function findTrace(store: Store, id: string): TraceSummary | undefined {
  return prepared<TraceSummary>(store, `SELECT ${SUMMARY} FROM traces WHERE id = ?`).get(id);
}

const SPAN = `id, parent, name, service, started_at AS startedAt, milliseconds, failed, error, caller, engine, whole, shape, sql`;
const OF_TRACE = 'spans.trace = (SELECT key FROM traces WHERE id = ?)';

/** A trace's spans in the order that they started. */
export function readSpanRows(store: Store, traceId: string): SpanRow[] {
  return prepared<SpanRow>(store, `SELECT ${SPAN} FROM spans WHERE ${OF_TRACE} ORDER BY started_at, rowid`).all(
    traceId,
  );
}

export function readSpan(
  store: Store,
  traceId: string,
  spanId: string,
): SpanRow & StoredDetail & { frames: StackFrame[] } {
  const found = prepared<SpanRow & { detail: string; frames: string | null }>(
    store,
    `SELECT ${SPAN}, detail, frames FROM spans LEFT JOIN stacks ON stacks.trace = spans.trace AND hash = stack
     WHERE ${OF_TRACE} AND id = ?`,
  ).get(traceId, spanId);
  if (!found) throw new RowsmithError('NOT_FOUND', 'This span is not stored. Newer traces may have taken its place.');
  const { detail, frames, ...row } = found;
  return { ...row, ...(JSON.parse(detail) as StoredDetail), frames: JSON.parse(frames ?? '[]') as StackFrame[] };
}
