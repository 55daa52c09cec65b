import type { Cell } from '../../base/values/types';
import { columnNames, idOf, picker, sameCells } from '../../write/batch/batch';
import { ownRows } from '../../write/batch/own-rows';
import { describeKey } from '../../write/batch/presentation';
import { SeenKeys, type KeyId } from '../../write/batch/seen-keys';
import type { PlannerDraft } from '../../write/draft/boundary';
import { checksOfNewValues } from '../../write/draft/constraints/checks';
import { findParents, pointers } from '../../write/draft/constraints/parents';
import { uniqueIndexesOf, type UniqueIndex } from '../../write/draft/constraints/unique-index';
import { Matcher } from '../../write/draft/matcher';
import { reject, type Entry } from './entries';
import type { EntryValues } from './entry-values';
import type { Layout } from './layout';
import { MOST_WAITING, WaitingRows, type Gift, type Need } from './waiting';

const isWritten = ({ outcome }: Entry) => outcome === 'new' || outcome === 'changed';

/** Finds before anything is written the rows that a unique index, a foreign key or a CHECK would refuse. */
export class Constraints {
  private readonly uniques;
  private readonly parents;
  private readonly waiting = new WaitingRows();

  constructor(
    private readonly draft: PlannerDraft,
    private readonly layout: Layout,
    fixed: Map<string, Cell>,
    private readonly values: EntryValues,
  ) {
    const { model, key, given, mode, keyCondition } = layout;
    const touched = (names: string[]) =>
      names.some((name) => fixed.has(name) || given.some(({ column }) => column.name === name));
    const updated = (name: string) =>
      fixed.has(name) || given.some(({ column, updates }) => updates && column.name === name);
    const isKey = ({ index: { columns, where, collations } }: UniqueIndex) =>
      where === keyCondition &&
      !collations &&
      columns.length === key.length &&
      columns.every((name) => key.includes(name));
    const updates = key.length > 0 && (mode === 'upsert' || mode === 'update');
    this.uniques = uniqueIndexesOf(draft, model)
      .filter((unique) => touched(unique.columns) && !isKey(unique))
      .map((unique) => ({
        unique,
        moves: updates && unique.columns.some(updated),
        taken: new SeenKeys(),
        givenUp: new SeenKeys(),
      }));
    this.parents = model.foreignKeys.flatMap((foreign) => {
      const parent = draft.catalog.find(foreign.model);
      if (!parent || parent.problem !== null || parent.unseen?.includes('rows') || !touched(foreign.columns)) return [];
      const matcher = new Matcher(draft, ownRows(parent), foreign.references, { read: [] });
      // For a key that points at the model itself: the rows of the file that it could point at.
      const own = parent.name === model.name ? new SeenKeys() : null;
      return [{ foreign, parent, matcher, own, known: new SeenKeys() }];
    });
  }

  /** Rejects what would be refused, and gives the rest, apart from rows that have to wait for `settle`. */
  async check(entries: Entry[]): Promise<Entry[]> {
    await this.applyChecks(entries);
    const needs = await this.parentsNeeded(entries);
    if (this.uniques.length === 0 && !this.parents.some(({ own }) => own)) return entries;

    const claims = [];
    for (const one of this.uniques) claims.push({ ...one, ...(await this.claimsOf(entries, one.unique)) });
    const offered: [SeenKeys, (KeyId | null)[]][] = claims.map(({ givenUp, left }) => [givenUp, left]);
    for (const { foreign, own, matcher } of this.parents)
      if (own) offered.push([own, await matcher.identify(await this.tuplesOf(entries, foreign.references))]);

    const { model } = this.layout;
    const ready: Entry[] = [];
    for (const [index, entry] of entries.entries()) {
      const lacking = (needs.get(entry) ?? []).filter(
        ({ offers, id }) => entry.existing !== undefined || !offers.lineOf(id),
      );
      for (const { unique, moves, taken, givenUp, ids, tuples, holders } of claims) {
        const [id = null, holder] = [ids[index], holders[index]];
        if (id === null) continue;
        const refuse = (other: string, more = '') => {
          const value = describeKey(model, unique.index.columns, tuples[index] ?? null);
          reject(
            entry,
            unique.columns[0] ?? null,
            `It clashes with ${other}, which has the same unique ${value}.${more}`,
          );
        };
        const held = (more?: string) => refuse(`the row with ${describeKey(model, model.key, holder ?? null)}`, more);
        const line = taken.lineOf(id);
        if (line !== undefined) refuse(`line ${line}`);
        // A new row could be written before the update that frees its value, unless it waits for the end.
        else if (!holder || (entry.existing && givenUp.lineOf(id))) continue;
        else if (!moves) held();
        else if (this.waiting.isFull)
          held(` At most ${MOST_WAITING.toLocaleString('en')} rows can wait for a later one to give a value up.`);
        else lacking.push({ offers: givenUp, id, refuse: held });
      }
      if (!isWritten(entry)) {
        ready.push(entry);
        continue;
      }
      for (const { taken, ids } of claims) if (ids[index] != null) taken.add(ids[index], entry.source.line);
      const gifts = offered.flatMap(([offers, ids]): Gift[] => (ids[index] == null ? [] : [[offers, ids[index]]]));
      if (lacking.length > 0) this.waiting.add(entry, lacking, gifts);
      else {
        for (const [offers, id] of gifts) offers.add(id, entry.source.line);
        ready.push(entry);
      }
    }
    return ready;
  }

