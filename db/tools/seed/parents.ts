import type { Faker } from '@faker-js/faker';
import { RowsmithError } from '../../base/errors/errors';
import { toValue } from '../../base/values/convert';
import { quoted } from '../../base/values/input';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { idOf, type RowId } from '../../write/batch/batch';
import { nullableColumns } from '../../write/batch/graph';
import type { PlannerDraft } from '../../write/draft/boundary';
import { Matcher } from '../../write/draft/matcher';
import { combinations } from './combinations';
import type { Fields } from './fields';
import type { Link } from './links';
import { cellsIn, type Cells, type UniqueKey } from './unique-keys';

/** An empty parent table gets one row for this many children, and no more than `MOST_FIRST_PARENTS`. */
const CHILDREN_EACH = 5;
const MOST_FIRST_PARENTS = 50;
const LOOKED_UP = 500;

export interface Family {
  draft: PlannerDraft;
  model: Model;
  faker: Faker;
  fields: Fields;
  /** Seeds new rows of a parent model, and gives them. */
  create(model: Model, count: number, given: Cells): Promise<Cells[]>;
}

const put = (row: Cells, names: string[], cells: Cell[]) =>
  names.forEach((name, at) => row.set(name, cells[at] ?? null));

/** Finds or creates the parents of one model's new rows. */
export class Parents {
  /** The choices of a link by what they hold in some of its columns. */
  private readonly narrowed = new Map<string, { size: number; groups: Map<RowId, Cell[][]> }>();
  private combined: Iterator<Cell[], undefined> | undefined;
  /** Combinations that have been found to be free. */
  private free: Cell[][] = [];

  constructor(
    private readonly family: Family,
    /** How many rows are wanted in all. */
    private readonly total: number,
  ) {}

  /** Points each row at one of the link's parents, in keeping with the columns that the row has already. */
  async pick(link: Link, rows: Cells[]): Promise<void> {
    const known = link.columns.filter((name) => rows[0]?.has(name));
    if (known.length === link.columns.length) return;
    if (known.length === 0) await this.stock(link);
    const left: Cells[] = [];
    for (const row of rows) {
      const choices = known.length === 0 ? link.choices : this.matching(link, known, row);
      if (choices.length > 0) put(row, link.columns, this.family.faker.helpers.arrayElement(choices));
      else if (known.length > 0 && this.mayCreate(link)) await this.createFor(link, [row]);
      else left.push(row);
    }
    await this.doWithout(link, left);
  }

  /** Gives each row a new parent of its own. */
  async createFor(link: Link, rows: Cells[]): Promise<void> {
    const [{ references }] = link.targets;
    const shared = references.filter((_name, at) => rows[0]?.has(link.columns[at] ?? ''));
    for (const group of shared.length > 0 ? rows.map((row) => [row]) : [rows]) {
      const given = shared.map(
        (name) => [name, group[0]?.get(link.columns[references.indexOf(name)] ?? '') ?? null] as const,
      );
      const tuples = await this.create(link, group.length, new Map(given));
      group.forEach((row, index) => put(row, link.columns, tuples[index] ?? []));
    }
  }

  /** For links that are unique together: gives each row a combination of parents that no row has yet. */
  async combine(links: Link[], key: UniqueKey, rows: Cells[]): Promise<void> {
    const { faker } = this.family;
    const names = links.flatMap(({ columns }) => columns);
    for (const link of links) await this.stock(link);
    this.combined ??= combinations(
      links.map(({ choices }) => choices),
      faker,
    );
    const left = [...rows];
    while (left.length > 0) {
      const found = this.free.splice(0, left.length);
      for (const tuple of found) put(left.pop() as Cells, names, tuple);
      if (found.length > 0 || (await this.findFree(key, names, left[0] as Cells))) continue;

      const [scarcest] = links
        .filter((link) => this.mayCreate(link))
        .sort((a, b) => a.choices.length - b.choices.length);
      const others = links.reduce((product, link) => (link === scarcest ? product : product * link.choices.length), 1);
      if (!scarcest || others === 0 || links.some(({ optional }) => optional)) break;
      const fresh = await this.create(scarcest, Math.ceil(left.length / others));
      this.combined = combinations(
        links.map((link) => (link === scarcest ? fresh : link.choices)),
        faker,
      );
    }
    const given = links.find(({ optional }) => optional) ?? links.find((link) => !this.mayCreate(link));
    for (const link of left.length > 0 ? links : [])
      await (link === given ? this.doWithout(link, left) : this.pick(link, left));
  }

