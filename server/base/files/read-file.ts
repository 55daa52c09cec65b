import { readFileSync, statSync } from 'node:fs';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import { decode } from './encoding';

export const MAX_MEGABYTES = 4;

/** One of the project's settings files. Undefined if it is missing, or is no file (`.env` can be a Python folder). */
export function readBytes(path: string): Buffer | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    if (stats.size <= MAX_MEGABYTES * 2 ** 20) return readFileSync(path);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw new RowsmithError('INVALID_FILE', `${path} cannot be read: ${messageOf(cause)}.`, { cause });
  }
  throw new RowsmithError(
    'LIMIT_EXCEEDED',
    `${path} is larger than ${MAX_MEGABYTES} MB, the limit for a settings file.`,
  );
}

/** As `readBytes`, decoded whatever the editor saved it as. */
export function readText(path: string): string | undefined {
  const bytes = readBytes(path);
  return bytes && decode(bytes).text;
}
