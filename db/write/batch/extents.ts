// Pieces of a file that is only ever added to: a change's journal, or its temporary file.
import { readSync, writeFileSync } from 'node:fs';
import { makeRoomFor, slices } from '../../base/values/garbage';
import type { Cell } from '../../base/values/types';
import type { Attachment } from './row-codec';

const SCRATCH_BYTES = 2 ** 22;
/** So many characters fit the scratch buffer, whatever they are. */
const PIECE = 2 ** 20;

/** Where something lies in a file, in bytes. */
export interface Extent {
  offset: number;
  length: number;
}

let scratch: Buffer | undefined;
/** One buffer serves for all but the largest texts, since fresh memory costs more than the copying does. */
const scratchBuffer = () => (scratch ??= Buffer.allocUnsafe(SCRATCH_BYTES));

/** Gives the number of bytes written. */
export function append(descriptor: number, value: string | Uint8Array): number {
  if (typeof value !== 'string') {
    writeFileSync(descriptor, value);
    return value.length;
  }
  let length = 0;
  for (const piece of slices(value, PIECE)) {
    const written = scratchBuffer().write(piece);
    writeFileSync(descriptor, scratchBuffer().subarray(0, written));
    length += written;
  }
  return length;
}

function readInto(bytes: Buffer, descriptor: number, { offset, length }: Extent): Buffer {
  for (let done = 0; done < length;) {
    const count = readSync(descriptor, bytes, done, length - done, offset + done);
    if (count === 0) throw new Error('the file is shorter than it should be');
    done += count;
  }
  return bytes;
}

export function readText(descriptor: number, extent: Extent): string {
  makeRoomFor(extent.length);
  const bytes = extent.length > SCRATCH_BYTES ? Buffer.allocUnsafe(extent.length) : scratchBuffer();
  return readInto(bytes, descriptor, extent).toString('utf8', 0, extent.length);
}

export function readAttachment(descriptor: number, attachment: Attachment): Cell {
  if (attachment.text) return readText(descriptor, attachment);
  makeRoomFor(attachment.length);
  return readInto(Buffer.allocUnsafe(attachment.length), descriptor, attachment);
}
