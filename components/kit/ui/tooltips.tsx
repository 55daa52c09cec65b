import { useEffect, useState } from 'react';

const DELAY_MS = 400;
const GAP = 6;

/** Above its target, or below where there is no room, and inside the window. */
function place(tip: HTMLElement | null, target: HTMLElement): void {
  if (!tip) return;
  const { left, width, top, bottom } = target.getBoundingClientRect();
  const centred = left + (width - tip.offsetWidth) / 2;
  const above = top - GAP - tip.offsetHeight;
  tip.style.left = `${Math.max(GAP, Math.min(centred, innerWidth - GAP - tip.offsetWidth))}px`;
  tip.style.top = `${above < GAP ? bottom + GAP : above}px`;
}

const tipped = ({ target }: Event) => (target instanceof Element ? target.closest<HTMLElement>('[data-tip]') : null);

/**
 * Gives every element with a `data-tip` its tooltip. Radix would build one for each of a screen's dozens of icons, and
 * would keep Escape from the dialog that the icon is in.
 */
export function Tooltips() {
  const [target, setTarget] = useState<HTMLElement | null>(null);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let hovered: HTMLElement | null = null;
    const show = (element: HTMLElement | null, delay = 0) => {
      clearTimeout(timer);
      setTarget(null);
      if (element) timer = setTimeout(() => element.isConnected && setTarget(element), delay);
    };
    const listening = new AbortController();
    const on = (type: string, listener: (event: Event) => void) =>
      document.addEventListener(type, listener, { capture: true, passive: true, signal: listening.signal });
    on('pointerover', (event) => tipped(event) !== hovered && show((hovered = tipped(event)), DELAY_MS));
    on('focusin', (event) => show(tipped(event)?.matches(':focus-visible') ? tipped(event) : null));
    for (const type of ['pointerdown', 'focusout', 'keydown', 'wheel']) on(type, () => show(null));
    return () => {
      listening.abort();
      clearTimeout(timer);
    };
  }, []);
  if (!target) return null;
  return (
    <div
      ref={(tip) => place(tip, target)}
      role="tooltip"
      className="floating pointer-events-none fixed top-0 left-0 z-60 w-max max-w-sm px-2 py-1 text-xs break-words"
    >
      {target.dataset.tip}
    </div>
  );
}
