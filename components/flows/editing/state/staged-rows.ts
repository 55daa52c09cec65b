import type { GridColumn, Link } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import type { Input } from '@/db/write/batch/types';
import type { ShownRow } from '../../../widgets/grid/marks';
import { isWhole } from '../../../widgets/values/grid-value';
import { isDefault } from './overlay';
import { rowId, type Draft, type StagedRow } from './store';

export type Values = ReadonlyMap<string, Input>;

/** A row on screen, with the columns that its values are in. */
export interface Target {
  row: ShownRow;
  columns: readonly GridColumn[];
}

const BLANK: StagedRow = { key: null, loaded: new Map(), set: new Map(), links: new Map() };
let lastNewRow = 0;

export const idOf = (row: ShownRow) => row.staged?.id ?? (row.key ? rowId(row.key) : '');

const isPresent = <T>(item: T | null): item is T => item !== null;

function byColumn<T>({ columns }: Target, items: readonly (T | null)[], kept: (item: T | null) => item is T) {
  return columns.flatMap(({ column }, index) => {
    const item = items[index] ?? null;
    return column !== null && kept(item) ? [[column, item] as const] : [];
  });
}

/** The row's entry. Columns that were out of sight at its first edit join `loaded` now. */
function entryOf(draft: Draft, target: Target): StagedRow {
  const { row } = target;
  const entry = draft.get(idOf(row)) ?? { ...BLANK, key: row.key };
  if (entry.key === null) return entry;
  const seen = byColumn<Value>(target, row.values as Value[], isWhole).filter(([column]) => !entry.set.has(column));
  return { ...entry, loaded: new Map([...seen, ...entry.loaded]) };
}

/** Null removes a row's entry, and so does having nothing left to write. */
export function withRows(draft: Draft, rows: (readonly [id: string, row: StagedRow | null])[]): Draft {
  const next = new Map(draft);
  for (const [id, row] of rows) {
    if (row && (row.key === null || row.action || row.set.size > 0)) next.set(id, row);
    else next.delete(id);
  }
  return next;
}

/** Typed text is the same as the number or the truth that it spells. */
function isAsLoaded(input: Input, loaded: Value | undefined): boolean {
  if (loaded === undefined || isDefault(input)) return false;
  return input === null || loaded === null ? input === loaded : String(input) === String(loaded);
}

/** Undefined takes a column's edit back. */
function withValues(entry: StagedRow, values: ReadonlyMap<string, Input | undefined>): StagedRow {
  const [set, links] = [new Map(entry.set), new Map(entry.links)];
  for (const [column, input] of values) {
    links.delete(column);
    if (input === undefined || isAsLoaded(input, entry.loaded.get(column))) set.delete(column);
    else set.set(column, input);
  }
  const mended = entry.problem && (entry.problem.column === null || values.has(entry.problem.column));
  return { ...entry, set, links, problem: mended ? undefined : entry.problem };
}

export function setCells(draft: Draft, edits: (Target & { values: ReadonlyMap<string, Input | undefined> })[]): Draft {
  return withRows(
    draft,
    edits.map((edit) => [idOf(edit.row), withValues(entryOf(draft, edit), edit.values)]),
  );
}

export function addRows(draft: Draft, rows: Values[]): Draft {
  return withRows(
    draft,
    rows.map((set) => [`new ${++lastNewRow}`, { ...BLANK, set }]),
  );
}

/** A copy takes the row's staged edits along. */
export function duplicateRows(draft: Draft, targets: Target[]): Draft {
  const copyOf = (target: Target): StagedRow => {
    const { key, values, links } = target.row;
    const { set, copy } = entryOf(draft, target);
    const shown = new Map(byColumn(target, values, isPresent));
    return {
      ...BLANK,
      set,
      links: new Map(byColumn(target, links, isPresent)),
      copy: key ? { key, values: shown } : copy,
    };
  };
  return withRows(
    draft,
    targets.map((target) => [`new ${++lastNewRow}`, copyOf(target)]),
  );
}

/** Undefined takes the action back. Deleting a new row just drops it. */
export function setAction(draft: Draft, targets: Target[], action: StagedRow['action']): Draft {
  return withRows(
    draft,
    targets.map((target) => {
      const entry = entryOf(draft, target);
      return [idOf(target.row), entry.key ? { ...entry, action } : action === 'delete' ? null : entry];
    }),
  );
}

export const dropRows = (draft: Draft, ids: string[]) =>
  withRows(
    draft,
    ids.map((id) => [id, null]),
  );

/** Names the parent of a staged foreign key, unless the cell has been edited again since. */
export function setLink(draft: Draft, id: string, column: string, input: Input, link: Link): Draft {
  const entry = draft.get(id);
  if (entry?.set.get(column) !== input) return draft;
  return withRows(draft, [[id, { ...entry, links: new Map(entry.links).set(column, link) }]]);
}
