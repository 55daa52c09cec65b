import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import type { Count, Page } from '@/db/base/values/grid-types';
import { abortable, useTRPC } from '../../kit/api/trpc';
import { readParams } from '../../kit/navigation/urls';
import { usedParams, withSort } from './conditions';

/** How many rows match. It asks nothing until `page` has arrived, and nothing at all when that page holds them all. */
export function useCount(model: string, conditions: string, page: Page | undefined) {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const params = usedParams(conditions, readParams(useSearchParams()));
  const input = { model, conditions: withSort(conditions, []), params };
  const whole =
    page && page.next === null && page.previous === null ? { count: page.rows.length, exact: true } : undefined;
  const cheap = useQuery(
    trpc.rows.count.queryOptions(
      { ...input, exact: false },
      { ...abortable, enabled: page !== undefined && !whole, staleTime: 5000 },
    ),
  );
  const exactOptions = trpc.rows.count.queryOptions(
    { ...input, exact: true },
    { ...abortable, enabled: false, gcTime: 0 },
  );
  const exact = useQuery(exactOptions);
  const count: Count | undefined = whole ?? (cheap.data?.exact ? cheap.data : (exact.data ?? cheap.data));
  return {
    count,
    error: exact.error ?? cheap.error,
    counting: exact.isFetching,
    countExactly: () => void exact.refetch(),
    cancel: () => void queryClient.cancelQueries({ queryKey: exactOptions.queryKey }),
  };
}
