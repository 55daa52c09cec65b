import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import { toast } from 'sonner';
import { staged } from '../../flows/editing/state/store';
import { showDatabase, shownDatabase, useIsDatabaseHeld, useShownDatabase } from '../../kit/api/shown-database';
import { useTRPC } from '../../kit/api/trpc';
import { useStatus, type Status } from '../../kit/api/use-status';

/** Tells the browser's other tabs to look at the connection now, and not at their next poll. */
const CHANNEL = 'rowsmith-connection';

/** Moves the tab to a status's database. Nothing read from the last one, or staged there, passes for this one's. */
function useMove() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  return ({ identity }: Status) => {
    const left = shownDatabase();
    if (identity !== null && identity !== left) {
      // Their buttons, such as Undo, are about the last one.
      toast.dismiss();
      if (left !== null) staged.switchDatabase(left, identity);
      showDatabase(identity);
    }
    const cache = queryClient.getQueryCache();
    const kept = [...cache.findAll(trpc.project.status.queryFilter()), ...cache.findAll(trpc.env.pathFilter())];
    void queryClient.resetQueries({ predicate: (query) => !kept.includes(query) });
  };
}

/** Call it when this tab has made Rowsmith connect anew. */
export function useAdoptConnection() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const move = useMove();
  return (status: Status) => {
    // A poll that is under way may tell of the last database.
    void queryClient.cancelQueries(trpc.project.status.queryFilter());
    queryClient.setQueryData(trpc.project.status.queryKey(), status);
    move(status);
    const channel = new BroadcastChannel(CHANNEL);
    channel.postMessage(null);
    channel.close();
  };
}

/**
 * Follows a switch of database that was made elsewhere: in another tab, or by a restart. It waits while something is
 * being typed, and until then gives the two databases and the function that follows at once.
 */
export function useFollowConnection() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const [status, shown, isHeld, move] = [useStatus(), useShownDatabase(), useIsDatabaseHeld(), useMove()];
  const connected = status?.identity ?? null;

  useEffect(() => {
    const channel = new BroadcastChannel(CHANNEL);
    channel.onmessage = () => void queryClient.invalidateQueries(trpc.project.status.queryFilter());
    return () => channel.close();
  }, [queryClient, trpc]);

  function follow() {
    if (!status) return;
    move(status);
    toast(`Rowsmith is now connected to ${status.identity ?? ''}`);
  }
  const onChange = useEffectEvent(() => {
    // The cache may be ahead of this render.
    const latest = queryClient.getQueryData(trpc.project.status.queryKey())?.identity;
    if (connected === null || connected !== latest || connected === shownDatabase()) return;
    if (shownDatabase() === null) showDatabase(connected);
    else if (!isHeld) follow();
  });
  useEffect(() => onChange(), [connected, isHeld]);

  return isHeld && shown !== null && connected !== null && connected !== shown ? { shown, connected, follow } : null;
}