  /** Refuses a parent that the user named and that is not there. */
  async verify(link: Link, rows: Cells[]): Promise<void> {
    const [{ model, references, type }] = link.targets;
    if (link.guess || type !== undefined) return;
    const chosen = new Set(link.choices.map(idOf));
    const tuples = rows
      .map((row) => cellsIn(row, link.columns))
      .filter((tuple) => !tuple.includes(null) && !chosen.has(idOf(tuple)));
    const { rows: found } = await new Matcher(this.family.draft, model, references, { read: [] }).find(tuples);
    const missing = tuples.find((_tuple, index) => !found[index]);
    if (!missing) return;
    const key = references.map((name, at) => `${name} ${quoted(toValue(missing[at] ?? null))}`).join(', ');
    throw new RowsmithError('INVALID_VALUE', `No row of "${model.name}" has ${key}, so it cannot be the ${link.name}.`);
  }

  mayCreate({ optional, guess, targets }: Link): boolean {
    return !optional && !guess && targets[0].model !== this.family.model;
  }

  /** Looks up the next combinations, as `row` would hold them. False when there are no more. */
  private async findFree(key: UniqueKey, names: string[], row: Cells): Promise<boolean> {
    const { draft, model } = this.family;
    draft.progress(`Finding parents for ${model.name}`, 0, null);
    const candidates: Cells[] = [];
    while (candidates.length < LOOKED_UP) {
      const tuple = this.combined?.next().value;
      if (!tuple) break;
      const candidate = new Map(row);
      put(candidate, names, tuple);
      candidates.push(candidate);
    }
    const looks = await key.look(candidates);
    this.free = candidates.filter((_row, index) => looks[index]?.isFree()).map((free) => cellsIn(free, names));
    return candidates.length > 0;
  }

  private async stock(link: Link): Promise<void> {
    if (link.choices.length === 0 && this.mayCreate(link))
      await this.create(link, Math.min(Math.ceil(this.total / CHILDREN_EACH), MOST_FIRST_PARENTS));
  }

  private async create(link: Link, count: number, given: Cells = new Map()): Promise<Cell[][]> {
    const [target] = link.targets;
    const rows = await this.family.create(target.model, count, given);
    const tuples = await link.tuplesFor(
      this.family.draft,
      target,
      rows.map((row) => cellsIn(row, target.references)),
    );
    if (tuples.length === count) return tuples;
    const columns = link.columns.map((name) => `"${name}"`).join(', ');
    throw new RowsmithError(
      'INVALID_VALUE',
      `${columns} of "${this.family.model.name}" cannot hold the key of a new "${target.model.name}".`,
    );
  }

  /** With no parent to be had, a row points at nothing, or at itself. */
  private async doWithout(link: Link, rows: Cells[]): Promise<void> {
    const { draft, model, fields } = this.family;
    const [{ model: parent, references }] = link.targets;
    const open = link.columns.filter((name) => !rows[0]?.has(name));
    if (rows.length === 0) return;
    const nullable = nullableColumns(model, open);
    if (nullable.length === 0 && parent === model && references.every((name) => rows[0]?.has(name))) {
      for (const row of rows) put(row, link.columns, cellsIn(row, references));
      return;
    }
    for (const row of rows) put(row, nullable, []);
    await fields.fill(
      rows,
      open.filter((name) => !nullable.includes(name)),
    );
    if (nullable.length > 0) return;
    draft.warnings.add(
      `"${model.name}"."${link.columns[0]}" is named like a key to "${parent.name}", which has no row for it, so it points at nothing. Seed "${parent.name}" first, or ask for new parents.`,
    );
  }

  private matching(link: Link, known: string[], row: Cells): Cell[][] {
    const id = JSON.stringify([link.columns, known]);
    const index = this.narrowed.get(id) ?? { size: 0, groups: new Map<RowId, Cell[][]>() };
    this.narrowed.set(id, index);
    for (const choice of link.choices.slice(index.size)) {
      const group = idOf(known.map((name) => choice[link.columns.indexOf(name)] ?? null));
      if (!index.groups.get(group)?.push(choice)) index.groups.set(group, [choice]);
    }
    index.size = link.choices.length;
    return index.groups.get(idOf(cellsIn(row, known))) ?? [];
  }
}
