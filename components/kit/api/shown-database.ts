import { useEffect, useSyncExternalStore } from 'react';
import type { ApiError } from './read-error';

const HEADER = 'Rowsmith-Database';

let state = {
  /** The database whose rows this tab shows. Null until the first is known. */
  identity: null as string | null,
  /** How often the tab has moved to another. */
  moves: 0,
  /** The open dialogs, editors and forms. What was typed into them is meant for this database. */
  holds: 0,
};
const listeners = new Set<() => void>();

function update(change: Partial<typeof state>): void {
  state = { ...state, ...change };
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

const usePart = <T>(pick: () => T) => useSyncExternalStore(subscribe, pick, pick);

export const shownDatabase = () => state.identity;
export const useShownDatabase = () => usePart(shownDatabase);
export const useDatabaseMoves = () => usePart(() => state.moves);
export const useIsDatabaseHeld = () => usePart(() => state.holds > 0);

export function showDatabase(identity: string): void {
  update({ identity, moves: state.moves + (state.identity === null ? 0 : 1) });
}

/** While the component is on screen, the tab does not follow a switch of database by itself. */
export function useHoldDatabase(holds = true): void {
  useEffect(() => {
    if (!holds) return;
    update({ holds: state.holds + 1 });
    return () => update({ holds: state.holds - 1 });
  }, [holds]);
}

/** Every request says which database it is meant for, and the server refuses it on any other. */
export const databaseHeader = () => (state.identity === null ? {} : { [HEADER]: encodeURIComponent(state.identity) });

export const isOtherDatabase = ({ path }: ApiError) => path?.[0] === HEADER;
