import type { Model } from '@/db/model/types/types';
import type { Conflict } from '@/db/write/batch/types';
import { addRows, dropRows, withRows } from './staged-rows';
import { rowId, type StagedRows, type StagedRow } from './store';

export type Resolution = 'mine' | 'theirs' | 'loaded';

const writableIn = (model: Model) =>
  new Set(model.columns.filter(({ generated }) => generated === undefined).map(({ name }) => name));

/** A row that is gone can be put back only if all of it was loaded: no secret, no huge value, no column left out. */
export const canReinsert = (model: Model, { loaded }: StagedRow) =>
  [...writableIn(model)].every((name) => loaded.has(name));

export function resolve(
  stagedRows: StagedRows,
  model: Model,
  { key, theirs }: Conflict,
  resolution: Resolution,
): StagedRows {
  const id = rowId(key);
  const row = stagedRows.get(id);
  if (!row || resolution === 'theirs') return dropRows(stagedRows, [id]);
  const writable = writableIn(model);
  const asLoaded = [...row.loaded].filter(([name]) => writable.has(name));
  if (theirs === null) {
    return addRows(dropRows(stagedRows, [id]), [new Map([...asLoaded, ...(resolution === 'mine' ? row.set : [])])]);
  }
  const loaded = new Map([...row.loaded, ...Object.entries(theirs)]);
  const set = resolution === 'mine' ? row.set : new Map(asLoaded.filter(([name]) => Object.hasOwn(theirs, name)));
  return withRows(stagedRows, [[id, { ...row, loaded, set, links: resolution === 'mine' ? row.links : new Map() }]]);
}
