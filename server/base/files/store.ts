import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { isDiskFull } from '../../../db/base/errors/disk';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';

const FOLDER = '.rowsmith';

/** A failure of the disk under `.rowsmith/`, in words that say what to do. */
export function stateError(directory: string, cause: unknown): RowsmithError {
  if (cause instanceof RowsmithError) return cause;
  const full = isDiskFull(cause, directory);
  const advice = full ? 'The disk is full. Free some space.' : 'Check that you may write to the project folder.';
  return new RowsmithError(
    'INVALID_FILE',
    `${join(directory, FOLDER)} cannot be used: ${messageOf(cause)}. ${advice}`,
    { cause },
  );
}

/** The project's private folder, or one inside it, created if need be. It ignores itself in git. */
export function stateFolder(directory: string, ...inside: string[]): string {
  const folder = join(directory, FOLDER, ...inside);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const ignore = join(directory, FOLDER, '.gitignore');
    if (!existsSync(ignore)) writeFileSync(ignore, '*\n');
    return folder;
  } catch (error) {
    throw stateError(directory, error);
  }
}

/** Lets a read leave a project that has no state as it is. */
export function storeExists(directory: string, name: string): boolean {
  return existsSync(join(directory, FOLDER, `${name}.sqlite`));
}

/**
 * Opens `.rowsmith/NAME.sqlite`, which other processes may have open too. Its version is the number of `migrations`
 * that it has had, so that list only ever grows. A store of a newer version is refused untouched.
 */
export function openStore(directory: string, name: string, migrations: readonly string[]): Sqlite.Database {
  const file = join(stateFolder(directory), `${name}.sqlite`);
  let store: Sqlite.Database | undefined;
  try {
    const opened = (store = new Sqlite(file, { timeout: 10_000 }));
    const version = () => opened.pragma('user_version', { simple: true }) as number;
    if (version() > migrations.length) {
      throw new RowsmithError('INVALID_FILE', `${file} was written by a newer Rowsmith. Upgrade to open it.`);
    }
    if (version() < migrations.length) {
      if (version() === 0) opened.pragma('auto_vacuum = FULL');
      const migrate = opened.transaction(() => {
        // Asked again under the lock, because another process may have been first.
        for (const migration of migrations.slice(version())) opened.exec(migration);
        opened.pragma(`user_version = ${migrations.length}`);
      });
      migrate.immediate();
    }
    useWriteAheadLog(opened);
    return opened;
  } catch (error) {
    store?.close();
    throw stateError(directory, error);
  }
}

function useWriteAheadLog(store: Sqlite.Database): void {
  try {
    store.pragma('journal_mode = WAL');
  } catch (error) {
    // The switch does not wait for other processes. One of them is making it too, and the store works either way.
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
  }
}
