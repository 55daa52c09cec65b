import { RowsmithError } from '../../../db/base/errors/errors';
import type { ActionContext } from '../../../db/tools/actions/types';

const MOST_KEPT = 1000;

type Memory = Map<string, { value: Promise<unknown>; until: number }>;

const memories = new WeakMap<object, WeakMap<object, Memory>>();

/** An action's `remember`. What it holds goes when the action's code is reloaded, or the database is another. */
export function rememberFor(action: object, database: object): ActionContext['remember'] {
  const byDatabase = memories.get(action) ?? new WeakMap<object, Memory>();
  const memory: Memory = byDatabase.get(database) ?? (new Map() as Memory);
  memories.set(action, byDatabase.set(database, memory));

  return async <T>(key: string, seconds: number, compute: () => T | Promise<T>) => {
    if (typeof seconds !== 'number' || !(seconds >= 0) || typeof compute !== 'function')
      throw new RowsmithError('USAGE', '"remember" takes a key, a number of seconds and a function.');
    const known = memory.get(key);
    if (known && known.until > Date.now()) return known.value as Promise<T>;
    // Those who ask meanwhile share the one call. One that hangs is not waited for once its time is up.
    const entry = { value: (async () => compute())(), until: Date.now() + seconds * 1000 };
    memory.delete(key);
    memory.set(key, entry);
    if (memory.size > MOST_KEPT) memory.delete(memory.keys().next().value ?? '');
    try {
      const value = await entry.value;
      entry.until = Date.now() + seconds * 1000;
      return value;
    } catch (error) {
      entry.until = 0;
      throw error;
    }
  };
}
