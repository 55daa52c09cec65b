import clsx from 'clsx';
import { ArrowUpRight } from 'lucide-react';
import { useId, useRef, useState, type CSSProperties, type ReactNode } from 'react';
import type { GridColumn, GridRow, GridValue } from '@/db/base/values/grid-types';
import { useScrollMemory } from '../../kit/navigation/scroll-memory';
import { recordUrl } from '../../kit/navigation/urls';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { deferred } from '../../kit/ui/deferred';
import { MenuItem, PointMenu } from '../../kit/ui/menu';
import { GridContext, type GridEditor } from './control';
import { copyCells } from './copy-cells';
import { HeaderCell, type KeyRole } from './grid-header';
import { CellItems, ColumnItems } from './grid-menus';
import { cellId, BodyRow, type CellControl } from './grid-row';
import { HEADER_HEIGHT, ROW_HEIGHT, withWidth, type Layout } from './layout';
import type { ShownRow, ValueLoader } from './marks';
import { HEADER, rangeOf, type Position, type Selection } from './selection';
import { sortAfterClick, type SortKey } from './sort';
import { usePlacedColumns } from './use-placed-columns';
import { useSelection } from './use-selection';
import { useWindow } from './use-window';

const ValueViewer = deferred(async () => (await import('../values/value-viewer')).ValueViewer);

