/** A statement or a request that has ended. Turning it into OTLP waits until it is sent. */
export interface EndedSpan {
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  kind: 'request' | 'statement';
  name: string;
  /** By `performance.now()`. */
  started: number;
  ended: number;
  attributes: Record<string, unknown>;
  /** The engine prints the stack when it is first read. */
  origin?: { stack?: string };
  failed?: boolean;
  error?: unknown;
}

/** Every function of ours that may stand in a caller's stack has this in its name, and is left out. */
const OWN_FRAME = /^.*rowsmithTrace.*\n?/gm;
/** One more than Rowsmith keeps of a statement, so that it knows a cut one. */
const LONGEST_TEXT = 20_001;
const MOST_CAUSES = 10;

function valueOf(value: unknown): object {
  if (value === null || value === undefined) return {};
  if (typeof value === 'string') return { stringValue: value.slice(0, LONGEST_TEXT) };
  if (typeof value === 'boolean') return { boolValue: value };
  if (typeof value === 'bigint') return { intValue: String(value) };
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? { intValue: value } : { doubleValue: String(value) };
  if (value instanceof Uint8Array)
    return { bytesValue: Buffer.from(value.subarray(0, LONGEST_TEXT)).toString('base64') };
  if (value instanceof Date) return valueOf(value.toJSON());
  try {
    return valueOf(JSON.stringify(value));
  } catch {
    return valueOf('[object]');
  }
}

const attributesOf = (attributes: Record<string, unknown>) =>
  Object.entries(attributes).flatMap(([key, value]) => (value === undefined ? [] : [{ key, value: valueOf(value) }]));

function exceptionOf(thrown: unknown) {
  const chain: Error[] = [];
  // Sequelize keeps the driver's error as `parent`.
  let next: unknown = thrown instanceof Error ? thrown : new Error(String(thrown));
  for (; next instanceof Error && chain.length < MOST_CAUSES; next = next.cause ?? Reflect.get(next, 'parent'))
    chain.push(next);
  // The stack of a Sequelize error starts with a bare "Error".
  const stacks = chain.map(({ name, message, stack = '' }) => {
    return [`${name}: ${message}`, ...(stack.replace(OWN_FRAME, '').match(/^ +at .*/gm) ?? [])].join('\n');
  });
  const attributes = attributesOf({
    'exception.type': chain[0]?.name,
    'exception.message': chain[0]?.message,
    'exception.stacktrace': stacks.join('\nCaused by: '),
  });
  return { name: 'exception', attributes };
}

/** The body of an OTLP/HTTP JSON export. */
export function exportOf(spans: EndedSpan[], service: string): string {
  // The monotonic clock stands still while the machine sleeps, so its origin is found anew once it is far out.
  const drift = Date.now() - performance.now() - performance.timeOrigin;
  const origin = performance.timeOrigin + Math.round(drift / 1000) * 1000;
  const nanoseconds = (time: number) => `${Math.round((origin + time) * 1000)}000`;
  const sent = spans.map(({ kind, started, ended, attributes, origin: caller, failed, error, ...names }) => ({
    ...names,
    kind: kind === 'request' ? 2 : 3,
    startTimeUnixNano: nanoseconds(started),
    endTimeUnixNano: nanoseconds(ended),
    attributes: attributesOf({
      ...attributes,
      'code.stacktrace': typeof caller?.stack === 'string' ? caller.stack.replace(OWN_FRAME, '') : undefined,
    }),
    events: error === undefined ? [] : [exceptionOf(error)],
    status: { code: failed ? 2 : 0 },
  }));
  const resource = { attributes: attributesOf({ 'service.name': service }) };
  return JSON.stringify({ resourceSpans: [{ resource, scopeSpans: [{ scope: { name: 'rowsmith' }, spans: sent }] }] });
}
