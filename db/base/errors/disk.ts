import { statfsSync } from 'node:fs';
import { messageOf } from './errors';

/** Less than this is not enough for SQLite to open a store, which maps a file of 32 kB. */
const NEXT_TO_NOTHING = 2 ** 17;

/** Whether a failure to write under `path` comes from a full disk. SQLite often says no more than "disk I/O error". */
export function isDiskFull(error: unknown, path: string): boolean {
  const message = messageOf(error);
  if (/ENOSPC|EDQUOT|EFBIG|disk is full/.test(message)) return true;
  if (!/disk I\/O error|unable to open database file/.test(message)) return false;
  try {
    const { bavail, bsize, files, ffree } = statfsSync(path);
    return bavail * bsize < NEXT_TO_NOTHING || (files > 0 && ffree === 0);
  } catch {
    return false;
  }
}

/** The message of a failure to write under `path`, with advice where the disk is full. */
export function writeFailure(error: unknown, path: string): string {
  return `${messageOf(error)}.${isDiskFull(error, path) ? ' The disk is full. Free some space.' : ''}`;
}
