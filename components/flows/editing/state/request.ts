import type { Path } from '@/db/base/errors/errors';
import { withRows } from './staged-rows';
import type { StagedRows } from './store';

/** The staged rows, sorted into the lists of an edit request and in the same order as there. */
export function partsOf(stagedRows: StagedRows) {
  const entries = [...stagedRows].map(([id, row]) => ({ id, ...row }));
  const present = entries.flatMap(({ key, ...entry }) => (key ? [{ key, ...entry }] : []));
  return {
    updates: present.filter(({ set, action }) => set.size > 0 && action !== 'delete'),
    inserts: entries.filter(({ key }) => key === null),
    deletes: present.filter(({ action }) => action === 'delete'),
    restores: present.filter(({ action }) => action === 'restore'),
  };
}

export function editRequest(model: string, stagedRows: StagedRows) {
  const { updates, inserts, deletes, restores } = partsOf(stagedRows);
  return {
    kind: 'edit' as const,
    model,
    updates: updates.map(({ key, set, loaded }) => ({
      key,
      set: Object.fromEntries(set),
      loaded: Object.fromEntries(loaded),
    })),
    inserts: inserts.map(({ set, copy }) => ({ values: Object.fromEntries(set), copyOf: copy?.key })),
    deletes: deletes.map(({ key }) => key),
    restores: restores.map(({ key }) => key),
    // A restored row that is edited too is checked as an update.
    seen: [...deletes, ...restores.filter(({ set }) => set.size === 0)].map(({ key, loaded }) => ({
      key,
      loaded: Object.fromEntries(loaded),
    })),
  };
}

/** Marks the cell at a path of the edit request, such as `['updates', 2, 'set', 'price']`. */
export function withProblem(stagedRows: StagedRows, [list, index, , column]: Path, message: string): StagedRows {
  const parts = new Map<unknown, { id: string }[]>(Object.entries(partsOf(stagedRows)));
  const id = parts.get(list)?.[Number(index)]?.id ?? '';
  const row = stagedRows.get(id);
  if (!row) return stagedRows;
  return withRows(stagedRows, [
    [id, { ...row, problem: { column: column === undefined ? null : String(column), message } }],
  ]);
}
