import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { PlannerDraft } from '../../write/draft/boundary';
import { knownDefault } from '../../write/draft/constraints/row-values';
import type { Entry, Slot } from './entries';
import type { Layout } from './layout';

/** Tells what the rows of a file will hold once they are written, defaults and what they keep included. */
export class EntryValues {
  private readonly defaults = new Map<string, Cell | undefined>();
  /** The columns that Rowsmith fills in by itself, and later. */
  private readonly filled: (string | null | undefined)[];

  /** `fixed` is what every matched row gets. */
  constructor(
    private readonly draft: PlannerDraft,
    private readonly layout: Layout,
    private readonly fixed: Map<string, Cell>,
  ) {
    const { createdAt, updatedAt, slug, identifiers, caches } = layout.model;
    this.filled = [createdAt, updatedAt, slug?.column, ...[...identifiers, ...caches].map(({ column }) => column)];
  }

  /** For each row, its cells in some columns. Undefined for one of which that cannot be told yet. */
  async of(entries: Entry[], names: string[]): Promise<(Cell[] | undefined)[]> {
    const { model, given } = this.layout;
    const places: { name: string; position: number; slot: number; fixed?: Cell; fallback?: Cell }[] = [];
    for (const name of names) {
      const position = model.columns.findIndex((column) => column.name === name);
      const slot = given.findIndex(({ column }) => column.name === name);
      places.push({ name, position, slot, fixed: this.fixed.get(name), fallback: await this.defaultOf(name) });
    }
    return entries.map(({ slots, existing }) => {
      const cells = places.map(({ name, position, slot, fixed, fallback }): Slot => {
        if (existing && fixed !== undefined) return fixed;
        if (slots[slot] !== undefined) return slots[slot];
        return existing ? (name === model.updatedAt ? undefined : existing[position]) : fallback;
      });
      return cells.some((cell) => cell === undefined || cell instanceof RowsmithError) ? undefined : (cells as Cell[]);
    });
  }

  private async defaultOf(name: string): Promise<Cell | undefined> {
    const { model } = this.layout;
    if (this.filled.includes(name)) return undefined;
    if (!this.defaults.has(name))
      this.defaults.set(name, await knownDefault(this.draft, model, realColumn(model, name)));
    return this.defaults.get(name);
  }
}
