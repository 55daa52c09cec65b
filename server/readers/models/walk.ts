import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const MAX_DEPTH = 12;
const NOT_SOURCE = /^(?:\.|(?:node_modules|vendor)$)/;

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    // It is missing, or not ours to read.
    return [];
  }
}

function isLinkToFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files under `root` whose names match, and the folders that were looked in. Links to folders are not followed. */
export function walk(root: string, wanted: RegExp, enter: (folder: string) => boolean) {
  const found = { files: [] as string[], folders: [] as string[] };
  (function visit(folder: string, depth: number): void {
    found.folders.push(folder);
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (NOT_SOURCE.test(entry.name)) continue;
      if (entry.isDirectory()) {
        if (depth < MAX_DEPTH && enter(path)) visit(path, depth + 1);
      } else if (wanted.test(entry.name) && (entry.isFile() || isLinkToFile(path))) found.files.push(path);
    }
  })(root, 0);
  return found;
}
