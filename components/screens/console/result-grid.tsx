import { useMemo, useState } from 'react';
import type { GridColumn, GridRow } from '@/db/base/values/grid-types';
import type { ConsoleResult } from '@/db/read/console/run';
import { useTRPCClient } from '../../kit/api/trpc';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { countOf, formatBytes, formatCount } from '../../kit/ui/format';
import { TraceLink } from '../../kit/ui/trace-link';
import { Grid } from '../../widgets/grid/grid';
import { NO_LAYOUT } from '../../widgets/grid/layout';
import type { ValueLoader } from '../../widgets/grid/marks';

/** The grid sizes and hides columns by name, so a repeated one gets a number. */
function numbered(columns: GridColumn[]): GridColumn[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    let { name } = column;
    for (let number = 2; taken.has(name); number++) name = `${column.name} (${number})`;
    taken.add(name);
    return { ...column, name };
  });
}

export function ResultGrid({ result }: { result: ConsoleResult & { id: string } }) {
  const client = useTRPCClient();
  const [layout, setLayout] = useState(NO_LAYOUT);
  const columns = useMemo(() => numbered(result.columns), [result]);
  const rows = useMemo(
    () => result.rows.map((values): GridRow => ({ values, key: null, links: [], trashed: false })),
    [result],
  );
  const loader: ValueLoader = (row, column) => async () => {
    const cell = { id: result.id, row: rows.indexOf(row), column: columns.indexOf(column) };
    return (await client.console.value.query(cell)).value;
  };
  const { cut, milliseconds } = result;
  return (
    <>
      <Grid
        label="Result"
        {...{ columns, rows, layout, loader }}
        onLayout={setLayout}
        className={rows.length > 0 ? 'flex-1' : ''}
      />
      {rows.length === 0 && <p className="grid flex-1 place-items-center text-muted">The statement gave no rows.</p>}
      <div role="status" className="flex h-9 shrink-0 items-center gap-3 border-t px-4 text-xs text-muted">
        <span className="font-medium text-ink">{countOf(rows.length, 'row')}</span>
        <span className="text-faint">{formatCount(Math.max(1, Math.round(milliseconds)))} ms</span>
        <TraceLink of={result} className="-ml-2" />
        {cut && (
          <Badge tone="warning">
            Stopped at the limit of {cut.limit === 'rows' ? countOf(cut.at, 'row') : formatBytes(cut.at)}. The rest was
            not read.
          </Badge>
        )}
        {layout.hidden.length > 0 && (
          <Button size="sm" variant="ghost" className="ml-auto" onClick={() => setLayout({ ...layout, hidden: [] })}>
            Show {countOf(layout.hidden.length, 'hidden column')}
          </Button>
        )}
      </div>
    </>
  );
}