  /** Once the file has been read: the rows that waited. Those in `pointing` are updates that point at a new row. */
  settle(): { late: Entry[]; pointing: Set<Entry> } {
    const waiters = this.waiting.settle();
    const isParent = ({ offers }: Need) => this.parents.some(({ own }) => own === offers);
    const pointing = waiters.filter(({ entry, needs }) => entry.outcome === 'changed' && needs.some(isParent));
    return { late: waiters.map(({ entry }) => entry), pointing: new Set(pointing.map(({ entry }) => entry)) };
  }

  private async applyChecks(entries: Entry[]): Promise<void> {
    const { model } = this.layout;
    // A trigger may mend a row before it is checked.
    for (const check of model.triggers.length > 0 ? [] : await checksOfNewValues(this.draft, model)) {
      const column = check.columns.find((name) => this.layout.given.some((given) => given.column.name === name));
      const broken = await check.brokenBy(await this.newValues(entries, check.columns));
      entries.forEach((entry, index) => broken[index] && reject(entry, column ?? null, check.reason));
    }
  }

  /** For each row: the index entry that it takes and who holds that now, and the one that it leaves. */
  private async claimsOf(entries: Entry[], unique: UniqueIndex) {
    const { model } = this.layout;
    const fresh = await this.newValues(entries, unique.columns);
    const held = picker(columnNames(model), unique.columns);
    const tuples = await unique.entriesOf(fresh);
    const old = await unique.matcher.identify(
      await unique.entriesOf(entries.map(({ existing }, at) => existing && fresh[at] && held(existing))),
    );
    const { ids, rows } = await unique.matcher.find(tuples);
    return {
      tuples,
      ids: ids.map((id, at) => (id === old[at] ? null : id)),
      left: old.map((id, at) => (id === ids[at] ? null : id)),
      holders: rows.map((found) => found?.[0]),
    };
  }

  /** Gives the parents that rows miss in their own table. A row that misses any other is rejected. */
  private async parentsNeeded(entries: Entry[]): Promise<Map<Entry, Need[]>> {
    const needs = new Map<Entry, Need[]>();
    for (const { foreign, parent, own, matcher, known } of this.parents) {
      const tuples = await this.tuplesOf(entries, foreign.columns);
      const ids = await matcher.identify(tuples);
      const asked = tuples.map((tuple, index) => (tuple && !known.lineOf(ids[index] ?? '') ? tuple : null));
      if (asked.every((tuple) => tuple === null)) continue;
      const { rows } = await matcher.find(asked, ids);
      const unpaired = pointers(asked.map((tuple, index) => (tuple && !rows[index] ? tuple : undefined)));
      const looked = await findParents(
        this.draft,
        { parent, references: foreign.references, constrained: true },
        unpaired,
        [],
      );
      const missing = new Set(unpaired.filter((_, at) => looked[at] === null).map(idOf));
      entries.forEach((entry, index) => {
        const [tuple, id] = [asked[index], ids[index] ?? ''];
        if (!tuple) return;
        const refuse = () =>
          reject(
            entry,
            foreign.columns[0] ?? null,
            `No row of "${parent.name}" has ${describeKey(parent, foreign.references, tuple)}.`,
          );
        if (!missing.has(idOf(tuple))) known.add(id, entry.source.line);
        else if (own) needs.set(entry, [...(needs.get(entry) ?? []), { offers: own, id, refuse }]);
        else refuse();
      });
    }
    return needs;
  }

  /** What each row will hold in some columns. Undefined where it is not written, keeps what it has, or that is not known. */
  private async newValues(entries: Entry[], names: string[]): Promise<(Cell[] | undefined)[]> {
    const held = picker(columnNames(this.layout.model), names);
    const values = await this.values.of(entries, names);
    return entries.map((entry, at) => {
      const cells = values[at];
      return cells && isWritten(entry) && !(entry.existing && sameCells(cells, held(entry.existing)))
        ? cells
        : undefined;
    });
  }

  private async tuplesOf(entries: Entry[], names: string[]) {
    return (await this.newValues(entries, names)).map((cells) => (cells && !cells.includes(null) ? cells : null));
  }
}
