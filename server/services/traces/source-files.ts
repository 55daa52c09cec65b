import { readFileSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { RowsmithError } from '../../../db/base/errors/errors';
import { isVendor, plainPath } from '../../base/stacks/frames';
import type { StackFrame } from '../../base/stacks/types';

const CODE = /\.(?:php|[cm]?[jt]sx?|vue|svelte|py|rb|go|java|kt|cs|rs)$/i;
/** Env files under a code file's name, and the cache in which Laravel keeps every setting with its value. */
const SETTINGS =
  /(?:^|\/)\.env[^/]*(?:\/|$)|\.env\.\w+$|(?:^|\/)env\.php$|(?:^|\/)(?:bootstrap\/cache|\.rowsmith|\.git)\//i;
/** Where images keep an application. Only here is a file's name alone enough to go by. */
const CONTAINER_ROOT =
  /^\/(?:app|code|srv(?:\/app)?|workspace|opt\/app|home\/\w+\/app|usr\/src\/app|var\/(?:task|www(?:\/html)?))$/;
const LARGEST_BYTES = 2 * 2 ** 20;
const LINES_AROUND = 5;
const LONGEST_LINE = 400;

export interface PlacedFrame extends StackFrame {
  vendor: boolean;
  /** The file's path in the project, if it is there and may be shown. */
  path: string | null;
}

/** The real file behind a path in the project, unless it is no code file or a link leads out of the project. */
function servable(directory: string, path: string): string | undefined {
  const allowed = (name: string) => CODE.test(name) && !SETTINGS.test(name);
  if (!allowed(plainPath(path))) return undefined;
  try {
    const root = realpathSync(directory) + sep;
    const real = realpathSync(join(root, path));
    return real.startsWith(root) && allowed(plainPath(real.slice(root.length))) && statSync(real).isFile()
      ? real
      : undefined;
  } catch {
    return undefined;
  }
}

/** Finds a frame's file in the project. A path from a container or a server is matched by its longest ending. */
export function projectPath(directory: string, file: string): string | null {
  const parts = plainPath(file).split('/').slice(-40);
  const packages = parts.findLastIndex((part) => part === 'vendor' || part === 'node_modules');
  for (let from = 0; from < parts.length; from++) {
    const [root, path] = [parts.slice(0, from).join('/'), parts.slice(from).join('/')];
    const exact = root === plainPath(directory);
    // A package's `src/index.js` is not the project's.
    if (!exact && packages >= 0 && from > packages) continue;
    if (!exact && from > 0 && from === parts.length - 1 && !CONTAINER_ROOT.test(root) && !isSameFolder(root, directory))
      continue;
    if (parts[from] !== '' && servable(directory, path)) return path;
  }
  return null;
}

function isSameFolder(a: string, b: string): boolean {
  try {
    return a !== '' && realpathSync(a) === realpathSync(b);
  } catch {
    return false;
  }
}

/** Gives a function that finds frames in the project. It looks for each file once. */
export function framePlacer(directory: string): (frame: StackFrame) => PlacedFrame {
  const paths = new Map<string | null, string | null>();
  return (frame) => {
    const { file } = frame;
    if (file !== null && !paths.has(file)) paths.set(file, projectPath(directory, file));
    return { ...frame, vendor: isVendor(frame, directory), path: paths.get(file) ?? null };
  };
}

/** The lines around one line of a code file in the project. */
export function readSource(directory: string, path: string, line: number): { firstLine: number; lines: string[] } {
  const real = servable(directory, path);
  if (!real) throw new RowsmithError('FORBIDDEN', `${path} is not a code file inside the project, so it is not shown.`);
  if (statSync(real).size > LARGEST_BYTES)
    throw new RowsmithError('LIMIT_EXCEEDED', `${path} is over 2 MB, too large to show.`);
  const all = readFileSync(real, 'utf8')
    .replace(/^\uFEFF/, '')
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
  if (line > all.length) {
    throw new RowsmithError('NOT_FOUND', `${path} has no line ${line}. It may have changed since the trace was made.`);
  }
  const firstLine = Math.max(1, line - LINES_AROUND);
  return { firstLine, lines: all.slice(firstLine - 1, line + LINES_AROUND).map((text) => text.slice(0, LONGEST_LINE)) };
}
