import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDiskFull } from '../../base/errors/disk';
import { messageOf, RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { decodeBatch, encodeBatch, type Batch } from './batch';
import { append, readAttachment, readText, type Extent } from './extents';
import { decodeRows, encodeRows, type Attach, type Fetch } from './row-codec';

const IN_MEMORY = 4 * 2 ** 20;

/**
 * Holds rows until they are wanted again: the first few megabytes in memory, the rest in a temporary file. Each `put`
 * gives the function that reads them back. That is made in a method of its own, whose scope does not hold the rows.
 */
export class Spool {
  private held = 0;
  private file: { descriptor: number; size: number } | undefined;
  private readonly attach: Attach = (value) => ({ ...this.write(value), text: typeof value === 'string' });
  private readonly fetch: Fetch = (attachment) => readAttachment(this.descriptor, attachment);

  put(text: string): () => string {
    if (this.held + text.length > IN_MEMORY) return this.reader(this.write(text));
    this.held += text.length;
    return () => text;
  }

  putRows(rows: Cell[][]): () => Cell[][] {
    return this.decoder(this.put(JSON.stringify(encodeRows(rows, this.attach))), decodeRowsText);
  }

  putBatch(batch: Batch): () => Batch {
    return this.decoder(this.put(encodeBatch(batch, this.attach)), decodeBatch);
  }

  close(): void {
    if (this.file) closeSync(this.file.descriptor);
    this.file = undefined;
  }

  private get descriptor(): number {
    if (!this.file) throw new Error('The spool has been closed.');
    return this.file.descriptor;
  }

  private write(value: string | Uint8Array): Extent {
    try {
      const file = (this.file ??= { descriptor: openUnnamed(), size: 0 });
      const extent = { offset: file.size, length: append(file.descriptor, value) };
      file.size += extent.length;
      return extent;
    } catch (cause) {
      const advice = isDiskFull(cause, tmpdir())
        ? 'The disk is full. Free some space there.'
        : 'Check that you may write there.';
      const message = `The rows of this change could not be held in ${tmpdir()}: ${messageOf(cause)}. ${advice}`;
      throw new RowsmithError('INVALID_FILE', message, { cause });
    }
  }

  private reader(extent: Extent): () => string {
    return () => readText(this.descriptor, extent);
  }

  private decoder<T>(text: () => string, decode: (text: string, fetch: Fetch) => T): () => T {
    return () => decode(text(), this.fetch);
  }
}

const decodeRowsText = (text: string, fetch: Fetch) => decodeRows(JSON.parse(text), fetch);

/** A file that has no name once it is open, so that not even a crash leaves the user's rows behind. */
function openUnnamed(): number {
  const path = join(tmpdir(), `rowsmith-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return descriptor;
}
