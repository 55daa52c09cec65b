// The address as React state. Next's router would fetch a payload for each page and draw it in slices, which takes
// longer than reading the rows does.
import { useMemo, useSyncExternalStore } from 'react';
import { forgetScroll } from './scroll-memory';

const listeners = new Set<() => void>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  window.addEventListener('popstate', listener);
  return () => {
    listeners.delete(listener);
    window.removeEventListener('popstate', listener);
  };
}

const usePart = (part: 'pathname' | 'search') =>
  useSyncExternalStore(
    subscribe,
    () => location[part],
    () => '',
  );

export const usePathname = () => usePart('pathname');

export function useSearchParams(): URLSearchParams {
  const search = usePart('search');
  return useMemo(() => new URLSearchParams(search), [search]);
}

export function navigate(url: string, { replace = false } = {}): void {
  if (url === location.pathname + location.search) return;
  forgetScroll(url);
  // Next wraps the methods of `history` itself, and ignores an entry that has no state.
  History.prototype[replace ? 'replaceState' : 'pushState'].call(history, null, '', url);
  for (const listener of listeners) listener();
}
