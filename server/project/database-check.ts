import { AsyncLocalStorage } from 'node:async_hooks';
import type { Database } from '../../db/engine/database';

type Check = (database: Database) => void;

const checks = new AsyncLocalStorage<Check>();

/** Gives `check` the project's database whenever `work` asks for it, however deep, and in the jobs that it starts. */
export const withDatabaseCheck = <T>(check: Check, work: () => T): T => checks.run(check, work);

export function checked(database: Database): Database {
  checks.getStore()?.(database);
  return database;
}
