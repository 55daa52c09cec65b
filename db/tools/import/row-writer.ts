import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Row } from '../../write/batch/batch';
import { Updates } from '../../write/behaviours/updates';
import type { PlannerDraft } from '../../write/draft/boundary';
import { differs, reject, type Entry } from './entries';
import type { Layout } from './layout';

/** Past this many changes of shape in a batch, rows are grouped, though their new ids then leave the file's order. */
const MAX_RUNS = 20;

interface Group {
  /** Places among the layout's `given`. */
  places: number[];
  entries: Entry[];
}

/** Rows that write the same columns, and so can share a statement. */
function groups(entries: Entry[], writes: (entry: Entry, place: number) => boolean, inOrder: boolean): Group[] {
  const all = entries[0]?.slots.map((_, place) => place) ?? [];
  const runs: Group[] = [];
  let shape: boolean[] = [];
  for (const entry of entries) {
    if (runs.length === 0 || shape.some((written, place) => written !== writes(entry, place))) {
      shape = all.map((place) => writes(entry, place));
      runs.push({ places: all.filter((place) => shape[place]), entries: [] });
    }
    runs.at(-1)?.entries.push(entry);
  }
  if (inOrder && runs.length <= MAX_RUNS) return runs;
  const merged = new Map<string, Group>();
  for (const run of runs) {
    const group = merged.get(run.places.join());
    if (group) group.entries.push(...run.entries);
    else merged.set(run.places.join(), run);
  }
  return [...merged.values()];
}

function cellsOf({ slots }: Entry, places: number[], fixed: Cell[] = []): Cell[] {
  const cells = new Array<Cell>(places.length + fixed.length);
  for (let at = 0; at < cells.length; at++)
    cells[at] = (at < places.length ? slots[places[at] as number] : fixed[at - places.length]) as Cell;
  return cells;
}

/** Hands new and changed rows to the draft. */
export class RowWriter {
  readonly updates: Updates;

  constructor(
    private readonly draft: PlannerDraft,
    private readonly layout: Layout,
    private readonly fixed: Map<string, Cell>,
  ) {
    this.updates = new Updates(draft, layout.model);
  }

  async insert(entries: Entry[]): Promise<void> {
    const { model, given } = this.layout;
    const counter = given.findIndex(({ column }) => column.autoIncrement);
    const isGiven = (entry: Entry, place: number) => entry.slots[place] !== undefined;
    for (const group of groups(entries, isGiven, true)) {
      const columns = this.namesOf(group);
      const rows = group.entries.map((entry) => cellsOf(entry, group.places));
      // Rows that the database numbers come last, or one could take an id that a later row names.
      const last = counter >= 0 && !group.places.includes(counter);
      try {
        await this.draft.insert(model, columns, rows, { last });
      } catch (error) {
        // Only the draft knows which missing columns a behaviour fills.
        if (!(error instanceof RowsmithError) || error.code !== 'INVALID_VALUE') throw error;
        for (const entry of group.entries) reject(entry, null, error.message);
      }
    }
  }

  async update(entries: Entry[]): Promise<void> {
    const { model, given } = this.layout;
    const changes = ({ slots, existing }: Entry, place: number) =>
      differs(slots[place], existing?.[given[place]?.position ?? 0] ?? null);
    // A slug that the file repeats counts as given, and is not made anew.
    const shared = given.map(
      ({ column: { name } }, place) =>
        !this.fixed.has(name) && (name === model.slug?.column || entries.some((entry) => changes(entry, place))),
    );
    // A stamp that the file only repeats is left out, so that the row is stamped as any other is.
    const stamps = given.map(({ column }) => column.name === model.updatedAt || column.stampedOnUpdate === true);
    const writes = (entry: Entry, place: number) => shared[place] === true && (!stamps[place] || changes(entry, place));
    const fixed = [...this.fixed.values()];
    for (const group of groups(entries, writes, false)) {
      const rows = group.entries.map((entry): [Row, Cell[]] => [
        entry.existing ?? [],
        cellsOf(entry, group.places, fixed),
      ]);
      await this.updates.add([...this.namesOf(group), ...this.fixed.keys()], rows);
    }
  }

  private namesOf({ places }: Group): string[] {
    return places.map((place) => this.layout.given[place]?.column.name ?? '');
  }
}
