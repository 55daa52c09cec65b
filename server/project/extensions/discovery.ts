import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Picomatch from 'picomatch';
import type { Config } from '../../../db/model/catalog/config';

export type ExtensionKind = 'actions' | 'plugins';

export interface FoundFile {
  /** Its path in the folder of its kind, without the extension. */
  name: string;
  /** Its path in the project. */
  source: string;
  /** By the patterns in rowsmith.json. */
  excluded: boolean;
}

const CODE = /\.[cm]?[jt]s$/;
const NOT_AN_EXTENSION = /^[._]|^node_modules$|\.(?:d|test|spec)\.[cm]?[jt]s$/;
const MAX_DEPTH = 5;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function filesIn(folder: string, depth: number): string[] {
  let names: string[];
  try {
    names = readdirSync(folder).sort();
  } catch {
    return [];
  }
  return names.flatMap((name) => {
    if (NOT_AN_EXTENSION.test(name)) return [];
    if (CODE.test(name)) return [name];
    const inner = depth > 0 && isFolder(join(folder, name)) ? filesIn(join(folder, name), depth - 1) : [];
    return inner.map((path) => `${name}/${path}`);
  });
}

/** A pattern may start at the project, at `rowsmith/` or at the kind's folder, and may name a folder or a file. */
function matcher(patterns: string[]): (kind: ExtensionKind, path: string) => boolean {
  const picomatch = createRequire(import.meta.url)('picomatch') as typeof Picomatch;
  const bare = patterns.map((pattern) => pattern.replace(/\/+$/, '') || '/');
  const matches = picomatch([...bare, ...bare.map((pattern) => `${pattern}/**`)], { nonegate: true });
  return (kind, path) =>
    [path, path.replace(CODE, '')].some((end) =>
      ['', `${kind}/`, `rowsmith/${kind}/`].some((start) => matches(start + end)),
    );
}

const filters = new WeakMap<object, (kind: ExtensionKind, path: string) => boolean>();

function filterOf(settings: NonNullable<Config['extensions']>) {
  const known = filters.get(settings);
  if (known) return known;
  const [included, excluded] = [settings.include, settings.exclude].map((list) => list && matcher(list));
  const filter = (kind: ExtensionKind, path: string) => (included?.(kind, path) ?? true) && !excluded?.(kind, path);
  filters.set(settings, filter);
  return filter;
}

/** Actions lie at any depth. A plugin is a file, or a folder with an index file. */
export function findFiles(directory: string, kind: ExtensionKind, settings: Config['extensions']): FoundFile[] {
  const paths = filesIn(join(directory, 'rowsmith', kind), kind === 'actions' ? MAX_DEPTH : 1);
  return paths
    .filter((path) => kind === 'actions' || !path.includes('/') || path.replace(CODE, '').endsWith('/index'))
    .map((path) => ({
      name: kind === 'actions' ? path.replace(CODE, '') : path.replace(CODE, '').replace(/\/index$/, ''),
      source: `rowsmith/${kind}/${path}`,
      excluded: settings !== undefined && !filterOf(settings)(kind, path),
    }));
}
