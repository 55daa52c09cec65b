import type { EngineName } from '../../../db/base/sql/engine-traits';

export const SOURCES = ['sequelize', 'otel', 'clockwork', 'telescope', 'log', 'pasted', 'rowsmith'] as const;
export type Source = (typeof SOURCES)[number];

/** `repeats` is an N+1 or duplicates, and `slow` is a slow statement. */
export const STATUSES = ['ok', 'error', 'repeats', 'slow'] as const;

/** A place in the code, and the function that the place is in. */
export interface StackFrame {
  file: string | null;
  line: number | null;
  /** With its class, and in PHP its arguments: `App\Cart->add(3)`. Empty at the top level of a file. */
  call: string;
}

/** One error of a chain. Its frames are newest first. */
export interface Failure {
  type: string;
  message: string;
  frames: StackFrame[];
}

export interface Statement {
  /** With its values in place, where the source gave them. */
  sql: string;
  engine: EngineName;
  /** Returned or written. */
  rows?: number;
  /** Only the start of it is here. */
  cut?: boolean;
}

/** What every source is turned into. Times are in milliseconds. */
export interface Span {
  traceId: string;
  id: string;
  parentId: string | null;
  source: Source;
  /** The application that it ran in. */
  service?: string;
  name: string;
  startedAt: number;
  milliseconds: number;
  failed?: boolean;
  statement?: Statement;
  /** Where it was called from, newest first. */
  frames?: StackFrame[];
  /** The error that was thrown, then its causes. */
  errors?: Failure[];
  attributes?: Record<string, string>;
  /** Statements under it that were not kept. */
  omitted?: { count: number; milliseconds: number };
}

export interface TraceSummary {
  id: string;
  source: Source;
  service: string | null;
  /** The project's git commit when it ran. */
  commit: string | null;
  name: string;
  startedAt: number;
  milliseconds: number;
  /** The time in which at least one statement was running. */
  databaseMilliseconds: number;
  status: 'ok' | 'error';
  error: string | null;
  spanCount: number;
  statementCount: number;
  /** Spans past the limits, which were not kept. */
  omittedCount: number;
  slowCount: number;
  nPlusOneCount: number;
  duplicateCount: number;
}

/** Statements that were run more often than they need be, or the use of a deprecated name. */
export interface Warning {
  kind: 'n+1' | 'duplicate' | 'deprecated';
  count: number;
  milliseconds: number;
  shape: string;
  /** `file:line` of the first application frame. */
  caller: string | null;
  spanIds: string[];
  /** The relation that would load these rows in one statement. */
  eagerLoad?: { model: string; relation: string };
}
