import { useSyncExternalStore } from 'react';
import type { GridValue, Link, RowKey } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import type { Input } from '@/db/write/batch/types';

/** What is to happen to one row. Columns are in maps, since one may be called `constructor`. */
export interface StagedRow {
  /** Null for a new row. */
  key: RowKey | null;
  /** The whole values that were on screen when the row was first edited. */
  loaded: ReadonlyMap<string, Value>;
  set: ReadonlyMap<string, Input>;
  /** The parents that the staged foreign keys point at, where they are known. */
  links: ReadonlyMap<string, Link>;
  action?: 'delete' | 'restore';
  /** The row that a new one duplicates. Its values are only shown: the server copies them. */
  copy?: { key: RowKey; values: ReadonlyMap<string, GridValue> };
  /** Why the last plan refused the row. */
  problem?: { column: string | null; message: string };
}

/** The staged rows of one model, by `rowId`. */
export type Draft = ReadonlyMap<string, StagedRow>;

/** By model. */
export type Drafts = ReadonlyMap<string, Draft>;

export const NO_DRAFT: Draft = new Map();
const STEPS_KEPT = 100;

export const rowId = (key: RowKey) => JSON.stringify(Object.entries(key).sort(([a], [b]) => (a < b ? -1 : 1)));

/** An empty entry is left out. */
function withEntry<Entry extends { size: number }>(all: ReadonlyMap<string, Entry>, name: string, entry: Entry) {
  const next = new Map(all);
  if (entry.size > 0) next.set(name, entry);
  else next.delete(name);
  return next;
}

export function createStore() {
  let drafts: Drafts = new Map();
  let shelved: ReadonlyMap<string, Drafts> = new Map();
  const earlier = new Map<string, Draft[]>();
  const listeners = new Set<() => void>();
  const writeListeners = new Set<(model: string, written: Draft) => void>();
  const draftOf = (model: string) => drafts.get(model) ?? NO_DRAFT;

  function put(model: string, draft: Draft) {
    drafts = withEntry(drafts, model, draft);
    for (const listener of listeners) listener();
  }

  function shelve(database: string, left: Drafts) {
    shelved = withEntry(shelved, database, left);
    for (const listener of listeners) listener();
  }

  /** After a write there is no stepping back, since earlier drafts hold what has been written. */
  function settle(model: string, left: Draft) {
    earlier.delete(model);
    put(model, left);
  }

  return {
    /** Only models with something staged. */
    drafts: () => drafts,
    draftOf,
    /** By database: what was staged on those that the tab has left. */
    shelved: () => shelved,
    /** Staged edits belong to their database, and wait until the tab is back there. */
    switchDatabase(from: string, to: string) {
      const left = drafts;
      drafts = shelved.get(to) ?? new Map();
      earlier.clear();
      shelve(to, new Map());
      shelve(from, left);
    },
    shelve,
    subscribe: (listener: () => void) => {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    /** A step of the user's, which `stepBack` takes back. */
    stage(model: string, change: (draft: Draft) => Draft) {
      const before = draftOf(model);
      earlier.set(model, [...(earlier.get(model) ?? []), before].slice(-STEPS_KEPT));
      put(model, change(before));
    },
    /** Adds what the server has said. It is no step of its own. */
    annotate: (model: string, change: (draft: Draft) => Draft) => put(model, change(draftOf(model))),
    stepBack(model: string) {
      const before = earlier.get(model)?.pop();
      if (before) put(model, before);
    },
    onWritten(listener: (model: string, written: Draft) => void) {
      writeListeners.add(listener);
      return () => void writeListeners.delete(listener);
    },
    /** The whole draft has been applied. */
    markWritten(model: string) {
      for (const listener of writeListeners) listener(model, draftOf(model));
      settle(model, NO_DRAFT);
    },
    settle,
  };
}

/** Every unsaved edit of this tab. */
export const staged = createStore();

export const useDrafts = () => useSyncExternalStore(staged.subscribe, staged.drafts, staged.drafts);

export const useShelvedDrafts = () => useSyncExternalStore(staged.subscribe, staged.shelved, staged.shelved);

export const useDraft = (model: string) =>
  useSyncExternalStore(
    staged.subscribe,
    () => staged.draftOf(model),
    () => NO_DRAFT,
  );
