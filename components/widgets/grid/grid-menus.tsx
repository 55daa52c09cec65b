import { ArrowDown, ArrowUp, Copy, Expand, Eye, EyeOff, Maximize2, MoveHorizontal, X } from 'lucide-react';
import type { GridValue } from '@/db/base/values/grid-types';
import { Kbd } from '../../kit/ui/kbd';
import { MenuItem, MenuSeparator } from '../../kit/ui/menu';
import { isMask } from '../values/grid-value';
import { withHidden, withWidth, type Layout } from './layout';
import type { SortKey } from './sort';

interface ColumnItemsProps {
  name: string;
  sort: readonly SortKey[];
  onSort: ((sort: SortKey[]) => void) | undefined;
  layout: Layout;
  onLayout: (layout: Layout) => void;
}

export function ColumnItems({ name, sort, onSort, layout, onLayout }: ColumnItemsProps) {
  return (
    <>
      {onSort && (
        <>
          <MenuItem icon={<ArrowUp />} onSelect={() => onSort([{ column: name, direction: 'asc' }])}>
            Sort ascending
          </MenuItem>
          <MenuItem icon={<ArrowDown />} onSelect={() => onSort([{ column: name, direction: 'desc' }])}>
            Sort descending
          </MenuItem>
          {sort.length > 0 && (
            <MenuItem icon={<X />} onSelect={() => onSort([])}>
              Clear sorting
            </MenuItem>
          )}
          <MenuSeparator />
        </>
      )}
      <MenuItem icon={<MoveHorizontal />} onSelect={() => onLayout(withWidth(layout, name, null))}>
        Fit width
      </MenuItem>
      <MenuItem icon={<EyeOff />} onSelect={() => onLayout(withHidden(layout, name, true))}>
        Hide column
      </MenuItem>
    </>
  );
}

interface CellItemsProps {
  value: GridValue;
  onView: () => void;
  onCopy: (options: { headings: boolean }) => void;
  onOpenRecord: (() => void) | undefined;
}

export function CellItems({ value, onView, onCopy, onOpenRecord }: CellItemsProps) {
  return (
    <>
      {isMask(value) ? (
        <MenuItem icon={<Eye />} onSelect={onView}>
          Reveal secret
        </MenuItem>
      ) : (
        <MenuItem icon={<Expand />} hint={<Kbd>Space</Kbd>} onSelect={onView}>
          View value
        </MenuItem>
      )}
      {onOpenRecord && (
        <MenuItem icon={<Maximize2 />} hint={<Kbd>Shift Enter</Kbd>} onSelect={onOpenRecord}>
          Open record
        </MenuItem>
      )}
      <MenuSeparator />
      <MenuItem icon={<Copy />} hint={<Kbd>Mod+C</Kbd>} onSelect={() => onCopy({ headings: false })}>
        Copy
      </MenuItem>
      <MenuItem icon={<Copy />} onSelect={() => onCopy({ headings: true })}>
        Copy with column names
      </MenuItem>
    </>
  );
}
