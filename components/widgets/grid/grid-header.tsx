import clsx from 'clsx';
import { ArrowDown, ArrowUp, ChevronDown, KeyRound, Link2, SquareFunction } from 'lucide-react';
import type { PointerEvent } from 'react';
import type { GridColumn } from '@/db/base/values/grid-types';
import { TypeIcon } from '../../kit/ui/type-icon';
import type { PlacedColumn } from './layout';
import type { SortKey } from './sort';

export type KeyRole = 'primary' | 'foreign';

export function KeyIcon({ role }: { role: KeyRole }) {
  return role === 'primary' ? (
    <KeyRound role="img" aria-label="Key" className="size-3 text-warning" />
  ) : (
    <Link2 role="img" aria-label="Foreign key" className="size-3 text-accent" />
  );
}

export function ColumnIcon({ column, className }: { column: GridColumn; className?: string }) {
  if (column.computed) return <SquareFunction className={clsx('text-faint', className)} />;
  return <TypeIcon kind={column.kind} flag={column.flag} className={className} />;
}

interface HeaderCellProps {
  id: string;
  placed: PlacedColumn;
  /** Its place among the visible columns. */
  position: number;
  keyRole: KeyRole | undefined;
  sort: readonly SortKey[];
  focused: boolean;
  onSort: ((add: boolean) => void) | undefined;
  onResize: (width: number | null) => void;
  onMenu: () => void;
}

export function HeaderCell({
  id,
  placed,
  position,
  keyRole,
  sort,
  focused,
  onSort,
  onResize,
  onMenu,
}: HeaderCellProps) {
  const { column, width } = placed;
  const rank = sort.findIndex((key) => key.column === column.name);
  const direction = sort[rank]?.direction;
  const Arrow = direction === 'asc' ? ArrowUp : ArrowDown;

  function resize({ currentTarget: handle, pointerId, clientX: start }: PointerEvent<HTMLElement>) {
    handle.setPointerCapture(pointerId);
    handle.onpointermove = (event) => onResize(width + event.clientX - start);
    handle.onlostpointercapture = () => (handle.onpointermove = null);
  }

  return (
    <div
      id={id}
      role="columnheader"
      aria-label={column.name}
      aria-description={[column.type, keyRole && `${keyRole} key`].filter(Boolean).join(', ')}
      aria-colindex={position + 2}
      aria-sort={direction && (direction === 'asc' ? 'ascending' : 'descending')}
      data-cell={`-1,${position}`}
      style={{ width }}
      className={clsx('group relative shrink-0 border-r', focused && 'grid-focus')}
    >
      <div
        title={`${column.column ?? column.name} ${column.type}`}
        onClick={(event) => onSort?.(event.shiftKey)}
        className={clsx(
          'grid h-full grid-cols-[auto_minmax(0,1fr)] content-center items-center gap-x-1.5 px-2.5',
          onSort && 'hover:bg-hover',
        )}
      >
        {keyRole ? <KeyIcon role={keyRole} /> : <ColumnIcon column={column} className="size-3" />}
        <div className={clsx('flex items-center gap-1 text-xs font-medium', direction && 'text-accent')}>
          <span className="truncate">{column.name}</span>
          {direction && <Arrow className="size-3" />}
          {direction && sort.length > 1 && <span className="-ml-1 text-[10px]">{rank + 1}</span>}
        </div>
        <div className="col-start-2 truncate font-mono text-[10px] leading-3.5 text-faint">{column.type}</div>
      </div>
      <button
        type="button"
        tabIndex={-1}
        aria-label={`Options for ${column.name}`}
        onClick={onMenu}
        className="absolute right-1.5 bottom-1 grid size-4 place-items-center rounded border border-line-strong bg-raised text-muted opacity-0 group-hover:opacity-100"
      >
        <ChevronDown className="size-3" />
      </button>
      <div
        title="Drag to resize, double-click to fit"
        onPointerDown={resize}
        onDoubleClick={() => onResize(null)}
        className="absolute inset-y-0 -right-1 z-10 w-2 cursor-col-resize touch-none border-x-3 border-transparent bg-clip-padding hover:bg-accent active:bg-accent"
      />
    </div>
  );
}
