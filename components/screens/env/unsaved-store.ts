import { useSyncExternalStore } from 'react';
import type { Edit } from '@/server/features/env/edit-schema';

/** What has been done to a file and not yet saved. */
export interface Unsaved {
  /** The version of the file on disk when the first edit was made. */
  version?: string;
  /** The edits of each action, so that Undo takes back a whole one. */
  steps: Edit[][];
  /** Typed in the text mode, and not yet made into a step. */
  text?: string;
}

const NOTHING: Unsaved = { steps: [] };

// In memory only, since edits hold secrets. They outlive a visit to another screen, and the browser asks before a reload.
const files = new Map<string, Unsaved>();
const listeners = new Set<() => void>();
const askBeforeLeaving = (event: Event) => event.preventDefault();

export const unsavedOf = (file: string) => files.get(file) ?? NOTHING;

export function setUnsaved(file: string, unsaved: Unsaved = NOTHING): void {
  if (unsaved.steps.length > 0 || unsaved.text !== undefined) files.set(file, unsaved);
  else files.delete(file);
  if (files.size > 0) window.addEventListener('beforeunload', askBeforeLeaving);
  else window.removeEventListener('beforeunload', askBeforeLeaving);
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function useUnsaved(file: string): Unsaved {
  return useSyncExternalStore(
    subscribe,
    () => unsavedOf(file),
    () => NOTHING,
  );
}
