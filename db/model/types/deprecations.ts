import { AsyncLocalStorage } from 'node:async_hooks';

/** One use of a deprecated name. */
export interface Deprecation {
  message: string;
  /** Where it was used from, as V8 prints it. */
  stack: string;
}

type Observer = (deprecation: Deprecation) => void;

/** A name is looked up well below the code that gave it. */
const FRAMES = 60;

const observers = new AsyncLocalStorage<Observer[]>();
const emitted = new Set<string>();

/** Reports each use of a deprecated name by `work`, however deep and across awaits. */
export function observeDeprecations<T>(observer: Observer, work: () => T): T {
  return observers.run([...(observers.getStore() ?? []), observer], work);
}

/** With no observer, as in an application that uses the library, it is one of Node's own warnings, given once. */
export function reportDeprecation(model: string, name: string, successor: string): void {
  const message = `"${name}" of "${model}" is deprecated. Use "${successor}".`;
  const listening = observers.getStore();
  if (!listening && emitted.has(message)) return;
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  const warning = Object.assign(new Error(message), { name: 'DeprecationWarning' });
  Reflect.set(Error, 'stackTraceLimit', limit);
  for (const observer of listening ?? []) observer({ message, stack: warning.stack ?? '' });
  if (listening) return;
  emitted.add(message);
  process.emitWarning(warning);
}
