import type { Catalog } from '../../model/catalog/catalog';
import type { Hop, Model } from '../../model/types/types';
import { sameLink } from './graph';
import { isPartOf, isShownBy } from './own-rows';

/** Columns of a child that point at a parent, with a foreign key or without one. */
export interface Link {
  child: Model;
  columns: string[];
  parent: Model;
  references: string[];
  /** In a polymorphic relation: the child's column that holds the parent's type, and that type. */
  morph?: { column: string; type: string };
  constrained: boolean;
}

const known = new WeakMap<Catalog, Link[]>();

const has = ({ columns, kind }: Model, names: string[]) =>
  kind === 'table' && names.every((name) => columns.some((column) => column.name === name));

function isUnique({ key, indexes }: Model, names: string[]): boolean {
  const keys = [key, ...indexes.filter(({ unique, partial }) => unique && !partial).map(({ columns }) => columns)];
  return keys.some((columns) => columns.length > 0 && columns.every((name) => names.includes(name)));
}

/** A hop says which columns are equal. The parent is the side on which they are unique. */
function linkOf(catalog: Catalog, near: Model, { model, from, to, morph }: Hop, toParent: boolean): Link | null {
  const far = catalog.model(model);
  const link = toParent
    ? { child: near, columns: from, parent: far, references: to }
    : { child: far, columns: to, parent: near, references: from };
  return isUnique(link.parent, link.references) ? { ...link, morph, constrained: false } : null;
}

function* candidates(catalog: Catalog): Generator<Link | null> {
  for (const child of catalog.models) {
    for (const { model, columns, references } of child.foreignKeys) {
      const parent = catalog.findTable(model);
      if (parent) yield { child, columns, parent, references, constrained: true };
    }
  }
  for (const model of catalog.models) {
    for (const { kind, hops } of model.relations.flatMap((relation) => relation.branches ?? [relation])) {
      yield linkOf(catalog, model, hops[0], ['belongsTo', 'morphTo', 'belongsToThrough'].includes(kind));
      if (hops[1] && ['belongsToMany', 'belongsToOne'].includes(kind))
        yield linkOf(catalog, catalog.model(hops[0].model), hops[1], true);
    }
  }
}

/** Every link that can be read, each once. */
function allLinks(catalog: Catalog): Link[] {
  const byTables = new Map<string, Link[]>();
  for (const link of candidates(catalog)) {
    if (!link || !has(link.child, link.columns) || !has(link.parent, link.references)) continue;
    if (link.child.problem !== null || link.parent.problem !== null) continue;
    const id = JSON.stringify([link.child.name, link.parent.name, link.morph?.type]);
    const others = byTables.get(id) ?? [];
    // The other side of a one-to-one relation is the same link.
    const isReverse = (other: Link) => sameLink(other, { columns: link.references, references: link.columns });
    if (link.child === link.parent && others.some(isReverse)) continue;
    if (!others.some((other) => sameLink(other, link))) byTables.set(id, [...others, link]);
  }
  return [...byTables.values()].flat();
}

function linksOf(catalog: Catalog): Link[] {
  const links = known.get(catalog) ?? allLinks(catalog);
  known.set(catalog, links);
  return links;
}

export const linksFrom = (catalog: Catalog, { name }: Model) =>
  linksOf(catalog).filter(({ child }) => child.name === name);

/** A partition is left out as a child, since its rows are those of the whole table. */
export const linksTo = (catalog: Catalog, model: Model) =>
  linksOf(catalog).filter(({ parent, child, constrained }) =>
    constrained
      ? isPartOf(model, parent.name) || isPartOf(parent, model.name)
      : isShownBy(model, parent.name) && !child.partitionOf,
  );
