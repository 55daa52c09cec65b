import { useCallback, useMemo, useSyncExternalStore } from 'react';

const listeners = new Set<() => void>();
/** Stands in for local storage where the browser refuses it. */
const unsaved = new Map<string, string>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  window.addEventListener('storage', listener);
  return () => {
    listeners.delete(listener);
    window.removeEventListener('storage', listener);
  };
}

function read(key: string): string | null {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

function parse(text: string | null): unknown {
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    return null;
  }
}

/** A taste, kept in local storage and shared by every component that names it. */
export function useStored<T>(name: string, fallback: T): [T, (value: T) => void] {
  const key = `rowsmith:${name}`;
  const text = useSyncExternalStore(
    subscribe,
    () => read(key),
    () => null,
  );
  const stored = useMemo(() => parse(text), [text]);
  const store = useCallback(
    (value: T) => {
      try {
        localStorage.setItem(key, JSON.stringify(value));
      } catch {
        unsaved.set(key, JSON.stringify(value));
      }
      listeners.forEach((listener) => listener());
    },
    [key],
  );
  return [stored !== null && typeof stored === typeof fallback ? (stored as T) : fallback, store];
}
