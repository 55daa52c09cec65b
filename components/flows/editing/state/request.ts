import type { Path } from '@/db/base/errors/errors';
import { withRows } from './staged-rows';
import type { Draft } from './store';

/** The entries behind each list of an edit request, in its order. */
export function partsOf(draft: Draft) {
  const entries = [...draft].map(([id, row]) => ({ id, ...row }));
  const present = entries.flatMap(({ key, ...entry }) => (key ? [{ key, ...entry }] : []));
  return {
    updates: present.filter(({ set, action }) => set.size > 0 && action !== 'delete'),
    inserts: entries.filter(({ key }) => key === null),
    deletes: present.filter(({ action }) => action === 'delete'),
    restores: present.filter(({ action }) => action === 'restore'),
  };
}

export function editRequest(model: string, draft: Draft) {
  const { updates, inserts, deletes, restores } = partsOf(draft);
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

/** Marks the cell at a path of the draft's request, such as `['updates', 2, 'set', 'price']`. */
export function withProblem(draft: Draft, [list, index, , column]: Path, message: string): Draft {
  const parts = new Map<unknown, { id: string }[]>(Object.entries(partsOf(draft)));
  const id = parts.get(list)?.[Number(index)]?.id ?? '';
  const row = draft.get(id);
  if (!row) return draft;
  return withRows(draft, [
    [id, { ...row, problem: { column: column === undefined ? null : String(column), message } }],
  ]);
}
