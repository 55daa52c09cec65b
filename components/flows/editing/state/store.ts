import { useSyncExternalStore } from 'react';
import type { GridValue, Link, RowKey } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import type { Input } from '@/db/write/batch/types';

/** What is to happen to one row. Columns are in maps, since one may be called `constructor`. */
export interface StagedRow {
  /** Null for a new row. */
  key: RowKey | null;
  /** The row's values when it was first edited, to detect another writer. Cut and masked values are left out. */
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
export type StagedRows = ReadonlyMap<string, StagedRow>;

export type StagedByModel = ReadonlyMap<string, StagedRows>;

export const NOTHING_STAGED: StagedRows = new Map();
const STEPS_KEPT = 100;

export const rowId = (key: RowKey) => JSON.stringify(Object.entries(key).sort(([a], [b]) => (a < b ? -1 : 1)));

/** A copy of `all` with this entry set, or removed if it is empty. */
function withEntry<Entry extends { size: number }>(all: ReadonlyMap<string, Entry>, name: string, entry: Entry) {
  const next = new Map(all);
  if (entry.size > 0) next.set(name, entry);
  else next.delete(name);
  return next;
}

export function createStore() {
  let byModel: StagedByModel = new Map();
  let shelved: ReadonlyMap<string, StagedByModel> = new Map();
  const undoSteps = new Map<string, StagedRows[]>();
  const listeners = new Set<() => void>();
  const writeListeners = new Set<(model: string, written: StagedRows) => void>();
  const rowsOf = (model: string) => byModel.get(model) ?? NOTHING_STAGED;

  function put(model: string, stagedRows: StagedRows) {
    byModel = withEntry(byModel, model, stagedRows);
    for (const listener of listeners) listener();
  }

  function shelve(database: string, left: StagedByModel) {
    shelved = withEntry(shelved, database, left);
    for (const listener of listeners) listener();
  }

  /** Leaves only `left` staged after a write. The undo steps are dropped, or they would stage the written edits again. */
  function settle(model: string, left: StagedRows) {
    undoSteps.delete(model);
    put(model, left);
  }

  return {
    /** Only models with something staged. */
    byModel: () => byModel,
    rowsOf,
    /** The edits that were staged on other databases before the tab switched away from them, by database. */
    shelved: () => shelved,
    /** Staged edits belong to their database, and wait until the tab is back there. */
    switchDatabase(from: string, to: string) {
      const left = byModel;
      byModel = shelved.get(to) ?? new Map();
      undoSteps.clear();
      shelve(to, new Map());
      shelve(from, left);
    },
    shelve,
    subscribe: (listener: () => void) => {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    /** Makes an edit of the user's, which `stepBack` can undo. */
    stage(model: string, change: (stagedRows: StagedRows) => StagedRows) {
      const before = rowsOf(model);
      undoSteps.set(model, [...(undoSteps.get(model) ?? []), before].slice(-STEPS_KEPT));
      put(model, change(before));
    },
    /** Adds an answer of the server, such as a refusal or a parent's label, without making an undo step. */
    annotate: (model: string, change: (stagedRows: StagedRows) => StagedRows) => put(model, change(rowsOf(model))),
    stepBack(model: string) {
      const before = undoSteps.get(model)?.pop();
      if (before) put(model, before);
    },
    onWritten(listener: (model: string, written: StagedRows) => void) {
      writeListeners.add(listener);
      return () => void writeListeners.delete(listener);
    },
    /** Call it when all of the model's staged rows have been written. */
    markWritten(model: string) {
      for (const listener of writeListeners) listener(model, rowsOf(model));
      settle(model, NOTHING_STAGED);
    },
    settle,
  };
}

/** Every unsaved edit of this tab. */
export const staged = createStore();

export const useStagedByModel = () => useSyncExternalStore(staged.subscribe, staged.byModel, staged.byModel);

export const useShelved = () => useSyncExternalStore(staged.subscribe, staged.shelved, staged.shelved);

export const useStagedRows = (model: string) =>
  useSyncExternalStore(
    staged.subscribe,
    () => staged.rowsOf(model),
    () => NOTHING_STAGED,
  );