export interface GridProps {
  label: string;
  columns: readonly GridColumn[];
  rows: readonly ShownRow[];
  layout: Layout;
  onLayout: (layout: Layout) => void;
  /** The URL of these rows. Its scroll position is kept for Back. */
  view?: string;
  /** The number beside the first row. */
  firstNumber?: number;
  /** Newer rows are on their way. */
  busy?: boolean;
  sort?: readonly SortKey[];
  onSort?: (sort: SortKey[]) => void;
  keyRoleOf?: (column: GridColumn) => KeyRole | undefined;
  hrefOf?: (row: GridRow) => string | null;
  loader?: ValueLoader;
  /** It should keep its identity, or every row is drawn again. */
  control?: CellControl;
  /** More items for a cell's menu. */
  cellItems?: (column: GridColumn, value: GridValue) => ReactNode;
  /** The editing items of a cell's menu. Like `children`, they can call `useGrid`. */
  editItems?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** Rows and columns, of which only those in view are drawn. It fetches nothing itself. */
export function Grid(props: GridProps) {
  const navigate = useNavigate();
  const {
    label,
    rows,
    layout,
    onLayout,
    view,
    firstNumber = 1,
    sort = [],
    onSort,
    hrefOf,
    loader = () => null,
  } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const editor = useRef<GridEditor>(null);
  const [menu, setMenu] = useState<(Position & { x: number; y: number }) | null>(null);
  const [viewing, setViewing] = useState<(Position & { reveal?: boolean }) | null>(null);

  const columns = usePlacedColumns(props.columns, rows, layout);
  const gutter = Math.max(42, 16 + 7 * Math.max(String(firstNumber).length, String(firstNumber + rows.length).length));
  const shown = useWindow(scroller, rows.length, columns, gutter);
  useScrollMemory(scroller, view);

  function cellAt(position: Position | null) {
    const [row, placed] = position ? [rows[position.row], columns[position.column]] : [];
    if (!row || !placed) return null;
    return {
      row,
      column: placed.column,
      value: row.values[placed.index] ?? null,
      link: row.links[placed.index],
      href: hrefOf?.(row),
    };
  }
  function sortBy(position: number, add: boolean) {
    const column = columns[position]?.column;
    if (column && !column.computed) onSort?.(sortAfterClick(sort, column.name, add));
  }
  function copy(selection: Selection, options?: { headings: boolean }) {
    const { top, bottom, left, right } = rangeOf(selection);
    if (top !== HEADER) void copyCells(rows.slice(top, bottom + 1), columns.slice(left, right + 1), loader, options);
  }
  function openMenu(position: Position, point?: { x: number; y: number }) {
    const box = document.getElementById(cellId(id, position.row, position.column))?.getBoundingClientRect();
    setMenu({ ...position, ...(point ?? { x: box?.left ?? 0, y: box?.bottom ?? 0 }) });
  }
  function activate(position: Position, { shift }: { shift: boolean }) {
    const href = cellAt(position)?.href;
    if (position.row === HEADER) sortBy(position.column, shift);
    else if (shift && href) navigate(href);
    else if (!editor.current?.activate(position)) setViewing(position);
  }

  const { selection, handlers, ...moves } = useSelection({
    scroller,
    view,
    rows: rows.length,
    columns,
    gutter,
    onActivate: activate,
    onView: setViewing,
    onKey: (event) => editor.current?.onKey(event) ?? false,
    onCopy: copy,
    onMenu: openMenu,
  });
  const range = selection && rangeOf(selection);
  const focus = selection?.focus;
  const drawn =
    focus &&
    focus.column >= shown.left &&
    focus.column <= shown.right &&
    (focus.row === HEADER || (focus.row >= shown.top && focus.row <= shown.bottom));
  const width = gutter + columns.reduce((sum, column) => sum + column.width, 0);
  const viewed = cellAt(viewing);

  function menuItems(position: Position) {
    const cell = cellAt(position);
    if (!cell) {
      const { name = '', computed } = columns[position.column]?.column ?? {};
      return <ColumnItems onSort={computed ? undefined : onSort} {...{ name, sort, layout, onLayout }} />;
    }
    const { link, href } = cell;
    return (
      <>
        {link && !link.missing && (
          <MenuItem icon={<ArrowUpRight />} onSelect={() => navigate(recordUrl(link.model, link.route ?? link.key))}>
            Open in {link.model}
          </MenuItem>
        )}
        <CellItems
          value={cell.value}
          onView={() => setViewing({ ...position, reveal: true })}
          onCopy={(options) => selection && copy(selection, options)}
          onOpenRecord={href ? () => navigate(href) : undefined}
        />
        {props.cellItems?.(cell.column, cell.value)}
        {props.editItems}
      </>
    );
  }

  return (
    <GridContext value={{ rows, columns, selection, scroller, editor, ...moves }}>
      <div
        ref={scroller}
        role="grid"
        aria-label={label}
        aria-rowcount={rows.length + 1}
        aria-colcount={columns.length + 1}
        aria-multiselectable
        aria-busy={props.busy ?? false}
        aria-activedescendant={drawn ? cellId(id, focus.row, focus.column) : undefined}
        tabIndex={0}
        style={{ '--gutter': `${gutter}px` } as CSSProperties}
        className={clsx(
          'isolate min-h-0 cursor-default overflow-auto overscroll-x-none select-none',
          selection && 'outline-none',
          props.className,
        )}
        {...handlers}
      >
        <div
          role="row"
          aria-rowindex={1}
          style={{ width, height: HEADER_HEIGHT }}
          className="sticky top-0 z-20 flex min-w-full border-b bg-subtle"
        >
          <div role="columnheader" aria-colindex={1} className="grid-gutter z-20 bg-subtle">
            <span className="sr-only">Row</span>
          </div>
          <div aria-hidden style={{ width: columns[shown.left]?.left }} className="shrink-0" />
          {columns.slice(shown.left, shown.right + 1).map((placed, offset) => {
            const position = shown.left + offset;
            return (
              <HeaderCell
                key={placed.index}
                id={cellId(id, HEADER, position)}
                {...{ placed, position, sort }}
                keyRole={props.keyRoleOf?.(placed.column)}
                focused={focus?.row === HEADER && focus.column === position}
                onSort={onSort && !placed.column.computed ? (add) => sortBy(position, add) : undefined}
                onResize={(size) => onLayout(withWidth(layout, placed.column.name, size))}
                onMenu={() => openMenu({ row: HEADER, column: position })}
              />
            );
          })}
        </div>
        <div
          style={{ width, height: rows.length * ROW_HEIGHT }}
          className={clsx(
            'relative min-w-full font-mono text-xs transition-opacity',
            props.busy && 'opacity-50 delay-200',
          )}
        >
          {rows.slice(shown.top, shown.bottom + 1).map((row, offset) => {
            const position = shown.top + offset;
            const selected = range && position >= range.top && position <= range.bottom;
            return (
              <BodyRow
                key={position}
                gridId={id}
                {...{ row, position, columns }}
                number={firstNumber + position}
                href={hrefOf?.(row) ?? null}
                control={props.control}
                first={shown.left}
                last={shown.right}
                selectedFrom={selected ? range.left : -1}
                selectedTo={selected ? range.right : -1}
                focused={focus?.row === position ? focus.column : -1}
              />
            );
          })}
        </div>
      </div>
      {menu && (
        <PointMenu
          key={`${menu.x},${menu.y}`}
          label={menu.row === HEADER ? 'Column' : 'Cell'}
          x={menu.x}
          y={menu.y}
          onClose={() => setMenu(null)}
          onRestoreFocus={() => scroller.current?.focus()}
        >
          {menuItems(menu)}
        </PointMenu>
      )}

      {viewed && (
        <ValueViewer
          column={viewed.column}
          value={viewed.value}
          load={loader(viewed.row, viewed.column)}
          reveal={viewing?.reveal}
          onClose={() => {
            setViewing(null);
            // The menu item that opened the viewer is gone, so the focus has nowhere to return to.
            setTimeout(() => scroller.current?.focus());
          }}
        />
      )}
      {props.children}
    </GridContext>
  );
}
