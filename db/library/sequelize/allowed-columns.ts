import { parseJson, stringifyJson } from '../../base/errors/json';
import { at, fail } from '../../base/syntax/parse-error';
import type { QuerySyntax } from '../../base/syntax/syntax';
import { Catalog } from '../../model/catalog/catalog';
import { attributeOf } from '../../model/types/attributes';
import { findColumn, requireColumn } from '../../model/types/lookup';
import type { Column, Model, Relation } from '../../model/types/types';
import type { LimitedModel } from '../../read/query/scope';

/** What a list such as `["title", "user.name"]` lets a request name. */
export class AllowedColumns {
  /** Holds only what is allowed, so that no form of condition can find anything else. */
  readonly catalog: Catalog;
  private readonly columns = new Set<Column>();
  private readonly relations = new Set<Relation>();

  constructor(
    private readonly whole: Catalog,
    private readonly root: Model,
    names: readonly string[],
  ) {
    const reached = new Set([root]);
    names.forEach((name, index) => at(['columns', index], () => this.allow(name, reached)));
    this.catalog = new Catalog(
      [...reached].map((model) => this.limited(model)),
      whole.extensions,
    );
  }

  has(model: Model, name: string): boolean {
    return this.whole.model(model.name).columns.some((column) => column.name === name && this.columns.has(column));
  }

  /** Refuses the two forms that reach a table or a key without naming a column. */
  check({ joins, inOrder }: QuerySyntax): void {
    for (const { table, path } of joins)
      if (!this.catalog.find(table)?.columns.length)
        fail([...path, 'table'], `"${table}" cannot be joined here.`, 'FORBIDDEN');
    if (inOrder && !this.root.key.every((name) => this.has(this.root, name)))
      fail(['__inOrder'], 'The key is not among the allowed columns.', 'FORBIDDEN');
  }

  private allow(name: string, reached: Set<Model>): void {
    const dot = findColumn(this.root, name) ? -1 : name.lastIndexOf('.');
    const { relations, target } = this.whole.follow(this.root, dot < 0 ? [] : name.slice(0, dot));
    for (const relation of relations.flatMap((step) => [step, ...(step.branches ?? [])])) {
      this.relations.add(relation);
      for (const { model } of relation.hops) reached.add(this.whole.model(model));
    }
    const column = name.slice(dot + 1);
    const targets = relations.at(-1)?.branches?.map(({ model }) => this.whole.model(model)) ?? [target];
    const having = targets.filter((model) => findColumn(model, column));
    for (const model of having.length > 0 ? having : targets) this.columns.add(requireColumn(model, column));
  }

  private limited(model: Model): LimitedModel {
    // As secrets they stay out of cursors, which would show the key.
    const columns = model.columns.map((column) => (this.columns.has(column) ? column : { ...column, secret: true }));
    const copy = {
      ...model,
      columns: model.columns.filter((column) => this.columns.has(column)),
      aliases: Object.fromEntries(Object.entries(model.aliases).filter(([, column]) => this.has(model, column))),
      computed: {},
      relations: model.relations.filter((relation) => this.relations.has(relation)),
      whole: { model: { ...model, columns }, catalog: this.whole },
    };
    if (model.softDelete === null || this.has(model, model.softDelete)) return copy;
    // To the request the model has no trash, and holds only the live rows.
    const access = stringifyJson({
      __and: [parseJson(model.access ?? '{}'), { [attributeOf(model, model.softDelete)]: { null: true } }],
    });
    return { ...copy, softDelete: null, access };
  }
}
