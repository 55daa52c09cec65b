import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { Model } from '@/db/model/types/types';
import { useTRPC } from './trpc';

export interface Catalog {
  /** Empty until the catalog has arrived. */
  models: Model[];
  byName: ReadonlyMap<string, Model>;
  isPending: boolean;
  error: unknown;
}

export function useCatalog(): Catalog {
  const trpc = useTRPC();
  const { data, isPending, error } = useQuery(
    trpc.models.catalog.queryOptions(undefined, { staleTime: Infinity, retryOnMount: false }),
  );
  return useMemo(() => {
    const models: Model[] = data?.models ?? [];
    return { models, byName: new Map(models.map((model) => [model.name, model])), isPending, error };
  }, [data, isPending, error]);
}
