import { Columns3 } from 'lucide-react';
import { useState } from 'react';
import type { GridColumn } from '@/db/base/values/grid-types';
import { useLayout } from '../../flows/rows/use-layout';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { IconButton } from '../../kit/ui/icon-button';
import { SearchInput } from '../../kit/ui/input';
import { bestMatches } from '../../kit/ui/match';
import { Popover } from '../../kit/ui/popover';
import { ColumnIcon } from '../../widgets/grid/grid-header';
import { withHidden } from '../../widgets/grid/layout';

export function ColumnPicker({ model, columns }: { model: string; columns: readonly GridColumn[] }) {
  const [layout, setLayout] = useLayout(model, columns);
  const [search, setSearch] = useState('');
  const hidden = columns.filter(({ name }) => layout.hidden.includes(name));
  const trigger = (
    <IconButton label="Show or hide columns" square={hidden.length === 0} disabled={columns.length === 0}>
      <Columns3 />
      {hidden.length > 0 && <Badge tone="accent">{hidden.length} hidden</Badge>}
    </IconButton>
  );
  return (
    <Popover label="Columns" trigger={trigger} align="end" className="w-64">
      <SearchInput
        label="Search columns"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
        className="m-2 mb-1"
      />
      <div className="max-h-80 overflow-y-auto p-1">
        {bestMatches(columns, search, ({ name }) => name).map((column) => (
          <Checkbox
            key={column.name}
            checked={!hidden.includes(column)}
            disabled={hidden.length === columns.length - 1 && !hidden.includes(column)}
            onChange={(shown) => setLayout(withHidden(layout, column.name, !shown))}
            className="option hover:bg-hover"
          >
            <span className="flex-1 truncate">{column.name}</span>
            <ColumnIcon column={column} />
          </Checkbox>
        ))}
      </div>
      <div className="flex justify-between border-t p-1">
        <Button
          variant="ghost"
          size="sm"
          onClick={() => setLayout({ ...layout, hidden: columns.slice(1).map(({ name }) => name) })}
        >
          Only the first
        </Button>
        <Button variant="ghost" size="sm" onClick={() => setLayout(null)}>
          Reset
        </Button>
      </div>
    </Popover>
  );
}
