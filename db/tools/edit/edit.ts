import type { RowKey } from '../../base/values/grid-types';
import type { Cell, Value } from '../../base/values/types';
import { toShown } from '../../model/casts/read';
import { findColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { byColumns, columnNames, picker, type Row } from '../../write/batch/batch';
import { rowName } from '../../write/batch/presentation';
import { deleteRows, restoreRows, type DeletingChange } from '../../write/behaviours/trash';
import { Updates } from '../../write/behaviours/updates';
import type { PlannerDraft } from '../../write/draft/boundary';
import { DEFAULT, readValues, type Values } from '../../write/draft/inputs';
import { existingBatches, existingRows } from './keys';

/** Edits to single rows of one model. */
export interface Edits {
  model: string;
  /** `loaded` is the row as the user saw it. If it differs now, that is a conflict. */
  updates?: { key: RowKey; set: Values; loaded?: Record<string, Value> }[];
  /** `copyOf` gives the values that are left out. */
  inserts?: { values: Values; copyOf?: RowKey }[];
  deletes?: RowKey[];
  restores?: RowKey[];
  /** Rows of `deletes` and `restores` as the user saw them. One that differs now is a conflict. */
  seen?: { key: RowKey; loaded: Record<string, Value> }[];
  /** Deletes skip the trash. */
  force?: boolean;
}

/** Whether the row is still as the user saw it. If not, the draft is told of the conflict. */
function checkLoaded(draft: PlannerDraft, model: Model, key: RowKey, row: Row, loaded: Record<string, Value>): boolean {
  const theirs = model.columns.flatMap((column, index): [string, Value][] => {
    const now = toShown(row[index] ?? null, column);
    return Object.hasOwn(loaded, column.name) && loaded[column.name] !== now ? [[column.name, now]] : [];
  });
  if (theirs.length > 0)
    draft.conflict({ model: model.name, key, reason: 'has been changed', theirs: Object.fromEntries(theirs) });
  return theirs.length === 0;
}

/** Those rows of `keys` that are still there, and as the user saw them. */
async function* unchangedRows(
  draft: PlannerDraft,
  model: Model,
  keys: RowKey[],
  seen: Edits['seen'] = [],
): AsyncGenerator<Row[]> {
  const idOf = (key: RowKey) => JSON.stringify(model.key.map((name) => key[name]));
  const loadedOf = new Map(seen.map(({ key, loaded }) => [idOf(key), loaded]));
  for await (const found of existingBatches(draft, model, keys)) {
    yield found.flatMap(([place, row]) => {
      const key = keys[place] as RowKey;
      return checkLoaded(draft, model, key, row, loadedOf.get(idOf(key)) ?? {}) ? [row] : [];
    });
  }
}

async function planUpdates(draft: PlannerDraft, model: Model, updates: NonNullable<Edits['updates']>): Promise<void> {
  const edits = [];
  for (const [index, { key, set, loaded = {} }] of updates.entries())
    edits.push({
      key,
      loaded,
      ...(await readValues(draft, model, set, { row: rowName(key), path: ['updates', index, 'set'] })),
    });

  const writes = new Updates(draft, model);
  for await (const found of existingBatches(
    draft,
    model,
    updates.map(({ key }) => key),
  )) {
    const planned: { columns: string[]; item: [Row, Cell[]] }[] = [];
    for (const [place, row] of found) {
      const edit = edits[place];
      if (!edit || draft.isDeleted(model, row) || !checkLoaded(draft, model, edit.key, row, edit.loaded)) continue;
      planned.push({ columns: edit.columns, item: [row, edit.cellsFor(row)] });
    }
    for (const [columns, changes] of byColumns(planned)) await writes.add(columns, changes);
  }
  await writes.finish();
}

/** The columns that a duplicate takes from its original. */
function copiedColumns(model: Model): string[] {
  const fresh = [
    model.createdAt,
    model.updatedAt,
    model.softDelete,
    model.slug?.column,
    ...model.identifiers.map(({ column }) => column),
  ];
  return model.columns
    .filter((column) => !column.autoIncrement && column.generated === undefined && !fresh.includes(column.name))
    .filter((column) => !(model.key.includes(column.name) && model.key.length === 1 && column.default !== null))
    .map(({ name }) => name);
}

async function planInserts(draft: PlannerDraft, model: Model, inserts: NonNullable<Edits['inserts']>): Promise<void> {
  const planned: { columns: string[]; item: Cell[] }[] = [];
  for (const [index, { values, copyOf }] of inserts.entries()) {
    const given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== DEFAULT));
    const { columns, cells } = await readValues(draft, model, given, {
      row: `New row ${index + 1}`,
      path: ['inserts', index, 'values'],
    });
    const [original] = copyOf ? await existingRows(draft, model, [copyOf]) : [];
    if (copyOf && !original) continue;
    const named = Object.keys(values).map((name) => findColumn(model, name)?.name);
    const copied = original ? copiedColumns(model).filter((name) => !named.includes(name)) : [];
    planned.push({
      columns: [...columns, ...copied],
      item: [...cells, ...picker(columnNames(model), copied)(original ?? [])],
    });
  }
  for (const [columns, rows] of byColumns(planned)) await draft.insert(model, columns, rows);
}

function titleOf({ model, updates = [], inserts = [], deletes = [], restores = [], force }: Edits): string {
  const [only, another] = [
    updates.length > 0 && `Edit ${model}`,
    inserts.length > 0 && `Insert into ${model}`,
    deletes.length > 0 && `Delete from ${model}${force ? ' permanently' : ''}`,
    restores.length > 0 && `Restore ${model}`,
  ].filter((title) => title !== false);
  return only !== undefined && another === undefined ? only : `Edit ${model}`;
}

export function editChange(edits: Edits): DeletingChange {
  const { updates = [], inserts = [], deletes = [], restores = [], seen, force } = edits;
  return {
    title: titleOf(edits),
    model: edits.model,
    permanent: force,
    async plan(draft) {
      const model = draft.writable(edits.model);
      await deleteRows(draft, model, unchangedRows(draft, model, deletes, seen), force);
      if (restores.length > 0) await restoreRows(draft, model, unchangedRows(draft, model, restores, seen));
      await planUpdates(draft, model, updates);
      await planInserts(draft, model, inserts);
    },
  };
}
