import { CARD, type Card, type Line, type Point } from './layout';

/** The straight stretch beside a card, which holds the marks. */
const STUB = 22;

/** Where a line meets a card: at one row, or at several for a composite key. `side` is 1 on the right, -1 on the left. */
interface Port {
  x: number;
  rows: number[];
  side: number;
}

function portOf(card: Card, { x, y }: Point, columns: string[], side: number): Port {
  const rowOf = (name: string) => card.columns.findIndex((column) => column.name === name) + 0.5;
  const rows = columns.map((name) => y + CARD.header + CARD.padding + rowOf(name) * CARD.row);
  return { x: side > 0 ? x + CARD.width : x, rows, side };
}

const tipOf = ({ x, rows, side }: Port): Point => ({
  x: x + side * STUB,
  y: (Math.min(...rows) + Math.max(...rows)) / 2,
});

function stubsOf({ x, rows, side }: Port): string {
  const stubs = rows.map((y) => `M${x},${y}h${side * STUB}`).join('');
  return `${stubs}M${x + side * STUB},${Math.min(...rows)}V${Math.max(...rows)}`;
}

function curve(from: Point, leaving: number, to: Point, entering: number): string {
  const reach = Math.max(Math.abs(to.x - from.x) / 2, leaving === entering ? 18 : 24);
  return `C${from.x + leaving * reach},${from.y} ${to.x + entering * reach},${to.y} ${to.x},${to.y}`;
}

export const childMark = (x: number, y: number, side: number, many: boolean) =>
  many ? `M${x},${y - 5}l${side * 10},5l${-side * 10},5` : `M${x + side * 8},${y - 5}v10`;

export const parentMark = (x: number, y: number, side: number) =>
  `M${x + side * 7},${y - 4}l${-side * 7},4l${side * 7},4z`;

/** A line's SVG paths, for its cards at the given places. */
export function linePaths({ reference, child, parent, via }: Line, childAt: Point, parentAt: Point) {
  const apart = Math.abs(childAt.x - parentAt.x) > CARD.width;
  const side = apart ? Math.sign(parentAt.x - childAt.x) : 1;
  const start = portOf(child, childAt, reference.child.columns, side);
  const end = portOf(parent, parentAt, reference.parent.columns, apart ? -side : side);
  const dragged = (card: Card, { x, y }: Point) => Math.hypot(card.x - x, card.y - y) > 4;

  let at = tipOf(start);
  let line = `${stubsOf(start)}${stubsOf(end)}M${at.x},${at.y}`;
  for (const { x, y } of dragged(child, childAt) || dragged(parent, parentAt) ? [] : via) {
    line += `${curve(at, side, { x: x - (side * CARD.width) / 2, y }, -side)}h${side * CARD.width}`;
    at = { x: x + (side * CARD.width) / 2, y };
  }
  return {
    line: line + curve(at, side, tipOf(end), end.side),
    feet: start.rows.map((y) => childMark(start.x, y, side, reference.many)).join(''),
    arrows: end.rows.map((y) => parentMark(end.x, y, end.side)).join(''),
    // At the child's end, because lines share the parent's.
    ring: reference.optional ? { x: start.x + side * 15, y: start.rows[0] ?? 0 } : null,
  };
}
