import type { Cell } from '../../base/values/types';
import type { Catalog } from '../../model/catalog/catalog';
import { requireRelation } from '../../model/types/lookup';
import type { ForeignKey, Model } from '../../model/types/types';
import { picker } from './batch';
import { isPartOf, ownRows } from './own-rows';

/** Rows of `child` whose `columns` point at a parent's `references`. */
export interface Edge extends Pick<ForeignKey, 'columns' | 'references' | 'onDelete' | 'onUpdate' | 'setOnDelete'> {
  child: Model;
  /** In a polymorphic relation, what the last of `columns` holds. It has no counterpart in `references`. */
  type?: string;
}

/** Gives the function that tells what the children of a parent, whose columns are `names`, hold in the edge's. */
export function childTuple({ references, type }: Edge, names: string[]): (parent: Cell[]) => Cell[] {
  const pick = picker(names, references);
  return type === undefined ? pick : (parent) => [...pick(parent), type];
}

export const sameLink = (a: Pick<Edge, 'columns' | 'references'>, b: Pick<Edge, 'columns' | 'references'>) =>
  a.columns.join('\0') === b.columns.join('\0') && a.references.join('\0') === b.references.join('\0');

/** The columns of a foreign key that can be NULL. One NULL is enough for a row to point at nothing. */
export function nullableColumns(model: Model, columns: string[]): string[] {
  return columns.filter((name) => model.columns.some((column) => column.name === name && column.nullable));
}

/** A key to one partition is as good as one to the whole table, where its columns are unique in the whole. */
function pointsAtPartition(catalog: Catalog, key: ForeignKey, parent: Model): boolean {
  const target = catalog.findTable(key.model);
  const isUnique = parent.key.length > 0 && parent.key.every((name) => key.references.includes(name));
  return target !== undefined && isPartOf(target, parent.name) && isUnique;
}

/** Every constraint that points at `parent`, each once. */
export function constraintsTo(catalog: Catalog, parent: Model): Edge[] {
  const edges: Edge[] = [];
  for (const child of catalog.models) {
    const inherited = (child.partitionOf ? catalog.find(child.partitionOf)?.foreignKeys : undefined) ?? [];
    for (const key of child.foreignKeys) {
      if (!isPartOf(parent, key.model) && !pointsAtPartition(catalog, key, parent)) continue;
      const seen = [
        ...inherited.filter(({ model }) => model === key.model),
        ...edges.filter((edge) => edge.child.name === child.name),
      ];
      if (!seen.some((other) => sameLink(other, key))) edges.push({ ...key, child: ownRows(child) });
    }
  }
  return edges;
}

/** The edges of `cascadeDelete`. Along a many-to-many relation it is the pivot's rows that go. */
export function configuredCascades(catalog: Catalog, parent: Model): Edge[] {
  return parent.cascadeDelete.map((name) => {
    const [{ model, from, to, morph }] = requireRelation(parent, name).hops;
    const columns = morph ? [...to, morph.column] : to;
    return {
      child: catalog.model(model),
      columns,
      references: from,
      type: morph?.type,
      onDelete: 'CASCADE',
      onUpdate: 'NO ACTION',
    };
  });
}

/** What deleting a row of `parent` for good leads to. A configured cascade overrules a constraint's own action. */
export function deleteEdges(catalog: Catalog, parent: Model): Edge[] {
  const family = [parent, ...(parent.ancestors ?? []).map((name) => catalog.model(name))];
  const configured = family.flatMap((model) => configuredCascades(catalog, model));
  const overruled = (edge: Edge) =>
    configured.some((other) => other.child.name === edge.child.name && sameLink(other, edge));
  return [...configured, ...constraintsTo(catalog, parent).filter((edge) => !overruled(edge))];
}

/** Each model's place in an order where parents come first. A cycle is cut where its key can be NULL, if anywhere. */
export function parentsFirst({ models }: Catalog): Map<string, number> {
  const left = new Map(models.map((model) => [model.name, model]));
  const order = new Map<string, number>();
  const waitsFor = (model: Model) => model.foreignKeys.filter((key) => key.model !== model.name && left.has(key.model));
  const canBeCut = (model: Model) => waitsFor(model).every(({ columns }) => nullableColumns(model, columns).length > 0);
  while (left.size > 0) {
    const remaining = [...left.values()];
    const free = remaining.filter((model) => waitsFor(model).length === 0);
    const cyclic = free.length > 0 ? [] : remaining.filter((model) => isInCycle(model, waitsFor, left));
    for (const model of free.length > 0 ? free : [...cyclic.filter(canBeCut), ...cyclic].slice(0, 1)) {
      order.set(model.name, order.size);
      left.delete(model.name);
    }
  }
  return order;
}

function isInCycle(start: Model, waitsFor: (model: Model) => ForeignKey[], left: Map<string, Model>): boolean {
  const reached = new Set(waitsFor(start).map(({ model }) => model));
  for (const name of reached) {
    const model = left.get(name);
    for (const key of model ? waitsFor(model) : []) reached.add(key.model);
  }
  return reached.has(start.name);
}

/** Whether each row of the model can be found again, and is written without a trigger or a key that touches another. */
export function hasSeparateRows(model: Model): boolean {
  const pointsAtItself = model.foreignKeys.some((key) => isPartOf(model, key.model));
  return model.key.length > 0 && !mayHaveTriggers(model) && !model.inheritedBy && !pointsAtItself;
}

export const mayHaveTriggers = ({ triggers, unseen }: Model) =>
  triggers.length > 0 || Boolean(unseen?.includes('triggers'));

/** Whether the model's rows can need one another, or rows of other tables that need them, through keys that cannot be NULL. */
export function isInRequiredCycle({ models }: Catalog, model: Model): boolean {
  const required = (child: Model) =>
    child.foreignKeys.filter(({ columns }) => nullableColumns(child, columns).length === 0);
  return isInCycle(model, required, new Map(models.map((one) => [one.name, one])));
}
