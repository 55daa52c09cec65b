import { createHash } from 'node:crypto';
import type { EngineName } from '../../../../db/base/sql/engine-traits';
import { callerOf } from '../../../base/stacks/frames';
import { ATTRIBUTES_PER_SPAN, CAUSES_PER_ERROR, FRAMES_PER_STACK, TEXT_CHARACTERS } from '../../../base/stacks/limits';
import { isSecretName, MASK, maskText } from '../../../base/stacks/secrets';
import type { Failure, StackFrame, Span } from '../../../base/stacks/types';
import { digest } from '../sql/digest';

const NAME_CHARACTERS = 300;

/** What the waterfall and the warnings need of a stored span. */
export interface SpanRow {
  id: string;
  parent: string | null;
  name: string;
  service: string | null;
  startedAt: number;
  milliseconds: number;
  failed: number;
  error: string | null;
  caller: string | null;
  engine: EngineName | null;
  whole: number;
  shape: string | null;
  sql: string | null;
}

/** The rest, which is read for one span at a time. */
export interface StoredDetail {
  rows?: number;
  cut?: boolean;
  errors: Failure[];
  attributes: Record<string, string>;
}

export interface StoredStack {
  hash: string;
  json: string;
}

const maskFrames = (frames: StackFrame[]) =>
  frames.slice(0, FRAMES_PER_STACK).map((frame) => ({ ...frame, call: maskText(frame.call) }));

const stacks = new WeakMap<StackFrame[], StoredStack & { directory: string; caller: string | null }>();

function stackOf(frames: StackFrame[], directory: string) {
  const known = stacks.get(frames);
  if (known?.directory === directory) return known;
  const json = JSON.stringify(maskFrames(frames));
  const caller = callerOf(frames, directory);
  const stack = {
    json,
    directory,
    hash: createHash('sha1').update(json).digest('base64'),
    caller: caller ? [caller.file, caller.line].filter((part) => part !== null).join(':') : null,
  };
  stacks.set(frames, stack);
  return stack;
}

/** A span as it is stored. Every source passes through here, so this is where secrets are masked and sizes capped. */
export function toRow(span: Span, directory: string): { row: SpanRow; detail: string; stack?: StoredStack } {
  const statement = span.statement && digest(span.statement);
  // Cut after masking, which could not tell half a secret, but with a bound on the work.
  const clean = (text: string, limit = TEXT_CHARACTERS) => {
    const masked = maskText(text.slice(0, limit + TEXT_CHARACTERS), statement?.secrets);
    return masked.length > limit ? `${masked.slice(0, limit)}…` : masked;
  };
  const errors = (span.errors ?? []).slice(0, CAUSES_PER_ERROR).map(({ type, message, frames }) => {
    return { type: clean(type, NAME_CHARACTERS), message: clean(message), frames: maskFrames(frames) };
  });
  const attributes = Object.entries(span.attributes ?? {})
    .slice(0, ATTRIBUTES_PER_SPAN)
    .map(([name, value]) => [name.slice(0, NAME_CHARACTERS), isSecretName(name) ? MASK : clean(value)] as const);
  const detail: StoredDetail = {
    rows: span.statement?.rows,
    cut: statement?.cut || undefined,
    errors,
    attributes: Object.fromEntries(attributes),
  };
  const stack = span.frames?.length ? stackOf(span.frames, directory) : undefined;
  const [error] = errors;
  const row: SpanRow = {
    id: span.id,
    parent: span.parentId,
    name: clean(span.name, NAME_CHARACTERS) || (statement?.shape.slice(0, NAME_CHARACTERS) ?? 'Unnamed'),
    service: span.service?.slice(0, NAME_CHARACTERS) ?? null,
    startedAt: span.startedAt,
    milliseconds: span.milliseconds,
    failed: Number(span.failed ?? error !== undefined),
    error: error ? [error.type, error.message].filter(Boolean).join(': ').slice(0, NAME_CHARACTERS) : null,
    caller: stack?.caller ?? null,
    engine: span.statement?.engine ?? null,
    whole: Number(statement?.whole ?? false),
    shape: statement?.shape ?? null,
    sql: statement?.sql ?? null,
  };
  return { row, detail: JSON.stringify(detail), stack };
}
