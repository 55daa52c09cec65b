import { randomUUID } from 'node:crypto';
import { accessSync, chmodSync, chownSync, constants, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFailure } from '../../../db/base/errors/disk';
import { RowsmithError } from '../../../db/base/errors/errors';

/**
 * A reader sees the old file or the new one, never a part. Its mode and owner stay, and a new file gets `newMode`
 * less the umask. `confirm` runs just before the switch, and stops it by throwing. `path` must not be a link.
 */
export function replaceFile(
  path: string,
  bytes: Buffer,
  { newMode, confirm }: { newMode: number; confirm?: () => void },
): void {
  const draft = join(dirname(path), `.rowsmith-${randomUUID()}.tmp`);
  try {
    const present = statSync(path, { throwIfNoEntry: false });
    if (present) accessSync(path, constants.W_OK);
    writeFileSync(draft, bytes, { flag: 'wx', mode: present ? 0o600 : newMode, flush: true });
    if (present) {
      const { uid, gid } = statSync(draft);
      if (uid !== present.uid || gid !== present.gid) chownSync(draft, present.uid, present.gid);
      chmodSync(draft, present.mode);
    }
    confirm?.();
    renameSync(draft, path);
  } catch (cause) {
    if (cause instanceof RowsmithError) throw cause;
    throw new RowsmithError(
      'INVALID_FILE',
      `${path} cannot be written, and is as it was: ${writeFailure(cause, dirname(path))}`,
      {
        cause,
      },
    );
  } finally {
    rmSync(draft, { force: true });
  }
}
