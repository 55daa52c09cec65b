import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { suggest } from '../../base/values/suggest';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import type { Catalog } from '../../model/catalog/catalog';
import { nearColumns } from '../../model/catalog/hops';
import { attributeOf } from '../../model/types/attributes';
import type { Model, Relation } from '../../model/types/types';
import { countWhere, filterOf } from '../../read/query/filter';
import { enclosed } from '../../read/query/predicate';
import { contextOf } from '../../read/query/run';
import { nullableColumns } from '../../write/batch/graph';
import { deleteRows } from '../../write/behaviours/trash';
import type { ChangeDefinition } from '../../write/draft/definition';

export interface RelationName {
  model: string;
  relation: string;
}

/** A relation from a child to its parent that no constraint guards. */
export interface LooseRelation extends RelationName {
  columns: string[];
  parent: string;
  polymorphic: boolean;
  /** Known only from the column's name. */
  guessed: boolean;
  detachable: boolean;
  /** Finds the orphans, as JSON text. */
  conditions: string;
}

function looseOf(catalog: Catalog, model: Model): Relation[] {
  const isGuarded = ({ hops: [{ model: parent, from }] }: Relation) =>
    model.foreignKeys.some((key) => key.model === parent && key.columns.join('\0') === from.join('\0'));
  const leaves = model.relations
    .filter(({ constraint, sameAs }) => !constraint && !sameAs)
    .flatMap((relation) => relation.branches ?? [relation]);
  const byHop = new Map<string, Relation>();
  for (const relation of leaves) {
    const { kind, hops, name } = relation;
    const toParent = (kind === 'belongsTo' || kind === 'morphTo') && hops.length === 1;
    const named = model.relations.some((other) => other.name === name);
    const [{ model: parent, from, to, morph }] = hops;
    if (toParent && named && !isGuarded(relation) && !catalog.model(parent).problem)
      byHop.set(JSON.stringify([parent, from, to, morph?.type]), relation);
  }
  return [...byHop.values()];
}

/** A parent in the trash is still there. A child in the trash has been dealt with. */
function orphanConditions(model: Model, { name, hops: [{ from, morph }] }: Relation) {
  return {
    ...Object.fromEntries(from.map((column) => [attributeOf(model, column), { null: false }])),
    ...(morph && { [attributeOf(model, morph.column)]: morph.type }),
    __without: { [name]: { __trashed: 'with' } },
  };
}

export function looseRelations(catalog: Catalog): LooseRelation[] {
  const tables = catalog.models.filter(
    ({ kind, partitionOf, problem }) => kind === 'table' && !partitionOf && !problem,
  );
  return tables.flatMap((model) =>
    looseOf(catalog, model).map((relation) => {
      const [{ from, morph }] = relation.hops;
      return {
        model: model.name,
        relation: relation.name,
        columns: from,
        parent: relation.model,
        polymorphic: morph !== undefined,
        guessed: relation.origin === 'convention',
        detachable: nullableColumns(model, from).length > 0,
        conditions: stringifyJson(orphanConditions(model, relation)),
      };
    }),
  );
}

function requireLoose(catalog: Catalog, model: Model, name: string): Relation {
  const all = looseOf(catalog, model);
  const found = all.find((relation) => relation.name === name);
  if (found) return found;
  const names = all.map((relation) => relation.name);
  throw new RowsmithError(
    'NOT_FOUND',
    `"${model.name}" has no relation "${name}" to a parent without a constraint.${suggest(name, names)}`,
  );
}

export async function countOrphans(database: Database, name: RelationName, options: RunOptions = {}): Promise<number> {
  const context = await contextOf(database);
  const model = context.catalog.model(name.model);
  const where = filterOf(context, model, orphanConditions(model, requireLoose(context.catalog, model, name.relation)));
  return database.read((session) => countWhere(session, model, where), options);
}

/** Deletes the rows whose parent is gone, to the trash where there is one, or sets their pointer to NULL. */
export function orphansChange(name: RelationName, action: 'delete' | 'detach'): ChangeDefinition {
  return {
    title: `${action === 'delete' ? 'Delete' : 'Detach'} the orphans of ${name.model}.${name.relation}`,
    model: name.model,
    async plan(draft) {
      const model = draft.writable(name.model);
      const relation = requireLoose(draft.catalog, model, name.relation);
      const [hop] = relation.hops;
      const pointer = hop.from.map((column) => `"${column}"`).join(', ');
      if (relation.origin === 'convention')
        draft.warnings.add(`Only its name says that ${pointer} points at "${relation.model}". Make sure that it does.`);
      const orphans = draft.read.where(
        model,
        enclosed(filterOf(draft.context, model, orphanConditions(model, relation))),
      );
      if (action === 'delete') return deleteRows(draft, model, orphans);

      if (nullableColumns(model, hop.from).length === 0)
        throw new RowsmithError('INVALID_VALUE', `These rows cannot be detached: ${pointer} cannot be NULL.`);
      const columns = nullableColumns(model, nearColumns(hop));
      const nulls = columns.map(() => null);
      for await (const rows of orphans) {
        await draft.update(
          model,
          columns,
          rows.map((row) => [row, nulls]),
        );
      }
    },
  };
}
