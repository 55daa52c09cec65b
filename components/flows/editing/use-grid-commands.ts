import { flushSync } from 'react-dom';
import { toast } from 'sonner';
import type { GridColumn } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import type { Column, Model } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import { countOf, formatCount } from '../../kit/ui/format';
import { useGrid } from '../../widgets/grid/control';
import type { ShownRow } from '../../widgets/grid/marks';
import { HEADER, rangeOf, selectCell } from '../../widgets/grid/selection';
import { writableColumn } from './state/inputs';
import { fromPasted } from './state/paste';
import { addRows, dropRows, duplicateRows, idOf, setAction, setCells } from './state/staged-rows';
import { staged, type StagedRows } from './state/store';
import { isOffered, viewOf } from './state/views';
import { useOffersPermanentDelete } from './use-permanent-delete';
import { useRowWrites } from './use-row-writes';

const MOST_PASTED_ROWS = 10_000;

export interface EditedGrid {
  model: Model;
  /** All of them, hidden ones too. */
  columns: readonly GridColumn[];
  /** Whether the grid shows the model's new rows. */
  adds: boolean;
  /** What the grid shows, on every page. */
  query?: { conditions: string; params?: Record<string, string | string[]> };
}

export const isEditable = (row: ShownRow) => (row.staged ? row.staged.state !== 'delete' : row.key !== null);

/** What can be done to the selected cells and their rows. A command that does not apply to them is undefined. */
export function useGridCommands({ model, columns, adds }: EditedGrid) {
  const grid = useGrid();
  const writes = useRowWrites(model.name);
  const range = grid.selection && grid.selection.focus.row !== HEADER ? rangeOf(grid.selection) : null;
  const rows = range ? grid.rows.slice(range.top, range.bottom + 1).filter((row) => row.key ?? row.staged) : [];
  const writable = grid.columns.map(({ column }) => writableColumn(model, column));
  const selected = range ? writable.slice(range.left, range.right + 1).filter((column) => column !== undefined) : [];
  const offersPermanent = useOffersPermanentDelete(model);
  const stage = (change: (stagedRows: StagedRows) => StagedRows) => staged.stage(model.name, change);
  const targets = (some: ShownRow[]) => some.map((row) => ({ row, columns }));
  const on = (some: ShownRow[], run: (some: ShownRow[]) => void) =>
    some.length > 0 ? { count: some.length, run: () => run(some) } : undefined;

  function append(change: (stagedRows: StagedRows) => StagedRows) {
    flushSync(() => stage(change));
    const column = writable.findIndex((each) => each && !each.autoIncrement && isOffered(model, each.name, 'create'));
    grid.show(selectCell({ row: grid.rows.length, column: Math.max(0, column) }));
    grid.scroller.current?.focus();
  }

  /** Sets the selected cells of the columns for which `inputOf` has something. */
  function fill(inputOf: (column: Column, row: ShownRow) => Input | undefined) {
    const edits = rows.filter(isEditable).map((row) => {
      const inputs = selected
        .filter(({ name }) => isOffered(model, name, viewOf(row)))
        .map((column) => [column.name, inputOf(column, row)] as const);
      return { row, columns, values: new Map(inputs.filter(([, input]) => input !== undefined)) };
    });
    stage((stagedRows) => setCells(stagedRows, edits));
  }

  function paste(block: Value[][]) {
    if (!range) return;
    if (block.length > MOST_PASTED_ROWS) {
      toast.error(`One paste takes at most ${formatCount(MOST_PASTED_ROWS)} rows. Import a file instead.`);
      return;
    }
    const width = block.reduce((widest, line) => Math.max(widest, line.length), 0);
    if (block.length === 1 && width === 1) {
      fill((column, row) => fromPasted(block[0]?.[0] ?? null, column, row.key === null));
      return;
    }
    const [across, down] = [writable.length - range.left, grid.rows.length - range.top];
    if (width > across || (block.length > down && !adds)) {
      const size = width > across ? countOf(width, 'column') : countOf(block.length, 'row');
      toast.error(`Nothing was pasted: from this cell on there is no room for ${size}.`);
      return;
    }
    const valuesOf = (line: Value[], isNew: boolean) =>
      new Map(
        line.flatMap((field, offset) => {
          const column = writable[range.left + offset];
          const offered = column && isOffered(model, column.name, isNew ? 'create' : 'edit');
          const input = !offered ? undefined : fromPasted(field, column, isNew);
          return column && input !== undefined ? [[column.name, input] as const] : [];
        }),
      );
    const edits = grid.rows
      .slice(range.top, range.top + block.length)
      .map((row, offset) => ({ row, columns, values: valuesOf(block[offset] ?? [], row.key === null) }))
      .filter(({ row }) => isEditable(row));
    const added = block.slice(down).map((line) => valuesOf(line, true));
    flushSync(() => stage((stagedRows) => addRows(setCells(stagedRows, edits), added)));
    grid.show({
      anchor: { row: range.top + block.length - 1, column: range.left + width - 1 },
      focus: { row: range.top, column: range.left },
    });
  }

  const keysOf = (some: ShownRow[]) => some.flatMap(({ key }) => (key ? [key] : []));
  const edited = rows.filter((row) =>
    selected.some(({ name }) => row.staged && staged.rowsOf(model.name).get(row.staged.id)?.set.has(name)),
  );
  const unset = new Map(selected.map(({ name }) => [name, undefined]));
  return {
    /** The writable columns of the selection. */
    selected: selected.filter(({ name }) => rows.some((row) => isEditable(row) && isOffered(model, name, viewOf(row)))),
    fill,
    paste,
    add: adds ? () => append((stagedRows) => addRows(stagedRows, [new Map()])) : undefined,
    duplicate: on(adds ? rows : [], (some) => append((stagedRows) => duplicateRows(stagedRows, targets(some)))),
    remove: on(
      rows.filter((row) => !row.trashed && isEditable(row)),
      (some) => stage((stagedRows) => setAction(stagedRows, targets(some), 'delete')),
    ),
    restore: on(
      rows.filter((row) => row.trashed && row.staged?.state !== 'restore'),
      (some) => stage((stagedRows) => setAction(stagedRows, targets(some), 'restore')),
    ),
    destroy: on(offersPermanent ? rows.filter(({ key }) => key) : [], (some) => writes.destroy(keysOf(some))),
    revertCells: on(edited, (some) =>
      stage((stagedRows) =>
        setCells(
          stagedRows,
          some.map((row) => ({ row, columns, values: unset })),
        ),
      ),
    ),
    revertRows: on(
      rows.filter((row) => row.staged && row.key),
      (some) => stage((stagedRows) => dropRows(stagedRows, some.map(idOf))),
    ),
  };
}

export type GridCommands = ReturnType<typeof useGridCommands>;
