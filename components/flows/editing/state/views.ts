import type { GridRow } from '@/db/base/values/grid-types';
import type { Column, Model } from '@/db/model/types/types';

export type FormView = 'create' | 'edit';

export const viewOf = ({ key }: Pick<GridRow, 'key'>): FormView => (key === null ? 'create' : 'edit');

/** The database or a behaviour fills it when a new row leaves it out. */
export function isAutomatic(model: Model, { name, autoIncrement }: Column): boolean {
  const filled = [
    model.createdAt,
    model.updatedAt,
    model.slug?.column,
    ...model.identifiers.map(({ column }) => column),
  ];
  return autoIncrement === true || filled.includes(name);
}

/** No row can be made without it. */
export function isRequired(model: Model, column: Column): boolean {
  return !column.nullable && column.default === null && column.generated === undefined && !isAutomatic(model, column);
}

/** Whether a view lets the dashboard set a column. A new row always takes what it cannot do without. */
export function isOffered(model: Model, name: string, view: FormView): boolean {
  const needed = view === 'create' && model.columns.some((column) => column.name === name && isRequired(model, column));
  return needed || (model.views[view]?.includes(name) ?? true);
}

/** The fields of a form: its view's, or else the columns in sight that nothing fills by itself. */
export function formColumns(model: Model, view: FormView): Column[] {
  const listed = model.views[view]?.flatMap((name) => model.columns.filter((column) => column.name === name));
  const unlisted = model.columns.filter((column) => {
    if (listed?.includes(column)) return false;
    if (view === 'create' && isRequired(model, column)) return true;
    return !listed && !isAutomatic(model, column) && ![...model.hidden, model.softDelete].includes(column.name);
  });
  return [...(listed ?? []), ...unlisted].filter(({ generated }) => generated === undefined);
}
