import type { Cell } from '../../base/values/types';
import { toPrinted, toShown } from '../../model/casts/read';
import { renderTemplate } from '../../model/templates/template';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';

const LABEL_LENGTH = 120;

export function joinLabel(parts: unknown[]): string | null {
  return (
    parts
      .filter((part) => typeof part === 'string' || typeof part === 'number')
      .join(' ')
      .slice(0, LABEL_LENGTH) || null
  );
}

/** A row's label, from its cells of the model's label columns. A template that fails gives none. */
export function labelFrom(model: Model, cells: Cell[]): string | null {
  if (model.labelTemplate) {
    const text = renderTemplate(model.labelTemplate, cells);
    return typeof text === 'string' ? joinLabel([text.trim()]) : null;
  }
  const columns = model.label.map((name) => realColumn(model, name));
  return joinLabel(columns.map((column, index) => (column.secret ? null : toShown(cells[index] ?? null, column))));
}

/** What stands for a row in its URL, from its cell of the route key. Text that opens with a brace would pass for a key. */
export function routeFrom(model: Model, cell: Cell | undefined): string | undefined {
  if (model.routeKey === null || cell === null || cell === undefined) return undefined;
  const route = String(toPrinted(cell, realColumn(model, model.routeKey)));
  return /^\s*(?:\{|$)/.test(route) ? undefined : route;
}
