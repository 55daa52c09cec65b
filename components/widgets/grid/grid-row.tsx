import clsx from 'clsx';
import { ArchiveRestore, Minus, Plus, Trash2 } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { GridColumn, GridValue } from '@/db/base/values/grid-types';
import { Link } from '../../kit/navigation/link';
import { isNumeric } from '../values/grid-value';
import { bareText, ParentChip, Placeholder, ValueText } from '../values/value-text';
import { ROW_HEIGHT, type PlacedColumn } from './layout';
import { markClass, markTitle, STATE_TINTS, type ShownRow } from './marks';

const STATE_ICONS = {
  new: <Plus role="img" aria-label="New" className="size-3 text-success" />,
  edit: null,
  delete: <Minus role="img" aria-label="To be deleted" className="size-3 text-danger" />,
  restore: <ArchiveRestore role="img" aria-label="To be restored" className="size-3 text-success" />,
};

export const cellId = (grid: string, row: number, column: number) => `${grid}-${row}-${column}`;

/** Gives a control to stand in a cell, before its value. */
export type CellControl = (row: ShownRow, column: GridColumn, value: GridValue) => ReactNode;

/** Plain values only, so that a row is drawn again only when something in it changes. */
interface BodyRowProps {
  gridId: string;
  row: ShownRow;
  position: number;
  number: number;
  href: string | null;
  columns: readonly PlacedColumn[];
  /** The columns in view, inclusive. */
  first: number;
  last: number;
  /** The selected columns of this row, inclusive, and its focused one. -1 for none. */
  selectedFrom: number;
  selectedTo: number;
  focused: number;
  control?: CellControl;
}

export const BodyRow = memo(function BodyRow(props: BodyRowProps) {
  const { gridId, row, position, number, href, columns, first, last, selectedFrom, selectedTo, focused } = props;
  const { state, marks } = row.staged ?? {};
  return (
    <div
      role="row"
      aria-rowindex={position + 2}
      style={{ top: position * ROW_HEIGHT, height: ROW_HEIGHT }}
      className={clsx(
        'group absolute flex w-full border-b border-line-soft',
        (state && STATE_TINTS[state]) || ['hover:bg-subtle', row.trashed && 'text-faint'],
      )}
    >
      <div
        role="rowheader"
        aria-colindex={1}
        className={clsx(
          'grid-gutter bg-surface text-2xs group-hover:bg-subtle',
          selectedFrom < 0 ? 'text-faint' : 'text-accent',
        )}
      >
        {(state && STATE_ICONS[state]) ??
          (row.trashed ? <Trash2 role="img" aria-label="Trashed" className="size-3 text-danger" /> : number)}
        {href && <Link href={href} tabIndex={-1} aria-label="Open record" title="Open record" className="grid-open" />}
      </div>
      {first > 0 && <div aria-hidden style={{ width: columns[first]?.left }} className="shrink-0" />}
      {columns.slice(first, last + 1).map(({ column, index, width, keyLength }, offset) => {
        const at = first + offset;
        const selected = at >= selectedFrom && at <= selectedTo;
        const link = row.links[index];
        const mark = marks?.[index];
        const value = row.values[index] ?? null;
        const [text, control] = [bareText(value), props.control?.(row, column, value)];
        // Most cells are one element, which halves the elements that a page has to lay out.
        const isBare = text !== null && !control && !link && !mark?.placeholder;
        return (
          <div
            key={index}
            id={cellId(gridId, position, at)}
            role="gridcell"
            aria-colindex={at + 2}
            aria-selected={selected}
            aria-invalid={mark?.problem ? true : undefined}
            title={markTitle(mark) ?? row.notes?.[index]}
            data-cell={`${position},${at}`}
            style={{ width }}
            className={clsx(
              'grid-cell',
              isBare ? 'text-ellipsis whitespace-pre' : 'flex items-center gap-2 leading-4',
              isNumeric(column) && keyLength === 0 && (isBare ? 'text-right' : 'justify-end'),
              selected && 'bg-accent-soft',
              markClass(mark, selected, row.notes?.[index]),
              at === focused && 'grid-focus',
            )}
          >
            {isBare ? (
              text
            ) : (
              <>
                {control}
                {mark?.placeholder ? (
                  <Placeholder>{mark.placeholder}</Placeholder>
                ) : link ? (
                  <>
                    <span
                      style={{ minWidth: `min(${keyLength}ch, 70%)` }}
                      className={clsx(
                        'max-w-[85%] shrink-0',
                        text === null ? 'flex' : 'truncate whitespace-pre',
                        isNumeric(column) && 'justify-end text-right',
                      )}
                    >
                      {text ?? <ValueText value={value} />}
                    </span>
                    <ParentChip link={link} tabIndex={-1} />
                  </>
                ) : (
                  <ValueText value={value} />
                )}
              </>
            )}
          </div>
        );
      })}
    </div>
  );
});
