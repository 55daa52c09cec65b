import type { GridColumn, GridRow } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import type { CellMark, ShownRow } from '../../../widgets/grid/marks';
import { rowId, type StagedRows, type StagedRow } from './store';
import { isAutomatic } from './views';

export const isDefault = (input: Input | undefined): input is { default: true } =>
  typeof input === 'object' && input !== null;

/** What a new row gets in a column that is left alone, unless that is NULL or the duplicated value. */
function placeholderOf(model: Model, name: string | null, copied: boolean): CellMark['placeholder'] {
  const column = model.columns.find((each) => each.name === name);
  if (!column) return undefined;
  if (column.generated !== undefined) return 'generated';
  if (isAutomatic(model, column)) return 'auto';
  if (copied) return undefined;
  if (column.default !== null) return 'default';
  return column.nullable ? undefined : 'required';
}

function overlaid(model: Model, columns: readonly GridColumn[], id: string, edit: StagedRow, row?: GridRow): ShownRow {
  const cells = columns.map(({ column: name }, index) => {
    const of = <T>(values?: ReadonlyMap<string, T>) => (name === null ? undefined : values?.get(name));
    const input = of(edit.set);
    const edited = input !== undefined;
    const problem = name !== null && edit.problem?.column === name ? edit.problem.message : undefined;
    const unset = row || edited ? undefined : placeholderOf(model, name, edit.copy !== undefined);
    const placeholder = isDefault(input) ? 'default' : unset;
    const present = row ? row.values[index] : unset ? null : of(edit.copy?.values);
    return {
      value: isDefault(input) ? null : edited ? input : (present ?? null),
      link: (row && !edited ? row.links[index] : of(edit.links)) ?? null,
      mark: { edited: edited && row !== undefined, placeholder, problem },
      secret: edited && input !== null && !placeholder && columns[index]?.secret,
    };
  });
  return {
    key: row?.key ?? null,
    trashed: row?.trashed ?? false,
    route: row?.route,
    notes: row?.notes,
    values: cells.map(({ value, secret }) => (secret ? { masked: true } : value)),
    links: cells.map(({ link }) => link),
    staged: {
      id,
      state: row ? (edit.action ?? 'edit') : 'new',
      marks: cells.map(({ mark }) => mark),
      copyOf: edit.copy?.key,
    },
  };
}

/** The rows as they will be. Rows with nothing staged stay the same objects, so that they are not drawn again. */
export function overlay(
  model: Model,
  stagedRows: StagedRows,
  { columns, rows }: { columns: readonly GridColumn[]; rows: readonly GridRow[] },
  withNewRows: boolean,
): readonly ShownRow[] {
  if (stagedRows.size === 0) return rows;
  const present = rows.map((row) => {
    const id = row.key ? rowId(row.key) : '';
    const edit = stagedRows.get(id);
    return edit ? overlaid(model, columns, id, edit, row) : row;
  });
  const added = withNewRows ? [...stagedRows].filter(([, { key }]) => key === null) : [];
  return [...present, ...added.map(([id, edit]) => overlaid(model, columns, id, edit))];
}
