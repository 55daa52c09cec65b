import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { context, trace } from '@opentelemetry/api';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { otlpPayload, traceIdOf } from '../../../../bench/otlp-payload';
import { tracedProject } from '../../../../testing/traces';
import { MASK } from '../../../base/stacks/secrets';
import { decodeRequest } from './protobuf';

const PROTOBUF = { 'content-type': 'application/x-protobuf' };

test.each([
  ['JSON', JsonExporter, 'none'],
  ['protobuf', ProtobufExporter, 'gzip'],
])('takes what the official SDK sends as %s', async (_, Exporter, compression) => {
  const rowsmith = await tracedProject();
  const exporter = new Exporter({
    url: `${rowsmith.origin}/v1/traces`,
    headers: { Authorization: `Bearer ${rowsmith.key}` },
    compression,
  });
  const provider = new NodeTracerProvider({
    resource: resourceFromAttributes({ 'service.name': 'blog' }),
    spanProcessors: [new BatchSpanProcessor(exporter)],
  });
  const tracer = provider.getTracer('test');
  const at = (milliseconds) => [1_800_000_000, milliseconds * 1e6];
  const headers = {
    'http.request.header.authorization': ['Basic c2VjcmV0'],
    ratio: 0.5,
    cached: true,
    tags: ['é', 'b'],
  };
  const root = tracer.startSpan('GET', {
    startTime: at(0),
    attributes: { 'http.method': 'GET', 'http.target': '/posts?a=1', ...headers },
  });
  const child = (from, to, attributes) =>
    tracer.startSpan('query', { startTime: at(from), attributes }, trace.setSpan(context.active(), root)).end(at(to));
  child(10, 30, {
    'db.system': 'mysql',
    'db.statement': 'SELECT `id` FROM posts',
    'code.filepath': '/app/a.php',
    'code.lineno': 7,
  });
  child(20, 140, {
    'db.system.name': 'postgresql',
    'db.query.text': 'SELECT 1 FROM users WHERE id = $1 AND password = $2',
    'db.query.parameter.0': -3,
    'db.query.parameter.1': 'hunter2',
    'db.response.returned_rows': 1,
  });
  child(150, 151, { 'db.system': 'redis', 'db.statement': 'GET key' });
  root.recordException(new RangeError('Too far'));
  root.end(at(200));
  await provider.shutdown();

  const stored = await rowsmith.trace(root.spanContext().traceId);
  expect(stored).toMatchObject({
    name: 'GET /posts',
    source: 'otel',
    service: 'blog',
    status: 'error',
    startedAt: 1_800_000_000_000,
  });
  expect(stored).toMatchObject({ milliseconds: 200, databaseMilliseconds: 130, statementCount: 2, slowCount: 1 });
  expect(stored.spans).toMatchObject([
    {
      errors: [{ type: 'RangeError', message: 'Too far' }],
      attributes: { 'http.request.header.authorization': MASK, ratio: '0.5', cached: 'true', tags: '["é", "b"]' },
    },
    {
      statement: { sql: 'SELECT `id` FROM posts', engine: 'mysql' },
      frames: [{ file: '/app/a.php', line: 7 }],
      slow: false,
    },
    { statement: { sql: `SELECT 1 FROM users WHERE id = -3 AND password = '${MASK}'`, rows: 1 }, slow: true },
    { statement: null },
  ]);
  expect(stored.spans[0].errors[0].frames[0].file).toBe(import.meta.filename);
  await rowsmith.close();
  expect(readFileSync(join(rowsmith.directory, '.rowsmith/traces.sqlite'), 'latin1')).not.toMatch(/hunter2|c2VjcmV0/);
});

test('spans may come late, out of order, twice, or as their own ancestors', async () => {
  const { send, trace } = await tracedProject();
  const outline = async () => (await trace()).spans.map(({ name, depth }) => `${depth} ${name}`);
  await send(otlpPayload([{ id: 3, parent: 2, name: 'leaf', at: 5 }]));
  expect(await outline()).toEqual(['0 leaf']);
  await send(
    otlpPayload([
      { id: 1, name: 'root', took: 50 },
      { id: 3, parent: 2, name: 'leaf', at: 5 },
    ]),
  );
  await send(
    otlpPayload([
      { id: 2, parent: 1, name: 'middle', at: 1 },
      { id: 4, parent: 4, name: 'loop', at: 9 },
    ]),
  );
  expect(await outline()).toEqual(['0 root', '1 middle', '2 leaf', '0 loop']);
  expect(await trace()).toMatchObject({ name: 'root', spanCount: 4, milliseconds: 50 });
});

