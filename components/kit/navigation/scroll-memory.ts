import { useLayoutEffect, type RefObject } from 'react';

const positions = new Map<string, { top: number; left: number }>();

/** A link leads to the top of its view. Only Back and Forward return to where one was. */
export function forgetScroll(url: string): void {
  positions.delete(url);
}

/** Keeps an element's scroll position for the view at `url`. A new view keeps the sideways position of the last. */
export function useScrollMemory(ref: RefObject<HTMLElement | null>, url: string | undefined): void {
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element || url === undefined) return;
    const remember = () => positions.set(url, { top: element.scrollTop, left: element.scrollLeft });
    element.scrollTo(positions.get(url) ?? { top: 0 });
    remember();
    element.addEventListener('scroll', remember, { passive: true });
    return () => element.removeEventListener('scroll', remember);
  }, [ref, url]);
}
