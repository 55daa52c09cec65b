import type { IncomingMessage } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { messageOf } from '../../../../db/base/errors/errors';
import { PAYLOAD_BYTES, WAITING_SPANS } from '../../../base/stacks/limits';
import type { Span } from '../../../base/stacks/types';
import type { Exchange } from '../../exchange/exchange';
import { tracesOf } from '../storage/traces';
import { decodeRequest, encodeAnswer } from './protobuf';
import { spansOf } from './spans';

const JSON_TYPE = 'application/json';
const PROTOBUF_TYPE = 'application/x-protobuf';
/** The codes of `google.rpc.Status`, by HTTP status. */
const RPC_CODES = { 400: 3, 401: 16, 404: 5, 405: 12, 413: 8, 415: 3, 503: 14 };
const SPANS_PER_TURN = 64;

class Refusal extends Error {
  constructor(
    readonly status: keyof typeof RPC_CODES,
    message: string,
  ) {
    super(message);
  }
}

const tooLarge = () =>
  new Refusal(413, `The payload is over the limit of ${PAYLOAD_BYTES / 2 ** 20} MB. Send smaller batches.`);
const typeOf = ({ headers }: IncomingMessage) => headers['content-type']?.split(';')[0]?.trim().toLowerCase();

async function readBody(request: IncomingMessage): Promise<Buffer> {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') throw new Refusal(415, 'Compress with gzip, or not at all.');
  if (Number(request.headers['content-length']) > PAYLOAD_BYTES) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  // Not destroyed on leaving the loop, so that the sender still gets its answer.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > PAYLOAD_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  if (encoding === 'identity') return Buffer.concat(chunks);
  return promisify(gunzip)(Buffer.concat(chunks), { maxOutputLength: PAYLOAD_BYTES }).catch((error: unknown) => {
    throw error instanceof RangeError ? tooLarge() : new Refusal(400, `The payload is not gzip: ${messageOf(error)}.`);
  });
}

async function readSpans(request: IncomingMessage): Promise<(Span | null)[]> {
  const type = typeOf(request);
  if (type !== JSON_TYPE && type !== PROTOBUF_TYPE) throw new Refusal(415, `Send ${JSON_TYPE} or ${PROTOBUF_TYPE}.`);
  const body = await readBody(request);
  try {
    const spans: (Span | null)[] = [];
    // TextDecoder drops a byte order mark.
    for (const span of spansOf(type === JSON_TYPE ? JSON.parse(new TextDecoder().decode(body)) : decodeRequest(body))) {
      if (spans.push(span) % SPANS_PER_TURN === 0) await nextTurn();
    }
    return spans;
  } catch (error) {
    throw new Refusal(400, `The payload is not an OTLP trace export: ${messageOf(error)}.`);
  }
}

/** OTLP answers in the encoding that it was asked in. */
function answer({ request, response }: Exchange, status: number, json: object): void {
  const binary = typeOf(request) === PROTOBUF_TYPE;
  request.resume();
  response
    .writeHead(status, { 'Content-Type': binary ? PROTOBUF_TYPE : JSON_TYPE })
    .end(binary ? encodeAnswer(status === 200 ? 'Response' : 'Status', json) : JSON.stringify(json));
}

function refuse(exchange: Exchange, { status, message }: Refusal): void {
  if (status === 401) exchange.response.setHeader('WWW-Authenticate', 'Bearer realm="Rowsmith"');
  if (status === 405) exchange.response.setHeader('Allow', 'POST');
  if (status === 503) exchange.response.setHeader('Retry-After', '1');
  answer(exchange, status, { code: RPC_CODES[status], message });
}

export function refuseSender(exchange: Exchange): void {
  refuse(
    exchange,
    new Refusal(401, 'Send "Authorization: Bearer KEY". The Traces page shows the key, under "Set up".'),
  );
}

/** `POST /v1/traces`. It answers once the spans are stored, which slows a sender that is too fast. */
export async function serveIntake(exchange: Exchange, rest: string): Promise<void> {
  const traces = tracesOf(exchange.project);
  try {
    if (rest !== '' && rest !== '/') throw new Refusal(404, 'Traces go to /v1/traces.');
    if (exchange.request.method !== 'POST') throw new Refusal(405, 'Traces are sent with POST.');
    if (traces.waiting > WAITING_SPANS) throw new Refusal(503, 'Too many spans are waiting to be stored.');
    const read = await readSpans(exchange.request);
    const spans = read.filter((span) => span !== null);
    await traces.add(spans);
    const rejected = read.length - spans.length;
    const errorMessage = 'A span needs a trace id of 16 bytes, a span id of 8 bytes and a start time.';
    answer(exchange, 200, rejected === 0 ? {} : { partialSuccess: { rejectedSpans: String(rejected), errorMessage } });
  } catch (error) {
    refuse(
      exchange,
      error instanceof Refusal ? error : new Refusal(503, `The spans were not stored: ${messageOf(error)}`),
    );
  }
}
