import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { readError } from '../../kit/api/read-error';
import { abortable, useTRPC } from '../../kit/api/trpc';
import { browseUrl, type BrowseView, type Params } from '../../kit/navigation/urls';
import { useNavigate } from '../../kit/navigation/use-navigate';
import type { SortKey } from '../../widgets/grid/sort';
import { usedParams, withSort } from './conditions';
import { useRawSql } from './raw-sql';
import { FRESH_MS, pageInput, usePageRequest, usePageSize } from './use-page-request';

/** Changes to the filter that come closer together than this are one step for Back. */
const SAME_EDIT_MS = 1500;
/** How long the URL waits for the next page's rows. Drawing the screen once, not twice, halves the time of a page turn. */
const ROWS_WAIT_MS = 80;

/** The rows of a view, and the ways to move from it to another. */
export function useBrowse(view: BrowseView) {
  const navigate = useNavigate();
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const [size, storeSize] = usePageSize();
  const requestPage = usePageRequest();
  const params = usedParams(view.where, view.params);
  const input = pageInput({ ...view, params }, size);
  const rawSql = useRawSql(view.where, view.saved?.conditions);
  const enabled = view.tab === 'data' && rawSql.waiting.length === 0;
  const query = useQuery(
    trpc.rows.page.queryOptions(input, {
      ...abortable,
      placeholderData: keepPreviousData,
      staleTime: FRESH_MS,
      enabled,
    }),
  );

  // A plan or a chart reads no page, but the builder still needs to know what is wrong.
  const showsOther = view.tab === 'plan' || view.tab === 'chart';
  const statement = useQuery(trpc.rows.sql.queryOptions(input, { enabled: showsOther && rawSql.waiting.length === 0 }));
  const error = showsOther ? statement.error : query.error;

  // The last rows stay on screen until the next arrive, and so does the view that they belong to.
  const [shownView, setShownView] = useState(view);
  if (!query.isPlaceholderData && browseUrl(shownView) !== browseUrl(view)) setShownView(view);

  const go = (change: Partial<BrowseView>, options?: { replace: boolean }) =>
    navigate(browseUrl({ ...view, ...change }), options);
  const setWhere = (where: string, options?: { replace: boolean }) =>
    go({ where, params: usedParams(where, view.params), page: 1, cursor: undefined }, options);
  /** Goes to another page or order of the same rows, unless the user has gone elsewhere while they were fetched. */
  const turn = (change: Partial<Pick<BrowseView, 'where' | 'page' | 'cursor'>>) => {
    const from = location.href;
    const rowsOrTimeout = new Promise<void>((resolve) => {
      if (enabled) requestPage({ ...view, params, ...change }, resolve);
      setTimeout(resolve, enabled ? ROWS_WAIT_MS : 0);
    });
    void rowsOrTimeout.then(() => {
      if (location.href === from) go({ params, ...change });
    });
  };
  const lastEdit = useRef(-Infinity);
  const asEdit = () => {
    const replace = performance.now() - lastEdit.current < SAME_EDIT_MS;
    lastEdit.current = performance.now();
    return { replace };
  };
  return {
    view,
    shownView,
    rawSql,
    input,
    query,
    /** This view's own page, never the one before. */
    page: query.isPlaceholderData || query.error ? undefined : query.data,
    error: error && readError(error),
    go,
    turn,
    setWhere,
    setSort: (sort: SortKey[]) => turn({ where: withSort(view.where, sort), page: 1, cursor: undefined }),
    editWhere: (where: string) => {
      rawSql.typed(where);
      setWhere(where, asEdit());
    },
    editParams: (next: Params) => go({ params: next, page: 1, cursor: undefined }, asEdit()),
    reload: () => {
      // It is by reading the rows that the server learns of a changed schema.
      const rows = enabled ? query.refetch() : Promise.resolve();
      void rows.then(() => queryClient.invalidateQueries(trpc.models.catalog.queryFilter()));
      void queryClient.invalidateQueries(trpc.queries.pathFilter());
      void queryClient.resetQueries(trpc.rows.count.queryFilter());
    },
    setSize: (next: number) => {
      storeSize(next);
      setWhere(view.where);
    },
  };
}

export type Browse = ReturnType<typeof useBrowse>;
