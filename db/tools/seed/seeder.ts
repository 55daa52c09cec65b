import { setImmediate as nextTurn } from 'node:timers/promises';
import { RowsmithError } from '../../base/errors/errors';
import type { Model } from '../../model/types/types';
import { nullableColumns, parentsFirst } from '../../write/batch/graph';
import type { PlannerDraft } from '../../write/draft/boundary';
import { Fields, type Dice } from './fields';
import { linksOf, type Link } from './links';
import { RowMaker, type Blueprint, type Presets } from './row-maker';
import { cellsIn, uniqueColumns, UniqueKey, type Cells } from './unique-keys';

const BATCH_ROWS = 1000;

export const isKeyless = ({ kind, key, problem }: Model) => kind === 'table' && key.length === 0 && problem === null;

/** One run of `seed`: the models that it fills, and the parents that it may have to create for them. */
export class Seeder {
  private readonly links = new Map<Model, Link[]>();
  /** The columns that other new rows may point at. We number such rows, since a plan cannot ask the database to. */
  private readonly referenced = new Map<Model, Set<string>>();
  private readonly blueprints = new Map<Model, Blueprint & { key: string[] }>();
  private readonly waiting: Model[] = [];
  private readonly unwritten = new Set<string>();
  private readonly order: Map<string, number>;
  private done = 0;

  constructor(
    private readonly draft: PlannerDraft,
    private readonly dice: Dice,
    private readonly total: number,
  ) {
    this.order = parentsFirst(draft.catalog);
  }

  /** Reads all the parents before anything is written, so that a plan and its apply choose among the same. */
  async survey(models: Model[], create: string[]): Promise<void> {
    const reached = new Set(models);
    for (const model of reached) {
      const links = await linksOf(this.draft, model);
      this.links.set(model, links);
      for (const link of links) {
        this.draft.progress(`Reading the parents of ${model.name}`, 0, null);
        await link.load(this.draft);
        const asked = models.includes(model) && create.includes(link.name);
        const creates = asked || (!link.optional && !link.guess);
        if (creates) reached.add(link.targets[0].model);
        for (const { model: parent, references } of link.targets) {
          const isMade = (creates && parent === link.targets[0].model) || (parent !== model && models.includes(parent));
          if (isMade) this.referenced.set(parent, new Set([...(this.referenced.get(parent) ?? []), ...references]));
        }
      }
    }
  }

  linksOf(model: Model): Link[] {
    return this.links.get(model) ?? [];
  }

  /** Adds rows to the draft, a batch at a time. */
  async fill(model: Model, count: number, presets: Presets, onRows?: (rows: Cells[]) => void): Promise<void> {
    if (this.waiting.filter((other) => other === model).length > 1) throw this.circular(model);
    const blueprint = this.blueprints.get(model) ?? (await this.blueprintOf(model));
    const maker = new RowMaker(blueprint, presets, count);
    this.waiting.push(model);
    for (let made = 0; made < count; made += BATCH_ROWS) {
      const rows = await maker.make(Math.min(BATCH_ROWS, count - made));
      await this.insert(model, rows, blueprint.key);
      if (this.waiting.length === 1) this.done += rows.length;
      this.draft.progress(`Making ${model.name}`, this.done, this.total);
      onRows?.(rows);
      await nextTurn();
    }
    this.waiting.pop();
  }

  async flush(): Promise<void> {
    await this.draft.flush();
    this.unwritten.clear();
  }

  private async insert(model: Model, rows: Cells[], key: string[]): Promise<void> {
    const place = (name: string) => this.order.get(name) ?? 0;
    // In a cycle, the draft's own order may put a new parent after its child.
    if (model.foreignKeys.some(({ model: parent }) => this.unwritten.has(parent) && place(parent) > place(model.name)))
      await this.flush();
    const columns = model.columns.map(({ name }) => name).filter((name) => rows[0]?.has(name));
    await this.draft.insert(
      model,
      columns,
      rows.map((row) => cellsIn(row, columns)),
      { key },
    );
    this.unwritten.add(model.name);
    for (const link of [...this.links.values()].flat()) {
      for (const target of link.targets.filter((candidate) => candidate.model === model))
        await link.offer(
          this.draft,
          target,
          rows.map((row) => cellsIn(row, target.references)),
        );
    }
  }

  private async blueprintOf(model: Model) {
    const { draft, dice } = this;
    if (!isKeyless(model)) draft.writable(model.name);
    const fields = await Fields.of(draft, model, dice);
    const links = this.linksOf(model).filter(
      ({ columns }) => !columns.some((name) => fields.custom.get(name) === null),
    );
    const linked = links.flatMap(({ columns }) => columns);
    const chosen = fields.choose(this.referenced.get(model) ?? new Set());
    const filled = chosen.filter((name) => fields.custom.has(name) || !linked.includes(name));
    const key = isKeyless(model) ? this.standInKey(model, [...new Set(linked)], filled) : model.key;

    const isOurs = (name: string) => filled.includes(name) || linked.includes(name);
    const madeUnique = [model.slug?.column, ...model.identifiers.map(({ column }) => column)];
    const isUnique = (name: string) =>
      !isOurs(name) &&
      (madeUnique.includes(name) || model.columns.some((column) => column.name === name && column.autoIncrement));
    const keys = [...uniqueColumns(model), ...(isKeyless(model) ? [{ names: key, partial: false }] : [])]
      .filter(({ names }) => names.some(isOurs) && !names.some(isUnique))
      .map(({ names, partial }) => new UniqueKey(draft, model, names.filter(isOurs), partial || !names.every(isOurs)));

    const create = async (parent: Model, count: number, given: Cells) => {
      const rows: Cells[] = [];
      await this.fill(parent, count, { given, create: [] }, (batch) => rows.push(...batch));
      return rows;
    };
    const blueprint = { draft, model, faker: dice.faker, fields, create, filled, links, keys, key };
    this.blueprints.set(model, blueprint);
    return blueprint;
  }

  /** In a table without a key, new rows are kept apart in these columns, so that an undo can find them again. */
  private standInKey(model: Model, linked: string[], filled: string[]): string[] {
    const isExact = (name: string) =>
      model.columns.some(
        (column) => column.name === name && ['integer', 'text', 'enum', 'uuid', 'date'].includes(column.kind),
      );
    const required = linked.filter((name) => nullableColumns(model, [name]).length === 0);
    const key =
      model.pivot && required.length === linked.length ? linked : [...required, ...filled.filter(isExact)].slice(0, 6);
    return key.length > 0 ? key : this.draft.writable(model.name).key;
  }

  private circular(model: Model): RowsmithError {
    const ring = this.waiting.slice(this.waiting.lastIndexOf(model)).map(({ name }) => `"${name}"`);
    return new RowsmithError(
      'CONSTRAINT',
      `${ring.join(' and ')} each need a row of the next before they can have one, so none can be first. Add one by hand, or make one of the keys nullable.`,
    );
  }
}
