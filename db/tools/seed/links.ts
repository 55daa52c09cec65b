import { RowsmithError } from '../../base/errors/errors';
import { identifier, join, raw, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import { realColumn, tableName } from '../../model/types/lookup';
import type { Model, Relation } from '../../model/types/types';
import { compileWhere } from '../../read/query/compile';
import { nullableColumns } from '../../write/batch/graph';
import type { PlannerDraft } from '../../write/draft/boundary';
import { fitColumn } from '../../write/draft/inputs';

/** The most parents that a relation chooses among. */
const MOST_CHOICES = 20_000;

export interface Target {
  model: Model;
  references: string[];
  /** In a polymorphic relation, what the last of its columns holds. */
  type?: string;
}

/** Columns of a model that point at a parent, and the parents that they can point at. */
export class Link {
  /** Values for `columns`. */
  readonly choices: Cell[][] = [];
  readonly optional: boolean;

  constructor(
    private readonly child: Model,
    readonly name: string,
    readonly columns: string[],
    readonly targets: [Target, ...Target[]],
    /** Only names suggest it, so no parent is created for it unasked. */
    readonly guess: boolean,
  ) {
    this.optional = nullableColumns(child, columns).length > 0;
  }

  /** Reads the parents that exist and are not in the trash. */
  async load(draft: PlannerDraft): Promise<void> {
    for (const target of this.targets) {
      const { model, references } = target;
      const names = join(references.map((name) => identifier(model.table, name)));
      const { rows } = await draft.session.run(sql`SELECT ${names} FROM ${tableName(model)}
WHERE ${compileWhere(draft.context, model, {}).sql}
ORDER BY ${join(references.map((name) => sql`${identifier(model.table, name)} DESC`))} LIMIT ${raw(MOST_CHOICES)}`);
      draft.reliesOn(rows.flat());
      await this.offer(draft, target, rows);
    }
  }

  /** Adds parents, by what they hold in `references`. Gives those that the child's columns can hold. */
  async offer(draft: PlannerDraft, target: Target, parents: Cell[][]): Promise<Cell[][]> {
    const tuples = await this.tuplesFor(draft, target, parents);
    for (const tuple of tuples) if (this.choices.length < MOST_CHOICES * this.targets.length) this.choices.push(tuple);
    return tuples;
  }

  async tuplesFor(draft: PlannerDraft, { type }: Target, parents: Cell[][]): Promise<Cell[][]> {
    const given = parents.filter((parent) => !parent.includes(null));
    const fitted: (Cell | RowsmithError)[][] = [];
    for (const [at, name] of this.columns.entries()) {
      const inputs = given.map((parent) => (at < parent.length ? toValue(parent[at] ?? null) : type));
      fitted.push(await fitColumn(draft, realColumn(this.child, name), inputs));
    }
    return given
      .map((_parent, index) => fitted.map((cells) => cells[index] ?? null))
      .filter((tuple): tuple is Cell[] => !tuple.some((cell) => cell instanceof RowsmithError));
  }
}

function fromRelation({ catalog }: PlannerDraft, child: Model, relation: Relation): Link[] {
  const [{ from, morph }] = relation.hops;
  const [first, ...others] = (relation.branches ?? [relation])
    .map(({ hops: [hop] }): Target => ({ model: catalog.model(hop.model), references: hop.to, type: hop.morph?.type }))
    .filter(({ model }) => model.problem === null);
  const columns = morph ? [...from, morph.column] : from;
  return first ? [new Link(child, relation.name, columns, [first, ...others], relation.origin === 'convention')] : [];
}

/** `notable_id` beside `notable_type`, with no relation set. It points where the table's rows do, or else at users. */
async function guessPolymorphic(draft: PlannerDraft, child: Model, id: string): Promise<Link[]> {
  const type = id.replace(/_id$/, '_type').replace(/(?<=[a-z])Id$/, 'Type');
  if (type === id || !child.columns.some(({ name }) => name === type)) return [];
  const { rows } = await draft.session.run(
    sql`SELECT DISTINCT kind FROM (SELECT ${identifier(type)} AS kind FROM ${tableName(child)} LIMIT 1000) AS seen ORDER BY 1`,
  );
  const keyed = draft.catalog.models.filter(({ key, problem }) => key.length === 1 && problem === null);
  const used = rows.flatMap(([cell]) => {
    const model = keyed.find(({ morphType, name }) => cell === morphType || cell === name);
    return model ? [{ model, references: model.key, type: String(cell) }] : [];
  });
  const users = keyed.filter(({ name }) => name === 'users' && rows.length === 0);
  const [first, ...others] = [
    ...used,
    ...users.map((model) => ({ model, references: model.key, type: model.morphType })),
  ];
  return first ? [new Link(child, id.replace(/_?id$/i, ''), [id, type], [first, ...others], true)] : [];
}

/**
 * A model's links to parents, the widest first, since those narrow the choice for any that share a column. The rest of
 * the order is ours too, because MySQL lists a table's keys differently from one time to the next.
 */
export async function linksOf(draft: PlannerDraft, child: Model): Promise<Link[]> {
  const upward = child.relations.filter(({ kind }) => kind === 'belongsTo' || kind === 'morphTo');
  const constrained = child.foreignKeys.flatMap(({ name, columns, model, references }) => {
    const parent = draft.catalog.find(model);
    const same = ({ hops: [hop] }: Relation) => hop.model === model && hop.from.join('\0') === columns.join('\0');
    if (parent?.problem !== null) return [];
    return new Link(child, upward.find(same)?.name ?? name, columns, [{ model: parent, references }], false);
  });
  const declared = upward.toSorted((a, b) => (b.branches?.length ?? 0) - (a.branches?.length ?? 0));
  const links: Link[] = [];
  for (const link of [...constrained, ...declared.flatMap((relation) => fromRelation(draft, child, relation))]) {
    if (!links.some(({ columns }) => columns.join('\0') === link.columns.join('\0'))) links.push(link);
  }
  for (const { name } of child.columns) {
    if (!links.some(({ columns }) => columns.includes(name)))
      links.push(...(await guessPolymorphic(draft, child, name)));
  }
  const isWritable = (name: string) => {
    const column = child.columns.find((candidate) => candidate.name === name);
    return column !== undefined && column.generated === undefined;
  };
  // SQLite numbers any integer key, also one that is named like another table's.
  const isNumbered = (link: Link) => link.guess && link.columns.some((name) => realColumn(child, name).autoIncrement);
  return links
    .filter((link) => link.columns.every(isWritable) && !isNumbered(link))
    .sort((a, b) => b.columns.length - a.columns.length || a.columns.join().localeCompare(b.columns.join(), 'en'));
}
