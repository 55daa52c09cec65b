import type { GridColumn, Link } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import type { Input } from '@/db/write/batch/types';
import type { ShownRow } from '../../../widgets/grid/marks';
import { isWhole } from '../../../widgets/values/grid-value';
import { isDefault } from './overlay';
import { rowId, type StagedRows, type StagedRow } from './store';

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

/** The row's staged entry, or a blank one. Columns that were not on screen at its first edit are added to `loaded`. */
function entryOf(stagedRows: StagedRows, target: Target): StagedRow {
  const { row } = target;
  const entry = stagedRows.get(idOf(row)) ?? { ...BLANK, key: row.key };
  if (entry.key === null) return entry;
  const seen = byColumn<Value>(target, row.values as Value[], isWhole).filter(([column]) => !entry.set.has(column));
  return { ...entry, loaded: new Map([...seen, ...entry.loaded]) };
}

/** Null removes a row's entry, and so does having nothing left to write. */
export function withRows(stagedRows: StagedRows, rows: (readonly [id: string, row: StagedRow | null])[]): StagedRows {
  const next = new Map(stagedRows);
  for (const [id, row] of rows) {
    if (row && (row.key === null || row.action || row.set.size > 0)) next.set(id, row);
    else next.delete(id);
  }
  return next;
}

/** Whether the input equals the loaded value. They are compared as text, since "5" is typed where 5 was loaded. */
function isAsLoaded(input: Input, loaded: Value | undefined): boolean {
  if (loaded === undefined || isDefault(input)) return false;
  return input === null || loaded === null ? input === loaded : String(input) === String(loaded);
}

/** Stages these values. A value of undefined removes the column's edit. */
function withValues(entry: StagedRow, values: ReadonlyMap<string, Input | undefined>): StagedRow {
  const [set, links] = [new Map(entry.set), new Map(entry.links)];
  for (const [column, input] of values) {
    links.delete(column);
    if (input === undefined || isAsLoaded(input, entry.loaded.get(column))) set.delete(column);
    else set.set(column, input);
  }
  const isProblemFixed = entry.problem && (entry.problem.column === null || values.has(entry.problem.column));
  return { ...entry, set, links, problem: isProblemFixed ? undefined : entry.problem };
}

export function setCells(
  stagedRows: StagedRows,
  edits: (Target & { values: ReadonlyMap<string, Input | undefined> })[],
): StagedRows {
  return withRows(
    stagedRows,
    edits.map((edit) => [idOf(edit.row), withValues(entryOf(stagedRows, edit), edit.values)]),
  );
}

export function addRows(stagedRows: StagedRows, rows: Values[]): StagedRows {
  return withRows(
    stagedRows,
    rows.map((set) => [`new ${++lastNewRow}`, { ...BLANK, set }]),
  );
}

/** A copy takes the row's staged edits along. */
export function duplicateRows(stagedRows: StagedRows, targets: Target[]): StagedRows {
  const copyOf = (target: Target): StagedRow => {
    const { key, values, links } = target.row;
    const { set, copy } = entryOf(stagedRows, target);
    const shown = new Map(byColumn(target, values, isPresent));
    return {
      ...BLANK,
      set,
      links: new Map(byColumn(target, links, isPresent)),
      copy: key ? { key, values: shown } : copy,
    };
  };
  return withRows(
    stagedRows,
    targets.map((target) => [`new ${++lastNewRow}`, copyOf(target)]),
  );
}

/** Marks rows to be deleted or restored, or with undefined neither. Deleting a new row just drops it. */
export function setAction(stagedRows: StagedRows, targets: Target[], action: StagedRow['action']): StagedRows {
  return withRows(
    stagedRows,
    targets.map((target) => {
      const entry = entryOf(stagedRows, target);
      return [idOf(target.row), entry.key ? { ...entry, action } : action === 'delete' ? null : entry];
    }),
  );
}

export const dropRows = (stagedRows: StagedRows, ids: string[]) =>
  withRows(
    stagedRows,
    ids.map((id) => [id, null]),
  );

/** Names the parent of a staged foreign key, unless the cell has been edited again since. */
export function setLink(stagedRows: StagedRows, id: string, column: string, input: Input, link: Link): StagedRows {
  const entry = stagedRows.get(id);
  if (entry?.set.get(column) !== input) return stagedRows;
  return withRows(stagedRows, [[id, { ...entry, links: new Map(entry.links).set(column, link) }]]);
}
