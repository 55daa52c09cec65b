import { Inbox, ListFilter, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { GridColumn, GridValue } from '@/db/base/values/grid-types';
import { attributeOf } from '@/db/model/types/attributes';
import { useStagedRows } from '../../flows/editing/state/store';
import { filterSize, sortOf, trashOf, withoutFilter, withValue } from '../../flows/rows/conditions';
import { ModelGrid } from '../../flows/rows/model-grid';
import { RawSqlGate } from '../../flows/rows/raw-sql';
import { ReadWarnings } from '../../flows/rows/read-warnings';
import { RowCount } from '../../flows/rows/row-count';
import type { Browse } from '../../flows/rows/use-browse';
import { useCount } from '../../flows/rows/use-count';
import { useCatalog } from '../../kit/api/use-catalog';
import { browseUrl } from '../../kit/navigation/urls';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';
import { formatCount } from '../../kit/ui/format';
import { MenuItem, MenuSeparator } from '../../kit/ui/menu';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { isWhole } from '../../widgets/values/grid-value';
import { firstRowNumber, Pager } from './pager';

const BulkMenu = deferred(async () => (await import('./bulk-menu')).BulkMenu);
const SeedButton = deferred(async () => (await import('../../flows/seed/seed-button')).SeedButton);

interface RowsPaneProps {
  browse: Browse;
  /** False while the tools for editing would only delay the first rows. */
  drawsTools: boolean;
  onFilter: () => void;
}

/** The grid in each of its states, with the count and the pager below it. */
export function RowsPane({ browse, drawsTools, onFilter }: RowsPaneProps) {
  const { view, shownView, input, query, page, error, setWhere } = browse;
  const counter = useCount(view.model, view.where, page);
  const shown = query.data;
  const model = useCatalog().byName.get(view.model);
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);
  const hasNewRows = [...useStagedRows(view.model).values()].some(({ key }) => key === null);
  const empty = shown?.rows.length === 0 && !hasNewRows;
  const badFilter = error?.code === 'INVALID_QUERY' || error?.code === 'INVALID_VALUE';

  function filterItem({ column, kind }: GridColumn, value: GridValue) {
    if (column === null || !model || !isWhole(value) || (kind === 'json' && value !== null)) return null;
    const filter = () => {
      setWhere(withValue(view.where, attributeOf(model, column), value));
      onFilter();
    };
    return (
      <>
        <MenuSeparator />
        <MenuItem icon={<ListFilter />} onSelect={filter}>
          Filter by this value
        </MenuItem>
      </>
    );
  }

  if (browse.rawSql.waiting.length > 0) return <RawSqlGate {...browse.rawSql} />;
  return (
    <div className="flex min-h-0 min-w-0 flex-1 flex-col">
      {error ? (
        <ErrorState
          title={badFilter ? 'This filter cannot be used' : 'The rows cannot be read'}
          action={
            <>
              {!badFilter && <Button onClick={browse.reload}>Try again</Button>}
              {view.cursor && <Button onClick={() => setWhere(view.where)}>Go to the first page</Button>}
              {view.where !== '{}' && <Button onClick={() => setWhere('{}')}>Clear the filter</Button>}
            </>
          }
        >
          {error.message}
        </ErrorState>
      ) : !shown ? (
        <LoadingState label="Loading rows" />
      ) : (
        <>
          <ReadWarnings warnings={shown.warnings} />
          <ModelGrid
            model={view.model}
            label={`Rows of ${view.model}`}
            columns={shown.columns}
            rows={shown.rows}
            view={browseUrl(shownView)}
            firstNumber={firstRowNumber(
              shown,
              shownView.page,
              input.size,
              counter.count?.exact ? counter.count.count : null,
            )}
            busy={!page}
            sort={sortOf(view.where)}
            onSort={browse.setSort}
            cellItems={filterItem}
            editable
            drawsTools={drawsTools}
            query={input}
            toolbar={toolbar}
            className={empty ? undefined : 'flex-1'}
          />
          {empty && (page ? <NoRows browse={browse} /> : <LoadingState label="Loading rows" />)}
        </>
      )}
      <div hidden={error !== null} className="@container flex h-9 shrink-0 items-center gap-3 border-t pr-1.5 pl-4">
        <RowCount {...counter} />
        <span className="mr-auto flex shrink-0 items-center gap-1">
          <span title="Time that the query took" className="text-xs text-faint tabular-nums">
            {page && `${page.milliseconds < 1 ? '<1' : formatCount(Math.round(page.milliseconds))} ms`}
          </span>
          <TraceLink of={page} />
        </span>
        <div role="group" aria-label="Edit rows" className="flex min-w-0 items-center gap-0.5 overflow-hidden">
          <div ref={setToolbar} className="contents" />
          {model && shown && drawsTools && (
            <BulkMenu
              model={model}
              query={input}
              filtered={filterSize(view.where) > 0}
              trash={trashOf(view.where)}
              disabled={!page?.rows[0]?.key}
            />
          )}
        </div>
        <Pager page={page} number={view.page} size={input.size} onPage={browse.turn} onSize={browse.setSize} />
      </div>
    </div>
  );
}

function NoRows({ browse: { view, setWhere } }: { browse: Browse }) {
  if (view.cursor) {
    return (
      <EmptyState
        icon={<Inbox />}
        title="This page has no rows now"
        action={<Button onClick={() => setWhere(view.where)}>Go to the first page</Button>}
      />
    );
  }
  if (filterSize(view.where) > 0) {
    return (
      <EmptyState
        icon={<SearchX />}
        title="No rows match this filter"
        action={<Button onClick={() => setWhere(withoutFilter(view.where))}>Clear the filter</Button>}
      />
    );
  }
  return (
    <EmptyState
      icon={<Inbox />}
      title={trashOf(view.where) === 'only' ? 'The trash is empty' : `${view.model} has no rows`}
      action={trashOf(view.where) !== 'only' && <SeedButton model={view.model} />}
    />
  );
}
