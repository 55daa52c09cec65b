import { realpathSync } from 'node:fs';
import { messageOf } from '../../../db/base/errors/errors';
import { isVendor, plainPath } from '../../base/stacks/frames';
import { parseFrames } from '../../base/stacks/parse';

/** An error's message on one line, with the first place in the project's own code that its stack passes. */
export function describeError(error: unknown, directory: string): string {
  const root = plainPath(realpathSync(directory));
  const message = messageOf(error)
    .replace(/\nRequire stack:.*/s, '')
    .replace(/\s*\n\s*/g, ' ')
    .replaceAll(`${root}/`, '');
  const frame = parseFrames(error instanceof Error ? (error.stack ?? '') : '').find(
    (each) => plainPath(each.file ?? '').startsWith(`${root}/`) && !isVendor(each, root),
  );
  const file = plainPath(frame?.file ?? '').slice(root.length + 1);
  return frame && !message.includes(`${file}:`) ? `${message} (${file}:${frame.line ?? 1})` : message;
}
