import type { WaterfallSpan } from '@/server/services/traces/views';

export interface VisibleSpan {
  span: WaterfallSpan;
  /** Null for a span with nothing under it. */
  open: boolean | null;
}

/** The spans that no folded one hides. They come in tree order, so those under a span are the deeper ones after it. */
export function visibleRows(spans: WaterfallSpan[], folded: ReadonlySet<string>): VisibleSpan[] {
  const rows: VisibleSpan[] = [];
  let hiddenBelow = Infinity;
  spans.forEach((span, index) => {
    if (span.depth > hiddenBelow) return;
    const open = (spans[index + 1]?.depth ?? 0) > span.depth ? !folded.has(span.id) : null;
    hiddenBelow = open === false ? span.depth : Infinity;
    rows.push({ span, open });
  });
  return rows;
}

/** Round times for an axis of this length, from 0, and clear of its end. */
export function ticksOf(milliseconds: number): number[] {
  if (!(milliseconds > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(milliseconds / 5.5));
  const step = ([1, 2, 5].find((factor) => factor * power >= milliseconds / 5.5) ?? 10) * power;
  return [0, 1, 2, 3, 4].map((index) => index * step).filter((tick) => tick < milliseconds * 0.82);
}
