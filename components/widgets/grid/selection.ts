/** The header is row -1. Columns count the visible ones. */
export interface Position {
  row: number;
  column: number;
}

/** `anchor` is where the range began and `focus` the end that moves. */
export interface Selection {
  anchor: Position;
  focus: Position;
}

export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export interface Bounds {
  rows: number;
  columns: number;
  /** How far Page Up and Page Down go. */
  rowsInView: number;
}

export interface Chord {
  key: string;
  shift?: boolean;
  mod?: boolean;
}

export const HEADER = -1;

export const selectCell = (position: Position): Selection => ({ anchor: position, focus: position });

/** A range never takes in the header. */
export function extendTo(selection: Selection | null, position: Position): Selection {
  if (!selection || selection.anchor.row === HEADER) return selectCell(position);
  return { anchor: selection.anchor, focus: { ...position, row: Math.max(0, position.row) } };
}

export function rangeOf({ anchor, focus }: Selection): Range {
  return {
    top: Math.min(anchor.row, focus.row),
    bottom: Math.max(anchor.row, focus.row),
    left: Math.min(anchor.column, focus.column),
    right: Math.max(anchor.column, focus.column),
  };
}

export function contains(selection: Selection | null, { row, column }: Position): boolean {
  if (!selection) return false;
  const { top, bottom, left, right } = rangeOf(selection);
  return row >= top && row <= bottom && column >= left && column <= right;
}

export function fits(selection: Selection, { rows, columns }: Pick<Bounds, 'rows' | 'columns'>): boolean {
  const { bottom, right } = rangeOf(selection);
  return bottom < rows && right < columns;
}

function target({ row, column }: Position, { key, mod }: Chord, bounds: Bounds): Position | undefined {
  const lastRow = bounds.rows - 1;
  const lastColumn = bounds.columns - 1;
  const targets: Record<string, Position> = {
    ArrowUp: { row: mod ? Math.min(row, 0) : Math.max(HEADER, row - 1), column },
    ArrowDown: { row: mod ? lastRow : Math.min(lastRow, row + 1), column },
    ArrowLeft: { row, column: mod ? 0 : Math.max(0, column - 1) },
    ArrowRight: { row, column: mod ? lastColumn : Math.min(lastColumn, column + 1) },
    PageUp: { row: Math.min(row, Math.max(0, row - bounds.rowsInView)), column },
    PageDown: { row: Math.min(lastRow, row + bounds.rowsInView), column },
    Home: { row: mod ? Math.min(row, 0) : row, column: 0 },
    End: { row: mod ? lastRow : row, column: lastColumn },
  };
  return targets[key];
}

/**
 * The selection after a key, or undefined when the key is not the grid's. Tab walks the cells only while one is
 * selected, so Escape and then Tab always leaves.
 */
export function selectionAfter(
  selection: Selection | null,
  chord: Chord,
  bounds: Bounds,
): Selection | null | undefined {
  const { rows, columns } = bounds;
  if (columns === 0) return undefined;
  if (chord.mod && chord.key === 'a' && rows > 0) {
    return { anchor: { row: rows - 1, column: columns - 1 }, focus: { row: 0, column: 0 } };
  }
  if (!selection) {
    const start = { row: Math.min(0, rows - 1), column: 0 };
    return target(start, chord, bounds) && selectCell(start);
  }
  if (chord.key === 'Escape') return null;
  if (chord.key === 'Tab') {
    const index = selection.focus.row * columns + selection.focus.column + (chord.shift ? -1 : 1);
    if (chord.mod || selection.focus.row === HEADER || index < 0 || index >= rows * columns) return undefined;
    return selectCell({ row: Math.floor(index / columns), column: index % columns });
  }
  const position = target(selection.focus, chord, bounds);
  return position && (chord.shift ? extendTo(selection, position) : selectCell(position));
}
