import { statSync } from 'node:fs';

/** What some files and folders were like when they were read, by their paths. */
export type Stamps = Record<string, string>;

/** Changes whenever the file does, appears or goes. A folder's changes with its list of names. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    return `${stats?.ino} ${stats?.size} ${stats?.ctimeNs}`;
  } catch {
    // Whoever reads the file reports why it cannot be.
    return 'unreadable';
  }
}

export const stampsOf = (paths: string[]): Stamps => Object.fromEntries(paths.map((path) => [path, stampOf(path)]));
