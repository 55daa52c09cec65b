import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { toast } from 'sonner';
import type { SavedKind } from '@/db/read/saved/saved';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { withRenamed } from '../rows/conditions';
import type { Browse } from '../rows/use-browse';
import { KINDS } from './kinds';

export interface SavedItem {
  kind: SavedKind;
  name: string;
}

/** Changes to what rowsmith.json holds for the model on screen. The view follows what it shows to its new name. */
export function useSaving({ view, go }: Browse) {
  const [trpc, client, queryClient] = [useTRPC(), useTRPCClient(), useQueryClient()];
  const { model, where, saved } = view;
  /** Settles once the screen has moved on from the saved query that it shows now. */
  const leftRef = useRef<Promise<void>>(undefined);
  useEffect(() => {
    let leave: () => void;
    leftRef.current = new Promise((resolve) => (leave = resolve));
    return () => leave();
  }, [saved?.name]);
  const refresh = () =>
    Promise.all([
      queryClient.invalidateQueries(trpc.queries.list.queryFilter()),
      queryClient.invalidateQueries(trpc.models.catalog.queryFilter()),
    ]);

  async function follow({ kind, name }: SavedItem, to?: string) {
    if (kind !== 'query') go({ where: withRenamed(where, kind, name, to) }, { replace: true });
    else if (saved?.name === name && to !== name) {
      const renamed = to === undefined ? undefined : { ...saved, name: to };
      // Known under both names until the URL has changed, so that the screen never goes away.
      if (renamed) queryClient.setQueryData(trpc.queries.list.queryKey(), (list = []) => [...list, renamed]);
      const left = leftRef.current;
      go({ saved: renamed }, { replace: true });
      await left;
    }
    await refresh();
  }

  return {
    save: useMutation({
      async mutationFn(item: SavedItem & { columns: string[]; replace: boolean }) {
        await client.queries.save.mutate({ ...item, model, conditions: where });
        await refresh();
        toast.success(`Saved the ${KINDS[item.kind].noun} "${item.name}" in rowsmith.json.`);
        if (item.kind !== 'query') return;
        const stored = queryClient.getQueryData(trpc.queries.list.queryKey())?.find(({ name }) => name === item.name);
        if (stored) go({ saved: stored, where: stored.conditions }, { replace: true });
      },
    }),
    /** Renames it, or without `to` deletes it. */
    change: useMutation({
      async mutationFn({ to, ...item }: SavedItem & { to?: string }) {
        if (to === undefined) await client.queries.remove.mutate({ ...item, model });
        else await client.queries.rename.mutate({ ...item, model, to });
        await follow(item, to);
      },
    }),
  };
}