test('a bad payload gets the protocol’s error, and loses nothing else', async () => {
  const { send, list } = await tracedProject();
  await send(otlpPayload([{ id: 1 }]));
  const refusals = [
    ['{"resourceSpans": [', {}, 400, 3],
    ['{"resourceSpans": {}}', {}, 400, 3],
    ['[]', {}, 400, 3],
    ['{}', { 'content-encoding': 'gzip' }, 400, 3],
    ['{}', { 'content-type': 'text/plain' }, 415, 3],
    [' '.repeat(17 * 2 ** 20), {}, 413, 8],
    [gzipSync(' '.repeat(17 * 2 ** 20)), { 'content-encoding': 'gzip' }, 413, 8],
    ['{}', { authorization: 'Bearer wrong' }, 401, 16],
  ];
  for (const [body, headers, status, code] of refusals) {
    const response = await send(body, headers);
    expect([response.status, await response.json()]).toEqual([status, { code, message: expect.any(String) }]);
  }
  const cutShort = await send(Buffer.from([0x0a, 0x7f, 1]), PROTOBUF);
  const status = Buffer.from(await cutShort.arrayBuffer());
  expect([cutShort.status, cutShort.headers.get('content-type'), ...status.subarray(0, 3)]).toEqual([
    400,
    PROTOBUF['content-type'],
    8,
    3,
    18,
  ]);

  const partly = await send(
    otlpPayload([
      { trace: 2, id: 1 },
      { trace: 3, id: 1, more: { spanId: 'no' } },
    ]),
  );
  expect(await partly.json()).toMatchObject({ partialSuccess: { rejectedSpans: '1' } });
  expect((await list()).map(({ id }) => id)).toEqual([traceIdOf(2), traceIdOf(1)]);
});

test('any bytes are either decoded or refused as malformed', () => {
  const bytes = fc.array(fc.constantFrom(0x0a, 0x12, 0x1a, 0x39, 0x4a, 0, 1, 2, 4, 8, 0xff), { maxLength: 30 });
  const refused = fc.sample(bytes, { seed: 8, numRuns: 3000 }).flatMap((sample) => {
    try {
      decodeRequest(Buffer.from(sample));
      return [];
    } catch (error) {
      return error.name;
    }
  });
  expect(new Set(refused)).toEqual(new Set(['SyntaxError']));
});

/** A protobuf field that holds bytes, text or a message. `tag` is its number times 8, plus 2. */
function field(tag, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = content.length < 128 ? [content.length] : [(content.length % 128) + 128, content.length >> 7];
  return Buffer.from([tag, ...size, ...content]);
}
const requestOf = (...span) => field(0x0a, field(0x12, field(0x12, ...span)));
const attribute = (key, value) => field(0x4a, field(0x0a, key), field(0x12, value));

test('protobuf keeps 64-bit integers exact, zeros, and text that is not UTF-8', async () => {
  const { send, trace } = await tracedProject();
  const request = requestOf(
    field(0x0a, Buffer.from(traceIdOf(1), 'hex')),
    field(0x12, Buffer.alloc(8, 1)),
    [0x39, ...Buffer.alloc(8, 0x11)],
    attribute('most', [0x18, ...Buffer.alloc(8, 0xff), 0x7f]),
    attribute('least', [0x18, ...Buffer.alloc(9, 0x80), 1]),
    attribute('zero', [0x18, 0]),
    attribute('latin', field(0x0a, [0x61, 0xe9])),
  );
  expect(decodeRequest(request).resourceSpans[0].scopeSpans[0].spans[0].startTimeUnixNano).toBe('1229782938247303441');
  expect((await send(request, PROTOBUF)).status).toBe(200);
  expect((await trace()).spans[0].attributes).toEqual({
    most: '9223372036854775807',
    least: '-9223372036854775808',
    zero: '0',
    latin: 'a\ufffd',
  });
});

test('protobuf values that nest without end are refused', () => {
  let value = Buffer.alloc(0);
  for (let depth = 0; depth < 200; depth++) value = field(0x2a, field(0x0a, value));
  expect(() => decodeRequest(requestOf(attribute('deep', value)))).toThrow(/malformed.*depth/);
});

test('a protobuf sender is told in protobuf how many spans were rejected', async () => {
  const { send } = await tracedProject();
  const answer = Buffer.from(await (await send(requestOf(field(0x2a, 'no ids')), PROTOBUF)).arrayBuffer());
  const reason = 'A span needs a trace id of 16 bytes, a span id of 8 bytes and a start time.';
  expect(answer).toEqual(field(0x0a, [0x08, 1], field(0x12, reason)));
});

test('the intake key outlasts a restart, and opens nothing else', async () => {
  const first = await tracedProject();
  expect((await first.post('/api/trpc/traces.list', {})).status).toBe(401);
  expect((await first.send({}, { origin: 'null' })).status).toBe(403);
  expect((await first.send(otlpPayload([{ id: 1 }]), { authorization: 'Bearer token' })).status).toBe(200);
  await first.close();
  expect(JSON.parse(readFileSync(join(first.directory, '.rowsmith/intake.json'), 'utf8'))).toEqual({
    version: 1,
    key: first.key,
  });

  const second = await tracedProject({ directory: first.directory });
  expect([second.key, (await second.list()).length]).toEqual([first.key, 1]);
});
