import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { SeenKeys } from '../../write/batch/seen-keys';
import type { PlannerDraft } from '../../write/draft/boundary';
import { Matcher } from '../../write/draft/matcher';

/** A row in the making: the cells that it has so far. */
export type Cells = Map<string, Cell>;

export const cellsIn = (row: Cells, names: string[]) => names.map((name) => row.get(name) ?? null);

/** Columns that no two rows may share, be they in the table or in this change. */
export class UniqueKey {
  private readonly matcher: Matcher;
  private readonly claimed = new SeenKeys();

  constructor(
    draft: PlannerDraft,
    model: Model,
    readonly names: string[],
    /** The index has a condition or an expression, so what looks like a clash may be none. */
    readonly partial: boolean,
  ) {
    this.matcher = new Matcher(draft, model, names, { read: [] });
  }

  /** For each row, whether its values are still free, and the way to take them. */
  async look(rows: Cells[]): Promise<{ isFree: () => boolean; claim: () => void }[]> {
    const tuples = rows.map((row) => cellsIn(row, this.names)).map((tuple) => (tuple.includes(null) ? null : tuple));
    const { ids, rows: holders } = await this.matcher.find(tuples);
    return ids.map((id, index) => ({
      isFree: () => id === null || (!holders[index] && !this.claimed.lineOf(id)),
      claim: () => {
        if (id !== null) this.claimed.add(id, 1);
      },
    }));
  }
}

/** The columns of each unique index. An expression counts as the columns that it names. */
export function uniqueColumns({ indexes, columns }: Model): { names: string[]; partial: boolean }[] {
  const all = columns.map(({ name }) => name);
  const namedIn = (part: string) =>
    all.includes(part) ? [part] : all.filter((name) => part.split(/\W+/).includes(name));
  return indexes
    .filter(({ unique }) => unique)
    .map((index) => ({ names: [...new Set(index.columns.flatMap(namedIn))], partial: index.partial }));
}
