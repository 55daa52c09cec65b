import type { GridColumn, GridRow, GridValue } from '@/db/base/values/grid-types';
import { isMask, isWhole } from '../values/grid-value';

export const ROW_HEIGHT = 30;
export const HEADER_HEIGHT = 42;
const NARROWEST = 56;
const WIDEST = 1600;

/** What the user has chosen for the columns, by name. */
export interface Layout {
  widths: [name: string, width: number][];
  hidden: string[];
}

export const NO_LAYOUT: Layout = { widths: [], hidden: [] };

export interface PlacedColumn {
  column: GridColumn;
  /** Its place in a row's `values` and `links`. */
  index: number;
  /** From the start of the first column. */
  left: number;
  width: number;
  /** The length of its longest value that leads to a parent, so that the labels line up. 0 when none does. */
  keyLength: number;
}

const VALUE_CHARACTER = 7.25;
const PADDING = 22;
const SWITCH = 36;

function lengthOf(value: GridValue | undefined): number {
  if (value === undefined || isWhole(value)) return String(value).length;
  return isMask(value) ? 8 : Infinity;
}

function cellWidth(row: GridRow, index: number, keyLength: number): number {
  const link = row.links[index];
  if (!link) return lengthOf(row.values[index]) * VALUE_CHARACTER + PADDING;
  const label = link.label ?? 'missing';
  const capitalsAndDigits = label.replace(/[^A-Z\d]/g, '').length;
  return keyLength * VALUE_CHARACTER + label.length * 6.6 + capitalsAndDigits * 2 + 24 + PADDING;
}

/** Wide enough for the heading and for the first rows, up to a point. */
function fittingWidth(column: GridColumn, index: number, rows: readonly GridRow[], keyLength: number): number {
  const heading = Math.max(column.name.length * 7 + 38, Math.min(column.type.length, 17) * 6.1 + 18) + PADDING;
  const cells = rows.map((row) => cellWidth(row, index, keyLength) + (column.toggles ? SWITCH : 0));
  return Math.ceil(Math.min(320, Math.max(84, heading, ...cells)));
}

/** The visible columns, left to right. `sample` decides the widths that the user has not. */
export function placeColumns(
  columns: readonly GridColumn[],
  sample: readonly GridRow[],
  layout: Layout,
): PlacedColumn[] {
  const widths = new Map(layout.widths);
  const hidden = new Set(columns.every(({ name }) => layout.hidden.includes(name)) ? [] : layout.hidden);
  let left = 0;
  return columns.flatMap((column, index) => {
    if (hidden.has(column.name)) return [];
    const keyLength = Math.min(
      40,
      Math.max(0, ...sample.map((row) => (row.links[index] ? lengthOf(row.values[index]) : 0))),
    );
    const width = widths.get(column.name) ?? fittingWidth(column, index, sample, keyLength);
    left += width;
    return [{ column, index, left: left - width, width, keyLength }];
  });
}

/** A null width goes back to the fitting one. */
export function withWidth(layout: Layout, name: string, width: number | null): Layout {
  const widths = layout.widths.filter(([other]) => other !== name);
  if (width !== null) widths.push([name, Math.round(Math.min(WIDEST, Math.max(NARROWEST, width)))]);
  return { ...layout, widths };
}

export function withHidden(layout: Layout, name: string, hidden: boolean): Layout {
  return { ...layout, hidden: [...layout.hidden.filter((other) => other !== name), ...(hidden ? [name] : [])] };
}
