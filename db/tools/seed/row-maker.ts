import { RowsmithError } from '../../base/errors/errors';
import type { Link } from './links';
import { Parents, type Family } from './parents';
import type { Cells, UniqueKey } from './unique-keys';

/** After this many tries, a clash is met with a new parent, and one in a partial index is taken for none. */
const PATIENCE = 20;
/** The search ends when this many values in a row have clashed. */
const MOST_CLASHES = 1000;

export interface Presets {
  /** The same in every row. */
  given: Cells;
  /** The links for which every row gets a new parent. */
  create: Link[];
}

export interface Blueprint extends Family {
  /** The columns that get values of their own, and not a parent's. */
  filled: string[];
  links: Link[];
  keys: UniqueKey[];
}

/** Makes rows that the table's keys will take. */
export class RowMaker {
  private readonly parents: Parents;
  private readonly filled: string[];
  /** The links whose parents are ours to choose. */
  private readonly open: Link[];
  /** A key that holds nothing but such links, as a pivot's does. */
  private readonly pairing: { key: UniqueKey; links: Link[] } | undefined;

  constructor(
    private readonly blueprint: Blueprint,
    private readonly presets: Presets,
    total: number,
  ) {
    const { links, keys } = blueprint;
    this.parents = new Parents(blueprint, total);
    this.filled = blueprint.filled.filter((name) => !presets.given.has(name));
    this.open = links.filter(
      (link) => !presets.create.includes(link) && !link.columns.every((name) => this.isPreset(name)),
    );
    const isShared = (name: string) => links.filter(({ columns }) => columns.includes(name)).length > 1;
    const apart = this.open.filter(({ columns }) => !columns.some((name) => this.isPreset(name) || isShared(name)));
    const isLinked = (name: string) => presets.given.has(name) || apart.some(({ columns }) => columns.includes(name));
    this.pairing = keys
      .filter(({ names, partial }) => !partial && names.every(isLinked))
      .map((key) => ({ key, links: this.linksIn(key.names) }))
      .filter((pairing) => pairing.links.length > 0)
      .sort((a, b) => a.links.length - b.links.length)[0];
  }

  async make(count: number): Promise<Cells[]> {
    const { fields, links } = this.blueprint;
    const rows = Array.from({ length: count }, (): Cells => new Map(this.presets.given));
    await fields.fill(rows, this.filled);
    for (const link of this.presets.create) await this.parents.createFor(link, rows);
    await this.link(this.open, rows);
    await this.settle(rows);
    for (const link of links) {
      if (link.columns.every((name) => this.isPreset(name))) await this.parents.verify(link, rows);
    }
    return rows;
  }

  private isPreset(name: string): boolean {
    return this.presets.given.has(name) || this.filled.includes(name);
  }

  private linksIn(names: string[]): Link[] {
    return this.open.filter(({ columns }) => columns.some((name) => names.includes(name)));
  }

  private async link(links: Link[], rows: Cells[], anew?: Link): Promise<void> {
    const { pairing } = this;
    const paired = pairing?.links.some((link) => links.includes(link)) ? pairing.links : [];
    const kept = (name: string) =>
      this.isPreset(name) || this.presets.create.some(({ columns }) => columns.includes(name));
    const cleared = [...links, ...paired].flatMap(({ columns }) => columns).filter((name) => !kept(name));
    for (const row of rows) for (const name of cleared) row.delete(name);
    if (anew && !paired.includes(anew)) await this.parents.createFor(anew, rows);
    if (pairing && paired.length > 0) await this.parents.combine(paired, pairing.key, rows);
    for (const link of links) await this.parents.pick(link, rows);
  }

  /** Works on the rows until none clashes with another, or with one in the table. */
  private async settle(rows: Cells[]): Promise<void> {
    const { keys, fields } = this.blueprint;
    for (let [pending, retries, clashes] = [rows, 1, 0]; pending.length > 0; retries++) {
      const looks = [];
      for (const key of keys) looks.push(await key.look(pending));
      const faulty = new Map<string, { names: string[]; rows: Cells[] }>();
      for (const [index, row] of pending.entries()) {
        const own = looks.map((look) => look[index]);
        const clash = keys.find((key, at) => !own[at]?.isFree() && !(key.partial && retries > PATIENCE));
        // A check may compare two parents, as in "nobody follows themselves".
        const names = clash?.names ?? (retries > 3 * PATIENCE ? [] : fields.faultsOf(row));
        if (names.length === 0) own.forEach((look) => look?.claim());
        else if (!faulty.get(names.join())?.rows.push(row)) faulty.set(names.join(), { names, rows: [row] });
      }
      const left = [...faulty.values()].flatMap((group) => group.rows);
      clashes = left.length < pending.length ? 0 : clashes + left.length;
      for (const group of faulty.values()) {
        if (clashes > MOST_CLASHES && retries > 2 * PATIENCE) throw this.exhausted(group.names);
        await this.vary(group.names, group.rows, retries);
      }
      pending = left;
    }
  }

  private async vary(names: string[], rows: Cells[], retries: number): Promise<void> {
    const own = names.filter((name) => this.filled.includes(name));
    await this.blueprint.fields.fill(rows, own, retries);
    if (own.length > 0 && retries < PATIENCE / 2) return;
    const direct = this.linksIn(names);
    // Links that share a column have to agree on it, so they are chosen again together.
    const links = this.linksIn([...direct.flatMap(({ columns }) => columns), ...own]);
    await this.link(
      links,
      rows,
      retries === PATIENCE ? direct.find((link) => this.parents.mayCreate(link)) : undefined,
    );
  }

  private exhausted(names: string[]): RowsmithError {
    const columns = names.map((name) => `"${name}"`).join(', ');
    return new RowsmithError(
      'CONSTRAINT',
      `${columns} of "${this.blueprint.model.name}" must be unique, and no free value is left to give. Ask for fewer rows, or allow it more values.`,
    );
  }
}
