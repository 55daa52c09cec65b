import { RowsmithError } from '../../base/errors/errors';
import { toParameter } from '../../base/values/input';
import type { Cell } from '../../base/values/types';
import { describeKey } from '../../write/batch/presentation';
import { SeenKeys } from '../../write/batch/seen-keys';
import type { PlannerDraft } from '../../write/draft/boundary';
import { alreadyShows } from '../../write/draft/cast-inputs';
import { Formulas } from '../../write/draft/constraints/formulas';
import { Matcher, type Tuple } from '../../write/draft/matcher';
import { differs, fieldOf, reject, spellsCell, type Entry, type Slot } from './entries';
import type { EntryValues } from './entry-values';
import type { Given, Layout } from './layout';

/** The most that the rows matched by one batch may take in memory. */
export const MATCHED_BYTES = 2 ** 23;

/** For a field whose slot differs from the cell. */
function saysTheSame(field: unknown, slot: Slot, cell: Cell, given: Given): boolean {
  // Every spelling of a whole number is read as that number.
  if (typeof slot === 'bigint' && (typeof cell === 'bigint' || Number.isSafeInteger(cell)) && !given.column.cast)
    return false;
  if (spellsCell(field, cell, given)) return true;
  return !(slot instanceof RowsmithError) && alreadyShows(cell, given.column, field, slot ?? null);
}

/** Matches rows to those of the table, and sorts them into new, changed and the rest. */
export class Sorter {
  private readonly matcher: Matcher;
  private readonly visible: Matcher | null;
  private readonly seen = new SeenKeys();
  private readonly keyPlaces: number[];
  /** Tells which rows a partial key covers. */
  private readonly covering: Formulas | undefined;

  /** `fixed` is what every matched row gets: each cell, and its place in a whole row. */
  constructor(
    private readonly draft: PlannerDraft,
    private readonly layout: Layout,
    private readonly fixed: { position: number; cell: Cell }[],
    private readonly values: EntryValues,
  ) {
    const { model, key, given, keyCondition: where } = layout;
    this.matcher = new Matcher(draft, model, key, { where });
    if (where !== undefined) this.covering = new Formulas(draft, model, [], where);
    this.visible =
      model.access === null ? null : new Matcher(draft, model, key, { read: [], visibleOnly: true, where });
    this.keyPlaces = key.map((name) => given.findIndex(({ column }) => column.name === name));
  }

  /** All that `sort` needs from the database. Throws `TooWide` if the matched rows are too large to be held at once. */
  async match(entries: Entry[]) {
    const tuples = entries.map((entry) => this.keyOf(entry));
    if (this.covering) await this.leaveUncovered(entries, tuples, this.covering);
    const { ids, rows } = await this.matcher.find(tuples, undefined, entries.length > 1 ? MATCHED_BYTES : Infinity);
    return { tuples, ids, rows, visible: await this.visible?.find(tuples, ids) };
  }

  sort(entries: Entry[], { tuples, ids, rows, visible }: Awaited<ReturnType<Sorter['match']>>): void {
    const key = (index: number) => describeKey(this.layout.model, this.layout.key, tuples[index] ?? null);
    entries.forEach((entry, index) => {
      if (entry.outcome === 'rejected') return;
      const id = ids[index] ?? null;
      const earlier = id === null ? undefined : this.seen.add(id, entry.source.line);
      const existing = rows[index]?.[0];

      if (earlier !== undefined) reject(entry, null, `The same key is at line ${earlier}: ${key(index)}.`);
      else if (rows[index]?.[1])
        reject(
          entry,
          null,
          `Several rows have ${key(index)}, in "${this.layout.model.name}" and the tables that inherit from it.`,
        );
      else if (existing && visible && !visible.rows[index])
        reject(entry, null, `The row with ${key(index)} is outside the model's access scope.`);
      else if (existing && this.layout.mode === 'insert')
        reject(entry, null, `A row with ${key(index)} exists already.`);
      else if (existing && this.layout.mode !== 'ignore') this.compare(entry, existing);
      else if (existing || this.layout.mode === 'update') entry.outcome = 'skipped';
      else this.checkNew(entry);
    });
  }

  /** A row that a partial key would not cover, if it were new, clashes with none and so matches none. */
  private async leaveUncovered(entries: Entry[], tuples: Tuple[], covering: Formulas): Promise<void> {
    const { key, keyCondition = '' } = this.layout;
    const covered = await covering.evaluate(await this.values.of(entries, covering.columns));
    entries.forEach((entry, index) => {
      if (covered[index] || !tuples[index]) return;
      tuples[index] = null;
      const subject = `${key.join(' + ')} is unique only where ${keyCondition.trim()}`;
      if (covered[index] === null) this.draft.warnings.add(`${subject}. The other rows of the file match none.`);
      // A value that does not fit has a better reason of its own.
      else if (!entry.slots.some((slot) => slot instanceof RowsmithError))
        reject(entry, null, `${subject}, and the row does not tell whether that holds for it.`);
    });
  }

  /** A key that its column could not take can still be there, and is looked for as it stands. */
  private keyOf(entry: Entry): Tuple {
    if (entry.outcome === 'rejected' || this.keyPlaces.length === 0) return null;
    const tuple = this.keyPlaces.map((place) => {
      const slot = entry.slots[place];
      if (!(slot instanceof RowsmithError)) return slot ?? null;
      const [field, { column }] = [fieldOf(entry, place), this.layout.given[place] as Given];
      if (this.draft.dialect.looseTypes && typeof field === 'string') return field;
      if (this.draft.dialect.looseTypes && typeof field === 'number')
        return toParameter(field, column, this.draft.dialect).value;
      reject(entry, column.name, slot.message);
      return null;
    });
    return tuple.includes(null) ? null : tuple;
  }

  private checkNew(entry: Entry): void {
    const { given } = this.layout;
    for (let place = 0; place < given.length; place++) {
      const { column } = given[place] as Given;
      const slot = entry.slots[place];
      if (column.generated !== undefined) entry.slots[place] = undefined;
      else if (slot instanceof RowsmithError) reject(entry, column.name, slot.message);
    }
  }

  /** Afterwards each slot holds what the row will, so a key that matched in another case stays as it is. */
  private compare(entry: Entry, existing: Cell[]): void {
    const { model, given, key } = this.layout;
    let changed = false;
    for (const { position, cell } of this.fixed) changed ||= differs(cell, existing[position] ?? null);
    for (let place = 0; place < given.length; place++) {
      const one = given[place] as Given;
      const slot = entry.slots[place];
      const cell = existing[one.position] ?? null;
      const { name } = one.column;
      const unfit = slot instanceof RowsmithError;
      const other = differs(slot, cell) && !saysTheSame(fieldOf(entry, place), slot, cell, one);
      if (other && !one.updates && model.key.includes(name) && !key.includes(name))
        this.draft.warnings.add(`Matched rows keep their "${name}", though the file has another.`);
      if (!other || !one.updates) entry.slots[place] = cell;
      else if (unfit) reject(entry, name, slot.message);
      else changed = true;
    }
    entry.existing = existing;
    if (entry.outcome !== 'rejected') entry.outcome = changed ? 'changed' : 'unchanged';
  }
}
