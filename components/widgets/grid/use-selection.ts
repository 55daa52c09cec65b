import { useRef, useState, type KeyboardEvent, type MouseEvent, type RefObject } from 'react';
import { HEADER_HEIGHT, ROW_HEIGHT, type PlacedColumn } from './layout';
import {
  contains,
  extendTo,
  fits,
  HEADER,
  selectCell,
  selectionAfter,
  type Chord,
  type Position,
  type Selection,
} from './selection';

interface SelectionOptions {
  scroller: RefObject<HTMLElement | null>;
  /** The selection is dropped when this changes. */
  view: string | undefined;
  rows: number;
  columns: readonly PlacedColumn[];
  gutter: number;
  /** Enter, or a double click. */
  onActivate: (position: Position, modifiers: { shift: boolean; mod: boolean }) => void;
  /** Space. */
  onView: (position: Position) => void;
  /** Sees each key first, and tells whether it has dealt with it. */
  onKey: (event: KeyboardEvent) => boolean;
  onCopy: (selection: Selection) => void;
  /** `point` is absent when a key asked for the menu. */
  onMenu: (position: Position, point?: { x: number; y: number }) => void;
}

function positionOf({ target }: MouseEvent): Position | null {
  const cell = (target as Element).closest('[data-cell]')?.getAttribute('data-cell');
  const [row, column] = cell?.split(',').map(Number) ?? [];
  return row === undefined || column === undefined ? null : { row, column };
}

/** Turns the pointer and the keys into a selection. `handlers` go on the grid's element. */
export function useSelection(options: SelectionOptions) {
  const { scroller, view, rows, columns, gutter, onActivate, onView, onKey, onCopy, onMenu } = options;
  const [held, hold] = useState<{ view: typeof view; selection: Selection | null }>({ view, selection: null });
  const size = { rows, columns: columns.length };
  const selection = held.view === view && held.selection && fits(held.selection, size) ? held.selection : null;
  const select = (next: Selection | null) => hold({ view, selection: next });
  const dragging = useRef(false);

  function bringIntoView({ row, column }: Position) {
    const element = scroller.current;
    const placed = columns[column];
    if (!element || !placed) return;
    const nearest = (now: number, start: number, length: number, room: number) =>
      Math.min(start, Math.max(now, start + length - room));
    element.scrollTo({
      left: nearest(element.scrollLeft, placed.left, placed.width, element.clientWidth - gutter),
      top:
        row === HEADER
          ? undefined
          : nearest(element.scrollTop, row * ROW_HEIGHT, ROW_HEIGHT, element.clientHeight - HEADER_HEIGHT),
    });
  }

  function show(next: Selection | null) {
    select(next);
    if (next) bringIntoView(next.focus);
  }

  /** Whether the key is one that moves the selection. */
  function press(chord: Chord): boolean {
    const rowsInView = Math.floor(((scroller.current?.clientHeight ?? 0) - HEADER_HEIGHT) / ROW_HEIGHT);
    const next = selectionAfter(selection, chord, { ...size, rowsInView });
    if (next !== undefined) show(next);
    return next !== undefined;
  }

  function rectOf({ row, column }: Position): DOMRect {
    const { scrollLeft = 0, scrollTop = 0 } = scroller.current ?? {};
    const { x = 0, y = 0 } = scroller.current?.getBoundingClientRect() ?? {};
    const { left = 0, width = 0 } = columns[column] ?? {};
    return new DOMRect(
      x + gutter + left - scrollLeft,
      y + HEADER_HEIGHT + row * ROW_HEIGHT - scrollTop,
      width,
      ROW_HEIGHT,
    );
  }

  const handlers = {
    onKeyDown(event: KeyboardEvent<HTMLElement>) {
      const chord = { key: event.key, shift: event.shiftKey, mod: event.metaKey || event.ctrlKey };
      if (onKey(event) || (!event.altKey && press(chord))) {
        event.preventDefault();
        return;
      }
      if (event.altKey || !selection) return;
      if (chord.key === ' ') onView(selection.focus);
      else if (chord.key === 'Enter') onActivate(selection.focus, chord);
      else if (chord.key === 'c' && chord.mod) onCopy(selection);
      else if (chord.key === 'ContextMenu' || (chord.key === 'F10' && chord.shift)) onMenu(selection.focus);
      else return;
      event.preventDefault();
    },
    onMouseDown(event: MouseEvent) {
      const position = positionOf(event);
      dragging.current = position !== null && position.row !== HEADER && event.button === 0;
      if (position && dragging.current) select(event.shiftKey ? extendTo(selection, position) : selectCell(position));
    },
    onMouseOver(event: MouseEvent) {
      if (event.buttons !== 1) dragging.current = false;
      const position = dragging.current && positionOf(event);
      if (position) select(extendTo(selection, position));
    },
    onDoubleClick(event: MouseEvent) {
      const position = positionOf(event);
      if (position && position.row !== HEADER) onActivate(position, { shift: false, mod: false });
    },
    onContextMenu(event: MouseEvent) {
      const position = positionOf(event);
      if (!position) return;
      event.preventDefault();
      if (!contains(selection, position)) select(selectCell(position));
      onMenu(position, { x: event.clientX, y: event.clientY });
    },
  };
  return { selection, handlers, show, press, rectOf };
}
