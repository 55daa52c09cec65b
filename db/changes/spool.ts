import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, RowsmithError } from '../errors';
import { decodeBatch, encodeBatch, type Batch } from './batch';

const IN_MEMORY = 4 * 2 ** 20;

/** Where a piece of text lies in a file, in bytes. */
export interface Extent {
  offset: number;
  length: number;
}

let scratch: Buffer | undefined;

/** One buffer serves for all but the largest texts, since fresh memory costs more than the copying does. */
const bufferFor = (length: number) =>
  length > IN_MEMORY ? Buffer.allocUnsafe(length) : (scratch ??= Buffer.allocUnsafe(IN_MEMORY));

/** Gives the number of bytes written. */
export function appendText(descriptor: number, text: string, end = ''): number {
  const most = 3 * (text.length + end.length);
  const bytes = bufferFor(most > IN_MEMORY ? Buffer.byteLength(text) + Buffer.byteLength(end) : most);
  let length = bytes.write(text);
  length += bytes.write(end, length);
  writeFileSync(descriptor, bytes.subarray(0, length));
  return length;
}

export function readExtent(descriptor: number, { offset, length }: Extent): string {
  const bytes = bufferFor(length);
  for (let done = 0; done < length;) {
    const count = readSync(descriptor, bytes, done, length - done, offset + done);
    if (count === 0) throw new Error('the file is shorter than it should be');
    done += count;
  }
  return bytes.toString('utf8', 0, length);
}

/** Holds texts until they are wanted again: the first few megabytes in memory, the rest in a temporary file. */
export class Spool {
  private held = 0;
  private file: { descriptor: number; size: number } | undefined;

  /** Gives the function that reads the text back. */
  put(text: string): () => string {
    if (this.held + text.length <= IN_MEMORY) {
      this.held += text.length;
      return () => text;
    }
    try {
      const file = (this.file ??= { descriptor: openUnnamed(), size: 0 });
      const extent = { offset: file.size, length: appendText(file.descriptor, text) };
      file.size += extent.length;
      return reader(file.descriptor, extent);
    } catch (cause) {
      const message = `The rows of this change could not be held in ${tmpdir()}: ${messageOf(cause)}. Free some space there.`;
      throw new RowsmithError('INVALID_FILE', message, { cause });
    }
  }

  close(): void {
    if (this.file) closeSync(this.file.descriptor);
    this.file = undefined;
  }
}

/** Gives the function that reads the batch back. */
export const putAside = (spool: Spool, batch: Batch) => decoder(spool.put(encodeBatch(batch)));

const decoder = (text: () => string) => () => decodeBatch(text());

/** Apart from `put`, whose scope holds the text and would keep it in memory. */
function reader(descriptor: number, extent: Extent): () => string {
  return () => readExtent(descriptor, extent);
}

/** A file that has no name once it is open, so that not even a crash leaves the user's rows behind. */
function openUnnamed(): number {
  const path = join(tmpdir(), `rowsmith-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return descriptor;
}
