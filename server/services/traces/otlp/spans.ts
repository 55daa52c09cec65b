import { isObject } from '../../../../db/base/errors/json';
import type { Cell } from '../../../../db/base/values/types';
import { SQL_CHARACTERS } from '../../../base/stacks/limits';
import { parseFrames, parseStack } from '../../../base/stacks/parse';
import type { Failure, StackFrame, Span, Statement } from '../../../base/stacks/types';
import { engineOf, inlineValues } from '../sql/inline-values';
import { attributesOf, firstOf, listAt, take, textOf, type Attribute, type Attributes } from './attributes';

type Message = Record<string, unknown>;

const NOT_SQL = /redis|valkey|mongo|memcached|elastic|opensearch|dynamo|couch|neo4j|cosmos/i;
const PARAMETER = /^db\.(?:query|operation)\.parameter\.(.+)/;
const PARAMETER_LISTS = ['db.postgresql.values', 'db.mysql.values', 'db.statement.parameters', 'db.bindings'];
/** The scope under which `traceSequelize` sends. */
const LIBRARY_SCOPE = 'rowsmith';

const cellOf = (value: Attribute): Cell =>
  value !== null && typeof value === 'object' && !(value instanceof Uint8Array) ? textOf(value) : value;

/** Takes the values out of the attributes, where nothing would show which of them are secret. */
function takeValues(attributes: Attributes): Map<string, Cell> {
  const values = new Map<string, Cell>();
  for (const [name, value] of attributes) {
    const key = PARAMETER.exec(name)?.[1];
    if (key !== undefined) values.set(key, cellOf(value));
    else if (!PARAMETER_LISTS.includes(name)) continue;
    else if (Array.isArray(value)) value.forEach((item, index) => values.set(String(index), cellOf(item)));
    attributes.delete(name);
  }
  return values;
}

function takeStatement(attributes: Attributes): Statement | undefined {
  const values = takeValues(attributes);
  const system = firstOf(attributes, 'db.system.name', 'db.system');
  if (NOT_SQL.test(system ?? '')) return undefined;
  const text = take(attributes, 'db.query.text', 'db.statement');
  if (!text) return undefined;
  const engine = engineOf(system, text);
  const rows = Number(take(attributes, 'db.response.returned_rows', 'db.rows_affected'));
  return {
    sql: inlineValues(text.slice(0, SQL_CHARACTERS), engine, values),
    engine,
    rows: Number.isFinite(rows) ? rows : undefined,
    cut: text.length > SQL_CHARACTERS,
  };
}

function takeFrames(attributes: Attributes): StackFrame[] {
  const frames = parseFrames(take(attributes, 'code.stacktrace') ?? '');
  const file = frames.length === 0 && take(attributes, 'code.file.path', 'code.filepath');
  if (!file) return frames;
  const call = [take(attributes, 'code.namespace'), take(attributes, 'code.function.name', 'code.function')];
  const line = Number(take(attributes, 'code.line.number', 'code.lineno')) || null;
  return [{ file, line, call: call.filter(Boolean).join('::') }];
}

function failuresOf(event: Message): Failure[] {
  const attributes = attributesOf(event);
  const [thrown, ...causes] = parseStack(firstOf(attributes, 'exception.stacktrace') ?? '');
  const type = firstOf(attributes, 'exception.type') ?? thrown?.type ?? 'Error';
  const message = firstOf(attributes, 'exception.message') ?? thrown?.message ?? '';
  return [{ type, message, frames: thrown?.frames ?? [] }, ...causes];
}

/** Hex, as OTLP says, or base64, as a general protobuf library prints bytes. */
function idOf(value: unknown, bytes: number): string | null {
  if (typeof value !== 'string') return null;
  const hex = value.endsWith('=') ? Buffer.from(value, 'base64').toString('hex') : value.toLowerCase();
  return hex.length === bytes * 2 && /^[\da-f]+$/.test(hex) && /[^0]/.test(hex) ? hex : null;
}

function nanoseconds(value: unknown): bigint | null {
  if (typeof value === 'number') return value > 0 && value < 2 ** 64 ? BigInt(Math.round(value)) : null;
  return typeof value === 'string' && /^\d{1,20}$/.test(value) ? BigInt(value) : null;
}

/** Without a router's instrumentation, a request's span is named just `GET`. */
function nameOf(span: Message, attributes: Attributes): string {
  const name = typeof span.name === 'string' ? span.name : '';
  if (name !== firstOf(attributes, 'http.request.method', 'http.method')) return name;
  const path = firstOf(attributes, 'http.route', 'url.path', 'http.target', 'url.full', 'http.url');
  return path ? `${name} ${path.replace(/\?.*/s, '')}` : name;
}

function readSpan(span: Message, origin: Pick<Span, 'source' | 'service'>): Span | null {
  const [traceId, id] = [idOf(span.traceId, 16), idOf(span.spanId, 8)];
  const [start, end] = [nanoseconds(span.startTimeUnixNano), nanoseconds(span.endTimeUnixNano)];
  if (traceId === null || id === null || start === null) return null;
  const attributes = attributesOf(span);
  const status = isObject(span.status) ? span.status : {};
  const errors = listAt(span, 'events')
    .filter(({ name }) => name === 'exception')
    .flatMap(failuresOf);
  const failed = Number(status.code) === 2 || status.code === 'STATUS_CODE_ERROR';
  if (failed && errors.length === 0 && typeof status.message === 'string' && status.message) {
    errors.push({ type: firstOf(attributes, 'error.type') ?? 'Error', message: status.message, frames: [] });
  }
  const statement = takeStatement(attributes);
  const name = nameOf(span, attributes);
  return {
    ...origin,
    traceId,
    id,
    parentId: idOf(span.parentSpanId, 8),
    // Some instrumentations name the span after the statement, values and all.
    name: statement && /['"=(]/.test(name) ? '' : name,
    startedAt: Number(start / 1000n) / 1000,
    milliseconds: end !== null && end > start ? Number(end - start) / 1e6 : 0,
    failed: failed || errors.length > 0,
    statement,
    frames: takeFrames(attributes),
    errors,
    attributes: Object.fromEntries([...attributes].map(([key, value]) => [key, textOf(value)])),
  };
}

/** The spans of an export request, with null for one that has no valid ids or start. Throws if it is no such request. */
export function* spansOf(request: unknown): Generator<Span | null> {
  if (!isObject(request)) throw new SyntaxError('it must be an object with "resourceSpans"');
  for (const resourceSpans of listAt(request, 'resourceSpans')) {
    const service = firstOf(attributesOf(resourceSpans.resource), 'service.name');
    for (const scopeSpans of listAt(resourceSpans, 'scopeSpans')) {
      const source = isObject(scopeSpans.scope) && scopeSpans.scope.name === LIBRARY_SCOPE ? 'sequelize' : 'otel';
      for (const span of listAt(scopeSpans, 'spans')) yield readSpan(span, { source, service });
    }
  }
}
