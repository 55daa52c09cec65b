import {
  BYTES_PER_SOURCE,
  BYTES_PER_TRACE,
  SLOW_MILLISECONDS,
  SPANS_PER_TRACE,
  TRACES_PER_SOURCE,
} from '../../../base/stacks/limits';
import type { Source, Span } from '../../../base/stacks/types';
import { repeatsOf } from '../analysis/repeats';
import { databaseTime, extentOf } from '../analysis/timeline';
import { readSpanRows } from './read';
import { prepared, type Store } from './schema';
import { toRow } from './span-row';

/** About what a row and its index entry take beside their text. */
const ROW_BYTES = 120;

interface TraceSize {
  key: number;
  spans: number;
  bytes: number;
}

/** Adds a span to its trace, which it begins if it is the first to arrive. A span that is sent again replaces itself. */
export function writeSpan(store: Store, span: Span, directory: string): void {
  const { row, detail, stack } = toRow(span, directory);
  const trace = (prepared<TraceSize>(store, 'SELECT key, spans, bytes FROM traces WHERE id = ?').get(span.traceId) ??
    prepared(
      store,
      'INSERT INTO traces (id, source, name, started_at) VALUES (?, ?, ?, ?) RETURNING key, spans, bytes',
    ).get(span.traceId, span.source, row.name, row.startedAt)) as TraceSize;
  const omit = ({ count, milliseconds }: NonNullable<Span['omitted']>) =>
    prepared(
      store,
      'UPDATE traces SET omitted = omitted + ?, omitted_milliseconds = omitted_milliseconds + ? WHERE key = ?',
    ).run(count, milliseconds, trace.key);
  // The root ends last, so it comes when the trace is already full, and it is what names the trace.
  const reserve = span.parentId === null ? 1.01 : 1;
  if (trace.spans >= SPANS_PER_TRACE * reserve || trace.bytes >= BYTES_PER_TRACE * reserve) {
    omit({ count: 1, milliseconds: span.statement ? span.milliseconds : 0 });
    return;
  }
  if (span.omitted) omit(span.omitted);

  const replaced = prepared(store, 'DELETE FROM spans WHERE trace = ? AND id = ?').run(trace.key, row.id).changes;
  prepared(
    store,
    `INSERT INTO spans VALUES (?, @id, @parent, @name, @service, @startedAt, @milliseconds, @failed, @error, @caller, ?,
       @engine, @whole, @shape, @sql, ?)`,
  ).run(trace.key, stack?.hash ?? null, detail, row);
  let bytes = ROW_BYTES + Buffer.byteLength([row.name, row.error, row.caller, row.shape, row.sql, detail].join(''));
  if (
    stack &&
    prepared(store, 'INSERT OR IGNORE INTO stacks VALUES (?, ?, ?)').run(trace.key, stack.hash, stack.json).changes
  ) {
    bytes += ROW_BYTES + Buffer.byteLength(stack.json);
  }
  prepared(store, 'UPDATE traces SET spans = spans + ?, bytes = bytes + ? WHERE key = ?').run(
    1 - replaced,
    bytes,
    trace.key,
  );
}

/** Works out what the list shows of a trace, from the spans that have arrived so far. */
export function summarise(store: Store, id: string): void {
  const trace = prepared<{ source: Source }>(store, 'SELECT source FROM traces WHERE id = ?').get(id);
  const rows = readSpanRows(store, id);
  const ids = new Set(rows.map((row) => row.id));
  const root =
    rows.find(({ parent }) => parent === null) ?? rows.find(({ parent }) => !ids.has(parent ?? '')) ?? rows[0];
  if (!trace || !root) return;
  const statements = rows.filter(({ shape }) => shape !== null);
  const repeats = repeatsOf(statements, trace.source);
  prepared(
    store,
    `UPDATE traces SET name = @name, service = @service, started_at = @startedAt, milliseconds = @milliseconds,
       database_milliseconds = min(@milliseconds, @database + omitted_milliseconds), failed = @failed, error = @error,
       statements = @statements, slow = @slow, n_plus_one = @nPlusOne, duplicates = @duplicates
     WHERE id = @id`,
  ).run({
    id,
    name: root.name,
    service: root.service,
    ...extentOf(rows),
    database: databaseTime(statements),
    // Rowsmith knows how its own work ended, and recovers from some failed statements.
    failed: trace.source === 'rowsmith' ? root.failed : Number(rows.some(({ failed }) => failed)),
    error: root.error ?? rows.find(({ error }) => error !== null)?.error ?? null,
    statements: statements.length,
    slow: statements.filter(({ milliseconds }) => milliseconds >= SLOW_MILLISECONDS).length,
    nPlusOne: repeats.filter(({ kind }) => kind === 'n+1').length,
    duplicates: repeats.filter(({ kind }) => kind === 'duplicate').length,
  });
}

export function noteCommit(store: Store, id: string, commit: string): void {
  prepared(store, 'UPDATE traces SET git_commit = ? WHERE id = ? AND git_commit IS NULL').run(commit, id);
}

/** The traces that are past their source's allowance, the first to have arrived first. */
export function surplus(store: Store): string[] {
  return prepared<{ id: string }>(
    store,
    `SELECT id FROM (
       SELECT id, key, row_number() OVER newer AS place, sum(bytes) OVER newer AS total
       FROM traces WINDOW newer AS (PARTITION BY source ORDER BY key DESC)
     ) WHERE place > ? OR total > ? ORDER BY key`,
  )
    .all(TRACES_PER_SOURCE, BYTES_PER_SOURCE)
    .map(({ id }) => id);
}

export function removeTrace(store: Store, id: string): void {
  prepared(store, 'DELETE FROM traces WHERE id = ?').run(id);
}
