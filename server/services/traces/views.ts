import { setTimeout as sleep } from 'node:timers/promises';
import { RowsmithError } from '../../../db/base/errors/errors';
import type { EngineName } from '../../../db/base/sql/engine-traits';
import { SLOW_MILLISECONDS } from '../../base/stacks/limits';
import { MASK } from '../../base/stacks/secrets';
import type { Failure, TraceSummary, Warning } from '../../base/stacks/types';
import type { Project } from '../../project/project';
import { eagerLoadFor } from './analysis/eager-load';
import { repeatsOf } from './analysis/repeats';
import { inTreeOrder, toMicrosecond } from './analysis/timeline';
import { deprecationsOf } from './deprecations';
import { framePlacer, projectPath, type PlacedFrame } from './source-files';
import { shortSql } from './sql/digest';
import { findTrace, readSpan, readSpanRows } from './storage/read';
import type { SpanRow } from './storage/span-row';
import { tracesOf } from './storage/traces';

const LABEL_CHARACTERS = 160;
const MOST_HINTED = 20;
const CATALOG_PATIENCE_MS = 3000;

/** A line of the waterfall. */
export interface WaterfallSpan {
  id: string;
  depth: number;
  label: string;
  /** Milliseconds from the start of the trace. */
  offset: number;
  milliseconds: number;
  isStatement: boolean;
  failed: boolean;
  slow: boolean;
}

export interface TraceView extends TraceSummary {
  spans: WaterfallSpan[];
  warnings: (Warning & { label: string })[];
}

export interface SpanView {
  id: string;
  parentId: string | null;
  name: string;
  service: string | null;
  startedAt: number;
  milliseconds: number;
  status: 'ok' | 'error';
  slow: boolean;
  statement: {
    sql: string;
    engine: EngineName;
    rows: number | null;
    cut: boolean;
    masked: boolean;
    whole: boolean;
  } | null;
  frames: PlacedFrame[];
  errors: (Omit<Failure, 'frames'> & { frames: PlacedFrame[] })[];
  attributes: Record<string, string>;
}

const isSlow = ({ sql, milliseconds }: SpanRow) => sql !== null && milliseconds >= SLOW_MILLISECONDS;

const labelOf = (sql: string) => shortSql(sql).slice(0, LABEL_CHARACTERS);

async function warningsOf(project: Project, trace: TraceSummary, rows: SpanRow[]): Promise<Warning[]> {
  const warnings = repeatsOf(
    rows.filter(({ shape }) => shape !== null),
    trace.source,
  ).concat(deprecationsOf(trace, rows));
  for (const warning of warnings) {
    const [, file, line] = /^(.*)(:\d+)$/.exec(warning.caller ?? '') ?? [];
    if (file && line) warning.caller = (projectPath(project.directory, file) ?? file) + line;
  }
  const hinted = warnings.filter(({ kind }) => kind === 'n+1').slice(0, MOST_HINTED);
  if (hinted.length === 0) return warnings;
  // Traces are of most use when the database is in trouble, so they do without it.
  const catalog = await Promise.race([
    project.defaultConnection.catalog(),
    sleep(CATALOG_PATIENCE_MS, undefined, { ref: false }),
  ]).catch(() => undefined);
  if (catalog) for (const warning of hinted) warning.eagerLoad = eagerLoadFor(warning, rows, catalog);
  return warnings;
}

export async function traceView(project: Project, id: string): Promise<TraceView> {
  const { store } = tracesOf(project);
  const trace = findTrace(store, id);
  if (!trace) throw new RowsmithError('NOT_FOUND', `There is no trace "${id}". Newer ones may have taken its place.`);
  const rows = readSpanRows(store, id);
  const spans = inTreeOrder(rows).map(({ row, depth }) => ({
    id: row.id,
    depth,
    label: row.sql === null ? row.name : labelOf(row.sql),
    offset: toMicrosecond(row.startedAt - trace.startedAt),
    milliseconds: row.milliseconds,
    isStatement: row.sql !== null,
    failed: row.failed === 1,
    slow: isSlow(row),
  }));
  const warnings = await warningsOf(project, trace, rows);
  return {
    ...trace,
    spans,
    warnings: warnings.map((warning) => ({
      ...warning,
      label: warning.kind === 'deprecated' ? warning.shape : labelOf(warning.shape),
    })),
  };
}

export function spanView(
  project: Project,
  traceId: string,
  spanId: string,
  place = framePlacer(project.directory),
): SpanView {
  const span = readSpan(tracesOf(project).store, traceId, spanId);
  const { id, name, service, startedAt, milliseconds, sql, engine, rows = null, cut = false, attributes } = span;
  return {
    id,
    parentId: span.parent,
    name,
    service,
    startedAt,
    milliseconds,
    status: span.failed ? 'error' : 'ok',
    slow: isSlow(span),
    statement:
      sql === null || engine === null
        ? null
        : { sql, engine, rows, cut, masked: sql.includes(MASK), whole: span.whole === 1 },
    frames: span.frames.map(place),
    errors: span.errors.map((error) => ({ ...error, frames: error.frames.map(place) })),
    attributes,
  };
}

/** A trace with all that is known of each span. */
export async function wholeTrace(project: Project, id: string) {
  const trace = await traceView(project, id);
  const place = framePlacer(project.directory);
  return {
    ...trace,
    warnings: trace.warnings.map(({ label, ...warning }) => warning),
    spans: trace.spans.map((span) => ({ ...spanView(project, id, span.id, place), depth: span.depth })),
  };
}
