import { useCallback, useEffect, useMemo } from 'react';
import type { GridColumn } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { recordUrl } from '../../kit/navigation/urls';
import { deferred } from '../../kit/ui/deferred';
import { Grid, type GridProps } from '../../widgets/grid/grid';
import type { KeyRole } from '../../widgets/grid/grid-header';
import type { CellControl } from '../../widgets/grid/grid-row';
import { overlay } from '../editing/state/overlay';
import { useStagedRows } from '../editing/state/store';
import { formColumns } from '../editing/state/views';
import type { EditedGrid } from '../editing/use-grid-commands';
import { useReadOnlyReason } from '../editing/use-read-only';
import { useValueLoader } from '../editing/use-value-loader';
import { useLayout } from './use-layout';

const GridEditing = deferred(async () => (await import('../editing/grid-editing')).GridEditing);
const EditItems = deferred(async () => (await import('../editing/grid-editing')).EditItems);
const FlagSwitch = deferred(async () => (await import('../editing/flag-switch')).FlagSwitch);

export function keyRoleOf(model: Model | undefined, column: GridColumn['column']): KeyRole | undefined {
  if (!model || column === null) return undefined;
  if (model.key.includes(column)) return 'primary';
  return model.relations.some(({ kind, hops }) => kind === 'belongsTo' && hops[0].from.includes(column))
    ? 'foreign'
    : undefined;
}

interface ModelGridProps extends Omit<GridProps, 'layout' | 'onLayout'>, Pick<EditedGrid, 'query'> {
  model: string;
  /** Columns to leave out here, besides those that the user has hidden. */
  without?: readonly string[];
  /** Its cells can be edited, and it shows what is staged. */
  editable?: boolean;
  /** False leaves the editing tools out for now, so that they do not delay the first rows. */
  drawsTools?: boolean;
  /** Where its editing buttons go. A grid that has them also shows the model's new rows. */
  toolbar?: HTMLElement | null;
}

/** The grid for rows of a model: with its keys, its records, its whole values and its remembered columns. */
export function ModelGrid({
  model,
  without,
  editable,
  drawsTools = true,
  toolbar,
  query,
  columns,
  rows,
  ...props
}: ModelGridProps) {
  const known = useCatalog().byName.get(model);
  const [layout, setLayout] = useLayout(model, columns);
  const stagedRows = useStagedRows(model);
  const adds = toolbar !== undefined && rows.every(({ key }) => key !== null);
  const creates = adds && [...stagedRows.values()].some(({ key }) => key === null);
  // For as long as there are new rows, the columns that they take are in sight.
  const [shown, overruled] = useMemo(() => {
    const wanted = creates && known ? formColumns(known, 'create').map(({ name }) => name) : [];
    const needed = columns
      .filter(({ column, hidden }) => hidden && wanted.includes(column ?? ''))
      .map(({ name }) => name);
    const needless = columns.filter(({ column }) => without?.includes(column ?? '')).map(({ name }) => name);
    const hidden = [...layout.hidden.filter((name) => !needed.includes(name)), ...needless];
    return [{ ...layout, hidden }, [...needed, ...needless]] as const;
  }, [layout, columns, without, creates, known]);
  const ownChoices = (hidden: string[]) => [
    ...hidden.filter((name) => !overruled.includes(name)),
    ...layout.hidden.filter((name) => overruled.includes(name)),
  ];
  const flags = useReadOnlyReason(known) === null && editable ? known?.flags : undefined;
  const control = useCallback<CellControl>(
    ({ key, staged }, { column }, value) => {
      const flag = flags?.find((one) => one.column === column);
      return flag && key && !staged && <FlagSwitch inCell rowKey={key} {...{ model, flag, value }} />;
    },
    [model, flags],
  );
  const edited = editable && drawsTools && known ? { model: known, columns, adds, query } : null;
  const withEdits = useMemo(
    () => (editable && known ? overlay(known, stagedRows, { columns, rows }, adds) : rows),
    [editable, known, stagedRows, columns, rows, adds],
  );
  useEffect(() => {
    if (editable && drawsTools) EditItems.preload();
  }, [editable, drawsTools]);
  return (
    <Grid
      columns={columns}
      rows={withEdits}
      editItems={edited && <EditItems {...edited} />}
      layout={shown}
      onLayout={(next) => setLayout({ ...next, hidden: ownChoices(next.hidden) })}
      loader={useValueLoader(model)}
      keyRoleOf={({ column }) => keyRoleOf(known, column)}
      hrefOf={({ key, route }) => key && recordUrl(model, route ?? key)}
      control={control}
      {...props}
    >
      {edited && <GridEditing {...edited} toolbar={toolbar} />}
    </Grid>
  );
}
