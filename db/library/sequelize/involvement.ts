import type { Catalog } from '../../model/catalog/catalog';
import { nearColumns, sameHop } from '../../model/catalog/hops';
import type { Hop, Model } from '../../model/types/types';
import { createContext } from '../../read/query/compile';
import { columnNames } from '../../write/batch/batch';
import { deleteEdges } from '../../write/batch/graph';
import { touchedModels, touchPaths } from '../../write/behaviours/touches';
import { CacheQuery } from '../../write/behaviours/true-values';
import { farColumns } from '../../write/draft/ancestors';
import type { Known } from './host';

/** Which of a model's writes the behaviours have to see. Sequelize runs all others as it always has. */
export interface Involvement {
  deletes: boolean;
  /** The columns whose update matters. */
  watched: Set<string>;
  /** The columns of a new row that behaviours read. */
  needed: Set<string>;
  /** The ways to parents that a behaviour may write. */
  parents: Hop[];
}

const involvements = new WeakMap<Model, Involvement>();

/** The columns of `model` that caches depend on, and those of them that tie it to other rows. */
function cachedColumns({ catalog, connections }: Known, model: Model): { watched: string[]; links: string[] } {
  const context = createContext(catalog, connections.dialect);
  const [watched, links]: [string[], string[]] = [[], []];
  for (const cache of catalog.models.flatMap(({ caches }) => caches)) {
    const query = new CacheQuery(cache, context);
    if (cache.model === model.name) links.push(...query.hops[0].from);
    for (const [index, hop] of query.hops.entries()) {
      if (hop.model !== model.name && hop.model !== model.partitionOf) continue;
      const next = query.hops[index + 1];
      links.push(...farColumns(hop));
      watched.push(...(next ? nearColumns(next) : (query.watched() ?? columnNames(model))), model.softDelete ?? '');
    }
  }
  return { watched, links };
}

/** Whether a delete can reach, through the database's own cascades too, a row that a behaviour has to hear of. */
function deleteMatters(catalog: Catalog, model: Model, isChild: (model: Model) => boolean): boolean {
  const reached = new Set([model]);
  for (const parent of reached) {
    if (parent.cascadeDelete.length > 0 || parent.touches.length > 0 || isChild(parent)) return true;
    for (const { child, onDelete } of deleteEdges(catalog, parent))
      if (onDelete !== 'RESTRICT' && onDelete !== 'NO ACTION') reached.add(child);
  }
  return false;
}

function involve(known: Known, model: Model): Involvement {
  const { catalog } = known;
  const { slug, touches, cascadeDelete, softDelete } = model;
  const { watched, links } = cachedColumns(known, model);
  const needed = [...links, ...touchPaths(model).flatMap((hops) => nearColumns(hops[0])), ...(slug ? [slug.from] : [])];
  const touched = touchedModels(catalog);
  const parents = model.relations
    .flatMap(({ kind, hops }) => (kind === 'belongsTo' ? hops : []))
    .filter((hop, index, all) => all.findIndex((other) => sameHop(other, hop)) === index)
    .filter((hop) => touched.has(hop.model) || catalog.model(hop.model).caches.length > 0);
  return {
    deletes: deleteMatters(catalog, model, (other) => cachedColumns(known, other).watched.length > 0),
    watched: new Set([
      ...(touches.length > 0 ? columnNames(model) : [...watched, ...links]),
      ...(slug ? [slug.column, ...(slug.regenerate ? [slug.from] : [])] : []),
      ...(softDelete !== null && cascadeDelete.length > 0 ? [softDelete] : []),
    ]),
    needed: new Set(needed),
    parents,
  };
}

export function involvementOf(known: Known, model: Model): Involvement {
  const found = involvements.get(model) ?? involve(known, model);
  involvements.set(model, found);
  return found;
}
