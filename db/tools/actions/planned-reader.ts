import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { columnNames, idOf, picker, type Row, type RowId } from '../../write/batch/batch';
import { RowReader } from '../../write/batch/reader';
import type { Draft } from '../../write/draft/draft';

/**
 * For a plan: finds rows as its earlier stages would have left them. Children that were moved to another parent then
 * neither block the delete of their old one nor follow it, just as in the apply.
 */
export class PlannedReader extends RowReader {
  private readonly changed = new Map<Model, Map<RowId, [string, Cell][]>>();

  constructor(private readonly draft: Draft) {
    super(draft.session);
  }

  note(model: Model, key: Cell[], set: [string, Cell][]): void {
    const rows = this.changed.get(model) ?? new Map<RowId, [string, Cell][]>();
    this.changed.set(model, rows.set(idOf(key), [...(rows.get(idOf(key)) ?? []), ...set]));
  }

  override async *matching(model: Model, columns: string[], tuples: Cell[][]): AsyncGenerator<Row[]> {
    const names = columnNames(model);
    const [wanted, tupleOf] = [new Set(tuples.map(idOf)), picker(names, columns)];
    const deleting = this.stagesDeleting(model);
    for await (const rows of super.matching(model, columns, tuples)) {
      yield rows.flatMap((row) => {
        const key = this.draft.identity(model, row);
        if (deleting.some(({ deleted }) => deleted.has(model, key))) return [];
        const set = this.changed.get(model)?.get(idOf(key)) ?? [];
        const planned = [...row];
        for (const [name, cell] of set) planned[names.indexOf(name)] = cell;
        const moved = set.some(([name]) => columns.includes(name)) && !wanted.has(idOf(tupleOf(planned)));
        return moved ? [] : [planned];
      });
    }
  }

  override async count(model: Model, columns: string[], tuples: Cell[][]): Promise<number> {
    if (!this.changed.has(model) && this.stagesDeleting(model).length === 0) return super.count(model, columns, tuples);
    let count = 0;
    for await (const rows of this.matching(model, columns, tuples)) count += rows.length;
    return count;
  }

  private stagesDeleting(model: Model) {
    return this.draft.unwritten.filter(({ deleted }) => deleted.hasAny(model));
  }
}
