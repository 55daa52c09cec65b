import { sql, type Sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { GridRow, Page, ShownSql } from '../../base/values/grid-types';
import type { Cell } from '../../base/values/types';
import { inline, render } from '../../engine/contract/render';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toShown } from '../../model/casts/read';
import type { Column } from '../../model/types/types';
import { withHidden, type Query } from '../query/compile';
import { prepareEager } from '../query/eager';
import { gridSelection } from '../query/grid-values';
import { planPage, readPage, type PageRequest } from '../query/paging';
import { selectSql, type SelectList } from '../query/statement';
import { arrange, gridColumns, prepareComputed, type ReadView } from './columns';
import { labelFrom, routeFrom } from './labels';
import { prepareLinks, rowKey } from './links';

const MAX_PAGE_SIZE = 1000;
const MISFIT = 'This does not fit its cast, and is shown as it is stored.';

/** A document that pages by cursor sets the size and the first page itself. */
function requestFor(query: Query, { size, cursor, last }: PageRequest): PageRequest {
  return {
    size: Math.min(query.pageSize ?? size, MAX_PAGE_SIZE),
    cursor: cursor ?? (last ? undefined : query.cursor),
    last,
  };
}

function maskInside(cell: Cell, column: Column) {
  return column.secret && cell !== null ? '••••••••' : toShown(cell, column);
}

/** Adds what identifies a row to the select list. The function that it returns reads that. */
function prepareIdentity({ model, scope, grouping, distinct }: Query, list: SelectList) {
  const picker = (names: (string | null)[]) => {
    const positions = names.flatMap((name) =>
      grouping || distinct || name === null ? [] : list.positionOf(scope.own(name).sql),
    );
    return (row: Cell[]) => positions.map((position) => row[position] ?? null);
  };
  const isLabelled = model.labelTemplate !== null && !grouping && !distinct;
  const [key, trash, route] = [picker(model.key), picker([model.softDelete]), picker([model.routeKey])];
  const label = picker(isLabelled ? model.label : []);
  return (row: Cell[]) => ({
    key: key(row).length > 0 ? rowKey(model, model.key, key(row)) : null,
    trashed: trash(row).some((cell) => cell !== null),
    label: isLabelled ? labelFrom(model, label(row)) : undefined,
    route: routeFrom(model, route(row)[0]),
  });
}

/** A page as the grid shows it: huge values cut short, secrets masked, foreign keys labelled. It counts nothing. */
export async function readGridPage(
  database: Database,
  asked: Query,
  { view = 'list', ...request }: PageRequest & { view?: ReadView },
  options: RunOptions = {},
): Promise<Page> {
  const started = performance.now();
  const query = withHidden(asked);
  const { list, valuesOf, misfitsOf } = gridSelection(query);
  const identify = prepareIdentity(query, list);
  const compute = prepareComputed(query, list);
  const loadLinks = prepareLinks(database, query, list, options);
  const loadRelated = prepareEager(database, query, list, { ...options, present: maskInside });

  const { rows, next, previous } = await readPage(database, query, list, requestFor(query, request), options);
  const [links, related] = await Promise.all([loadLinks(rows), loadRelated(rows)]);
  const arranged = arrange(query, gridColumns(query), view);
  const order = arranged.map(([, place]) => place);
  return {
    columns: arranged.map(([column]) => column),
    rows: rows.map((row, index): GridRow => {
      const values = valuesOf(row);
      const notes = misfitsOf(row, values).map((place) => [order.indexOf(place), MISFIT]);
      for (const value of related[index] ?? []) values.push(value === null ? null : JSON.stringify(value));
      for (const text of compute(row)) {
        if (text instanceof Error) notes.push([order.indexOf(values.length), `The template failed: ${text.message}`]);
        values.push(text instanceof Error ? null : text);
      }
      return {
        values: order.map((place) => values[place] ?? null),
        links: order.map((place) => links[index]?.[place] ?? null),
        ...identify(row),
        notes: notes.length > 0 ? (Object.fromEntries(notes) as GridRow['notes']) : undefined,
      };
    }),
    next,
    previous,
    milliseconds: performance.now() - started,
  };
}

export function showSql(statement: Sql, { dialect }: Pick<Database, 'dialect'>): ShownSql {
  const { text, parameters } = render(statement, dialect);
  return { inlined: `${inline(statement, dialect)};`, text, values: parameters.map(({ value }) => toValue(value)) };
}

/** The statement that gives a page's rows, without the previews and the one row more that the grid asks for. */
export async function showPageSql(
  database: Database,
  query: Query,
  request: PageRequest,
  options: RunOptions = {},
): Promise<ShownSql> {
  const { slice } = await planPage(database, query, requestFor(query, request), options);
  const statement = selectSql(query, slice);
  return showSql(
    slice.reversed
      ? sql`-- Read from the end: the grid shows these rows the other way round.\n${statement}`
      : statement,
    database,
  );
}
