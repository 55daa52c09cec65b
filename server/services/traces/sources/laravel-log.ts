import { open, type FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import { parseStack } from '../../../base/stacks/parse';
import type { Span } from '../../../base/stacks/types';
import { instantOf, NEWEST, traceIdOf, type Imported } from './imported';

const HEADING = /^(?:\xEF\xBB\xBF)?\[(\d{4}-\d\d-\d\d[ T][\d:.+Z-]{8,24})\] ([\w.-]{1,80})\.([A-Z]+): /gm;
const ERROR_LEVEL = /^(?:ERROR|CRITICAL|ALERT|EMERGENCY)$/;
const CHUNK_BYTES = 256 * 1024;
/** A longer entry keeps its start. */
const ENTRY_BYTES = 512 * 1024;
/** How far back from the end errors are looked for. */
const REACH_BYTES = 64 * 2 ** 20;
const OPENING_BYTES = 64;

export interface LogMark {
  /** Where the next reading starts: the end of the file, or the start of an entry that was still being written. */
  offset: number;
  size: number;
  /** The first bytes, which tell a new file from the one that had its name. */
  opening: string;
}

interface Entry {
  offset: number;
  heading: RegExpExecArray;
  /** A character for each byte, so that places in it are places in the file. */
  bytes: string;
}

async function readBytes(file: FileHandle, from: number, to: number): Promise<string> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(to - from), 0, to - from, from);
  return buffer.toString('latin1', 0, bytesRead);
}

/** The entries between two places, the last first. Only a chunk and one entry are held at a time. */
async function* entriesBackwards(file: FileHandle, floor: number, size: number): AsyncGenerator<Entry> {
  let following = '';
  for (let end = size; end > floor; end -= CHUNK_BYTES) {
    const start = Math.max(floor, end - CHUNK_BYTES);
    let text = (await readBytes(file, start, end)) + following;
    for (const heading of [...text.matchAll(HEADING)].reverse()) {
      // Whether a line starts at the chunk's first byte shows only with the chunk before it.
      if (heading.index === 0 && start > floor) break;
      yield { offset: start + heading.index, heading, bytes: text.slice(heading.index, heading.index + ENTRY_BYTES) };
      text = text.slice(0, heading.index);
    }
    following = text.slice(0, ENTRY_BYTES);
  }
}

function isFinished({ bytes }: Entry): boolean {
  return (
    bytes.endsWith('\n') &&
    (!bytes.includes('"[object] (') || /[}\]] ?\r?\n$/.test(bytes.replace(/(?:\{main\}|\[stacktrace\])\r?\n$/, '')))
  );
}

function spanOf({ offset, heading, bytes }: Entry, name: string, timeZone: string): Span {
  const [prefix, time = '', environment = '', level = ''] = heading;
  const text = Buffer.from(bytes.slice(prefix.length), 'latin1').toString('utf8').trimEnd();
  const contextAt = text.search(/ \{"[^"\n]{1,100}":/);
  const message = (
    contextAt < 0 ? text.replace(/\r?\n(?:Stack trace:|#0 )[\s\S]*/, '') : text.slice(0, contextAt)
  ).trim();
  const context = contextAt < 0 ? '' : text.slice(contextAt + 1).replace(/,?"[^"]{1,100}":"\[object\] \([\s\S]*/, '}');
  const errors = parseStack(text);
  return {
    traceId: traceIdOf('log', name, offset, prefix),
    id: '0',
    parentId: null,
    source: 'log',
    service: name,
    name: message.split('\n', 1)[0] || (errors[0]?.type ?? level),
    startedAt: instantOf(time, timeZone) || Date.now(),
    milliseconds: 0,
    errors: errors.length > 0 ? errors : [{ type: level, message, frames: [] }],
    attributes: { level, environment, ...(context.length > 2 && { context }) },
  };
}

/** The newest errors that a Laravel log has gained since `mark`. It is read from the end, so its size does not matter. */
export async function readLog(
  path: string,
  mark: LogMark | undefined,
  timeZone: string,
): Promise<Imported | undefined> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const opening = await readBytes(file, 0, Math.min(size, OPENING_BYTES));
    const known = mark && size >= mark.size && opening.startsWith(mark.opening) ? mark : undefined;
    if (known?.size === size) return undefined;

    const spans: Span[] = [];
    let offset: number | undefined;
    const floor = Math.max(known?.offset ?? 0, size - REACH_BYTES);
    for await (const entry of entriesBackwards(file, floor, size)) {
      offset ??= isFinished(entry) ? size : entry.offset;
      if (!ERROR_LEVEL.test(entry.heading[3] ?? '') && !entry.bytes.includes('"[object] (')) continue;
      if (spans.push(spanOf(entry, basename(path), timeZone)) >= NEWEST) break;
    }
    // With no entry yet, the last bytes may be half a heading.
    offset ??= Math.max(floor, size - 200);
    return { spans: spans.reverse(), mark: { offset, size, opening } satisfies LogMark };
  } finally {
    await file.close();
  }
}
