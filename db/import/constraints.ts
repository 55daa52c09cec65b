import type { ForeignKey } from '../catalog/types';
import { columnNames, picker, sameCells } from '../changes/batch';
import type { Draft } from '../changes/draft';
import type { Cell } from '../values/types';
import { reject, type Entry } from './entries';
import { uniqueKeys, type Layout } from './layout';
import { Matcher, type Tuple } from './matcher';
import { SeenKeys, type KeyId } from './seen-keys';
import { describeKey } from './sorting';

const isWritten = ({ outcome }: Entry) => outcome === 'new' || outcome === 'changed';

/** A key of the model that points at the model itself. */
interface OwnKey {
  key: ForeignKey;
  /** The rows of the file that it could point at. */
  taken: SeenKeys;
}

/** A row whose parent is not in the table, but may yet come in the file. */
interface Waiting {
  entry: Entry;
  needs: { own: OwnKey; id: KeyId; tuple: Tuple }[];
  gives: (KeyId | null)[];
}

/** Finds before anything is written the rows that a unique or a foreign key would refuse. */
export class Constraints {
  /** Whether the last check had to ask the database, as the next is then likely to. */
  asks = true;
  private readonly uniques;
  private readonly parents;
  private readonly waiting: Waiting[] = [];

  constructor(
    draft: Draft,
    private readonly layout: Layout,
    private readonly fixed: Map<string, Cell>,
  ) {
    const { model, key, given } = layout;
    const touched = (names: string[]) =>
      names.some((name) => fixed.has(name) || given.some(({ column }) => column.name === name));
    this.uniques = uniqueKeys(model)
      .filter((names) => touched(names) && !(names.length === key.length && names.every((name) => key.includes(name))))
      .map((names) => ({ matcher: new Matcher(draft, model, names, { read: model.key }), taken: new SeenKeys() }));
    this.parents = model.foreignKeys.flatMap((foreign) => {
      const parent = draft.catalog.find(foreign.model);
      if (!parent || parent.problem !== null || !touched(foreign.columns)) return [];
      const own: OwnKey | null = parent.name === model.name ? { key: foreign, taken: new SeenKeys() } : null;
      return [
        {
          foreign,
          own,
          matcher: new Matcher(draft, parent, foreign.references, { read: [] }),
          known: new SeenKeys(),
        },
      ];
    });
  }

  /** Rejects what would be refused, and gives the rest, apart from rows that have to wait for `settle`. */
  async check(entries: Entry[]): Promise<Entry[]> {
    this.asks = this.uniques.length > 0;
    const needs = await this.findParents(entries);
    if (this.uniques.length === 0 && !this.parents.some(({ own }) => own)) return entries;
    const claims = [];
    for (const { matcher, taken } of this.uniques) {
      const tuples = this.tuplesOf(entries, matcher.names);
      claims.push({ names: matcher.names, taken, tuples, ...(await matcher.find(tuples)) });
    }
    const gives: (KeyId | null)[][] = [];
    for (const { foreign, own, matcher } of this.parents)
      gives.push(own ? await matcher.identify(this.tuplesOf(entries, foreign.references)) : []);

    const { model } = this.layout;
    const keyOf = picker(columnNames(model), model.key);
    const ready: Entry[] = [];
    for (const [index, entry] of entries.entries()) {
      for (const { names, taken, tuples, ids, rows } of claims) {
        const [id = null, holder] = [ids[index], rows[index]?.[0]];
        const line = id === null ? undefined : taken.lineOf(id);
        const isOwn = holder && entry.existing && sameCells(keyOf(entry.existing), holder);
        if (line === undefined && (!holder || isOwn)) continue;
        const other =
          line === undefined ? `the row with ${describeKey(this.layout, model.key, holder ?? null)}` : `line ${line}`;
        const value = describeKey(this.layout, names, tuples[index] ?? null);
        reject(entry, names[0] ?? null, `It clashes with ${other}, which has the same unique ${value}.`);
      }
      if (isWritten(entry))
        for (const { taken, ids } of claims) if (ids[index] != null) taken.add(ids[index], entry.source.line);
      const missing =
        isWritten(entry) &&
        needs.get(entry)?.filter(({ own, id }) => entry.existing !== undefined || !own.taken.lineOf(id));
      const given = gives.map((ids) => ids[index] ?? null);
      if (missing && missing.length > 0) this.waiting.push({ entry, needs: missing, gives: given });
      else {
        if (isWritten(entry)) this.offer(given, entry);
        ready.push(entry);
      }
    }
    return ready;
  }

