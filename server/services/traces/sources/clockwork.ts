import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { unzipSync } from 'node:zlib';
import { isObject } from '../../../../db/base/errors/json';
import type { Cell } from '../../../../db/base/values/types';
import { fromPhpCalls } from '../../../base/stacks/frames';
import { CAUSES_PER_ERROR, PAYLOAD_BYTES } from '../../../base/stacks/limits';
import type { Failure, StackFrame, Span } from '../../../base/stacks/types';
import { engineOf, inlineValues } from '../sql/inline-values';
import { NEWEST, numberAt, placeAt, recordsAt, requestAttributes, textAt, traceIdOf, type Imported } from './imported';

type Entry = Record<string, unknown>;

/** A file that cannot be read is tried again for this long, since Clockwork may still be writing it. */
const WRITING_MS = 5000;

const callsOf = (entry: Entry): StackFrame[] =>
  recordsAt(entry.trace).map((frame) => ({ ...placeAt(frame), call: textAt(frame.call) }));

function failuresOf(exception: unknown): Failure[] {
  const failures: Failure[] = [];
  for (let next = exception; isObject(next) && failures.length < CAUSES_PER_ERROR; next = next.previous) {
    failures.push({
      type: textAt(next.type),
      message: textAt(next.message),
      frames: fromPhpCalls(callsOf(next), placeAt(next)),
    });
  }
  return failures;
}

/** The Laravel data source puts the values in place. Others give them apart. */
function bindingsOf({ bindings }: Entry): Map<string, Cell> {
  const cells = Object.entries(typeof bindings === 'object' ? (bindings ?? {}) : {}).flatMap(
    ([key, value]: [string, unknown]) => {
      if (typeof value === 'object' && value !== null) return [];
      return [[key, Number.isInteger(value) ? BigInt(value as number) : (value as Cell)] as const];
    },
  );
  return new Map(cells.filter(([key]) => key !== '__type__'));
}

function nameOf(request: Entry): string {
  if (request.type === 'command') return `artisan ${textAt(request.commandName)}`;
  const path = textAt(request.uri).replace(/\?.*/s, '');
  return textAt(request.jobName) || textAt(request.testName) || `${textAt(request.method)} ${path}`.trim();
}

function spansOf(request: Entry, file: string): Span[] {
  const startedAt = numberAt(request.time) * 1000;
  if (!startedAt) return [];
  const child = { traceId: traceIdOf('clockwork', file), source: 'clockwork', parentId: '0' } as const;
  const errors = recordsAt(request.log).flatMap(({ exception }) => failuresOf(exception));
  const statuses = [request.jobStatus, request.testStatus];
  const facts = {
    'url.full': request.url,
    'http.response.status_code': request.responseStatus,
    controller: request.controller,
  };
  const root: Span = {
    ...child,
    id: '0',
    parentId: null,
    name: nameOf(request),
    startedAt,
    milliseconds: numberAt(request.responseDuration),
    failed:
      errors.length > 0 ||
      numberAt(request.responseStatus) >= 500 ||
      numberAt(request.commandExitCode) !== 0 ||
      statuses.includes('failed'),
    errors,
    attributes: requestAttributes(facts, request.headers),
  };

  // Before version 4.1 a query has no time of its own, so each follows the one before.
  let clock = startedAt;
  const queries = recordsAt(request.databaseQueries).map((query, index): Span => {
    const [text, milliseconds] = [textAt(query.query), numberAt(query.duration)];
    const start = numberAt(query.time) * 1000 || clock;
    clock = start + milliseconds;
    const engine = engineOf(textAt(query.connection), text);
    const calls = callsOf(query);
    return {
      ...child,
      id: `query-${index}`,
      name: '',
      startedAt: start,
      milliseconds,
      statement: { sql: inlineValues(text, engine, bindingsOf(query)), engine },
      frames: calls.length > 0 ? fromPhpCalls(calls) : fromPhpCalls([], placeAt(query)),
      attributes: requestAttributes({ connection: query.connection, model: query.model }, null),
    };
  });
  const events = [...recordsAt(request.timelineData), ...recordsAt(request.viewsData)]
    .filter(({ start }) => numberAt(start) * 1000 >= startedAt)
    .map((event, index): Span => {
      const name = [textAt(event.description), isObject(event.data) && textAt(event.data.name)]
        .filter(Boolean)
        .join(': ');
      return {
        ...child,
        id: `event-${index}`,
        name,
        startedAt: numberAt(event.start) * 1000,
        milliseconds: numberAt(event.duration),
      };
    });
  return [root, ...events, ...queries];
}

/** The requests that Clockwork has stored and that are not in `seen`. Their names start with their time. */
export async function readClockwork(folder: string, seen: string[] = []): Promise<Imported | undefined> {
  const newest = (await readdir(folder))
    .filter((name) => /\.json(?:\.gz)?$/.test(name))
    .sort()
    .slice(-NEWEST);
  const read = new Set(seen);
  const requests: Span[][] = [];
  for (const name of newest.filter((name) => !read.has(name))) {
    const file = await stat(join(folder, name)).catch(() => undefined);
    try {
      if (!file?.isFile() || file.size > PAYLOAD_BYTES) continue;
      const bytes = await readFile(join(folder, name));
      const json = name.endsWith('.gz') ? unzipSync(bytes, { maxOutputLength: PAYLOAD_BYTES }) : bytes;
      const request: unknown = JSON.parse(json.toString());
      requests.push(isObject(request) ? spansOf(request, name) : []);
      read.add(name);
    } catch {
      if (file && Date.now() - file.mtimeMs > WRITING_MS) read.add(name);
    }
  }
  return read.size === seen.length
    ? undefined
    : { spans: requests.flat(), mark: newest.filter((name) => read.has(name)) };
}
