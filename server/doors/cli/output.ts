import type { RowsmithError } from '../../../db/base/errors/errors';

let endsMidLine = false;

/** Writes to standard output, and waits while the reader is behind. */
export function write(text: string): Promise<void> {
  if (text !== '') endsMidLine = !text.endsWith('\n');
  return new Promise((resolve) => {
    // A failed write is reported by the stream's error event.
    if (process.stdout.write(text, () => resolve())) resolve();
  });
}

export function warn(message: string): void {
  process.stderr.write(`Warning: ${message}\n`);
}

export async function report({ code, message, path }: RowsmithError, json: boolean): Promise<void> {
  if (json) await write(`${endsMidLine ? '\n' : ''}${JSON.stringify({ error: { code, message, path } })}\n`);
  else process.stderr.write(`Error: ${message}\n`);
}