  /** Once the file has been read: the rows that waited, rejected where their parent never came or was itself rejected. */
  settle(): Entry[] {
    const owns = this.parents.map(({ own }) => own);
    const givers = owns.map((_, at) => new Map(this.waiting.map((row) => [row.gives[at], row])));
    const dependants = new Map<Waiting, [Waiting, Waiting['needs'][number]][]>();
    const lost: [Waiting, Waiting['needs'][number]][] = [];
    for (const row of this.waiting) {
      for (const need of row.needs.filter(({ own, id }) => !own.taken.lineOf(id))) {
        const giver = givers[owns.indexOf(need.own)]?.get(need.id);
        if (giver && !dependants.has(giver)) dependants.set(giver, []);
        ((giver && dependants.get(giver)) ?? lost).push([row, need]);
      }
    }
    for (const [row, { own, tuple }] of lost) {
      if (row.entry.outcome === 'rejected') continue;
      this.orphan(row.entry, own.key, tuple);
      for (const dependant of dependants.get(row) ?? []) lost.push(dependant);
    }
    return this.waiting.splice(0).map(({ entry }) => entry);
  }

  private offer(ids: (KeyId | null)[], { source }: Entry): void {
    ids.forEach((id, at) => id !== null && this.parents[at]?.own?.taken.add(id, source.line));
  }

  private orphan(entry: Entry, { columns, model, references }: ForeignKey, tuple: Tuple): void {
    reject(entry, columns[0] ?? null, `No row of "${model}" has ${describeKey(this.layout, references, tuple)}.`);
  }

  /** Gives the parents that rows miss in their own table. A row that misses any other is rejected. */
  private async findParents(entries: Entry[]): Promise<Map<Entry, Waiting['needs']>> {
    const needs = new Map<Entry, Waiting['needs']>();
    for (const { foreign, own, matcher, known } of this.parents) {
      const tuples = this.tuplesOf(entries, foreign.columns);
      const ids = await matcher.identify(tuples);
      const asked = tuples.map((tuple, index) => (tuple && !known.lineOf(ids[index] ?? '') ? tuple : null));
      if (asked.every((tuple) => tuple === null)) continue;
      this.asks = true;
      const { rows } = await matcher.find(asked, ids);
      entries.forEach((entry, index) => {
        const [tuple, id] = [asked[index], ids[index] ?? ''];
        if (!tuple) return;
        if (rows[index]) known.add(id, entry.source.line);
        else if (own) needs.set(entry, [...(needs.get(entry) ?? []), { own, id, tuple }]);
        else this.orphan(entry, foreign, tuple);
      });
    }
    return needs;
  }

  /** What each row will hold in some columns. Null where it is not written, keeps what it has, or holds a NULL. */
  private tuplesOf(entries: Entry[], names: string[]): Tuple[] {
    const { model, given } = this.layout;
    const places = names.map((name) => ({
      slot: given.findIndex(({ column }) => column.name === name),
      position: model.columns.findIndex((column) => column.name === name),
      fixed: this.fixed.get(name),
    }));
    const held = picker(columnNames(model), names);
    return entries.map((entry) => {
      if (!isWritten(entry)) return null;
      const { slots, existing } = entry;
      const tuple = places.map(({ slot, position, fixed }) => {
        if (existing && fixed !== undefined) return fixed;
        return (slot >= 0 ? (slots[slot] as Cell | undefined) : existing?.[position]) ?? null;
      });
      return tuple.includes(null) || (existing && sameCells(tuple, held(existing))) ? null : tuple;
    });
  }
}
