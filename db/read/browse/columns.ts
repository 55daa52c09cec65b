import type { GridColumn } from '../../base/values/grid-types';
import type { Cell } from '../../base/values/types';
import { renderTemplate } from '../../model/templates/template';
import type { Template } from '../../model/types/display';
import type { Model } from '../../model/types/types';
import type { Query } from '../query/compile';
import { resultColumns } from '../query/run';
import type { SelectList } from '../query/statement';

export type ReadView = 'list' | 'show';

/** Whether the rows are the model's own, with no choice of columns made. */
const areWholeRows = ({ outputs, grouping }: Query) => !grouping && outputs.some(({ implied }) => implied);

/** The outputs, the relations of `__with`, then the computed columns. */
export function gridColumns(query: Query): GridColumn[] {
  const { model, outputs, scope } = query;
  const read = resultColumns(query).map(({ name, type }, index): GridColumn => {
    const { kind, values, length, precision, scale, bits, unsigned, flag, zoned, secret, large, cast } = type;
    const { source, column: own, implied } = outputs[index] ?? {};
    const column = source === scope.subject ? (own?.name ?? null) : null;
    const hidden = (implied && own && source?.model.hidden.includes(own.name)) || undefined;
    const toggles = model.flags.some((one) => one.column === column) || undefined;
    const shape = { kind, values, length, precision, scale, bits, unsigned, flag, zoned, secret, large, cast };
    return { name, column, type: type.type, ...shape, hidden, toggles };
  });
  const computed = areWholeRows(query) ? Object.keys(model.computed) : [];
  return [
    ...read,
    ...computed.map((name) => ({ name, column: null, kind: 'text', type: 'computed', computed: true }) as const),
  ];
}

/** Adds what the computed columns read to the select list. The function that it returns renders them for a row. */
export function prepareComputed(query: Query, list: SelectList): (row: Cell[]) => (string | Error)[] {
  const templates: Template[] = areWholeRows(query) ? Object.values(query.model.computed) : [];
  const positions = templates.map(({ columns }) => columns.map((name) => list.positionOf(query.scope.own(name).sql)));
  return (row) =>
    templates.map((template, index) =>
      renderTemplate(
        template,
        (positions[index] ?? []).map((position) => row[position] ?? null),
      ),
    );
}

function placeIn(model: Model, view: ReadView, { column, name, computed }: GridColumn): number | undefined {
  const own = computed ? name : column;
  return own === null ? undefined : model.views[view]?.indexOf(own);
}

/** The columns with those of a view first and the model's others hidden, each with the place that it had. */
export function arrange(query: Query, columns: GridColumn[], view: ReadView): [GridColumn, number][] {
  const places = columns.map((column) => (areWholeRows(query) ? placeIn(query.model, view, column) : undefined));
  const rank = (index: number) => {
    const place = places[index] ?? -1;
    return place < 0 ? columns.length : place;
  };
  return columns
    .map((column, index): [GridColumn, number] => {
      const place = places[index];
      return [place === undefined ? column : { ...column, hidden: place < 0 || undefined }, index];
    })
    .sort(([, a], [, b]) => rank(a) - rank(b));
}
