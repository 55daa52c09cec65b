import { createContext, useContext, type KeyboardEvent, type RefObject } from 'react';
import type { PlacedColumn } from './layout';
import type { ShownRow } from './marks';
import type { Chord, Position, Selection } from './selection';

/** Gets the first say in what the user does to the grid. Each function tells whether it has dealt with it. */
export interface GridEditor {
  activate: (position: Position) => boolean;
  onKey: (event: KeyboardEvent) => boolean;
}

/** The grid as its children see it. */
export interface GridControl {
  rows: readonly ShownRow[];
  columns: readonly PlacedColumn[];
  selection: Selection | null;
  scroller: RefObject<HTMLElement | null>;
  editor: RefObject<GridEditor | null>;
  /** Selects, and scrolls there. */
  show: (selection: Selection) => void;
  /** Moves the selection as that key would. */
  press: (chord: Chord) => void;
  /** A cell's place in the window, drawn or not. */
  rectOf: (position: Position) => DOMRect;
}

export const GridContext = createContext<GridControl | null>(null);

export function useGrid(): GridControl {
  const control = useContext(GridContext);
  if (!control) throw new Error('This belongs inside a grid.');
  return control;
}
