import { groupBy } from '../../../../db/base/values/group-by';
import type { SpanRow } from '../storage/span-row';

type Timed = Pick<SpanRow, 'startedAt' | 'milliseconds'>;

/** Milliseconds since the epoch are not exact below a microsecond. */
export const toMicrosecond = (milliseconds: number) => Math.round(milliseconds * 1000) / 1000;

/** From the first start to the last end. `spans` are in the order that they started. */
export function extentOf(spans: Timed[]): Timed {
  const startedAt = spans[0]?.startedAt ?? 0;
  const end = spans.reduce((latest, span) => Math.max(latest, span.startedAt - startedAt + span.milliseconds), 0);
  return { startedAt, milliseconds: toMicrosecond(end) };
}

/** The time in which any of them ran, so that parallel statements count once. They are in the order that they started. */
export function databaseTime(statements: Timed[]): number {
  const origin = statements[0]?.startedAt ?? 0;
  let total = 0;
  let reached = 0;
  for (const { startedAt, milliseconds } of statements) {
    const start = startedAt - origin;
    total += Math.max(0, start + milliseconds - Math.max(start, reached));
    reached = Math.max(reached, start + milliseconds);
  }
  return toMicrosecond(total);
}

/** Each span followed by those under it. One whose parent has not arrived stands at the top. */
export function inTreeOrder(rows: SpanRow[]): { row: SpanRow; depth: number }[] {
  const ids = new Set(rows.map(({ id }) => id));
  const children = groupBy(rows, ({ parent }) => (parent !== null && ids.has(parent) ? parent : ''));
  const placed = new Map<string, { row: SpanRow; depth: number }>();
  // After the true roots come the spans that are their own ancestors, which no root leads to.
  for (const root of [...(children.get('') ?? []), ...rows]) {
    const open = [{ row: root, depth: 0 }];
    for (let next = open.pop(); next; next = open.pop()) {
      if (placed.has(next.row.id)) continue;
      placed.set(next.row.id, next);
      for (const row of children.get(next.row.id)?.toReversed() ?? []) open.push({ row, depth: next.depth + 1 });
    }
  }
  return [...placed.values()];
}
