import type { Model } from '@/db/model/types/types';

interface End {
  model: string;
  columns: string[];
}

/** A child's columns that point at a parent's. Every relation is one of these, or a chain of them. */
export interface Reference {
  id: string;
  child: End;
  parent: End;
  /** A parent can have several children. */
  many: boolean;
  /** A child can have no parent. */
  optional: boolean;
  /** No foreign key enforces it. */
  inferred: boolean;
}

export interface Graph {
  models: ReadonlyMap<string, Model>;
  references: Reference[];
  neighbours: ReadonlyMap<string, Set<string>>;
}

export function graphOf(list: Model[]): Graph {
  const models = new Map(list.map((model) => [model.name, model]));
  const neighbours = new Map(list.map(({ name }) => [name, new Set<string>()]));
  const references = new Map<string, Reference>();
  for (const model of list) {
    for (const { kind, hops, origin } of model.relations) {
      const [hop] = hops;
      if (hops.length > 1 || !models.has(hop.model)) continue;
      const near = { model: model.name, columns: hop.from };
      const far = { model: hop.model, columns: hop.to };
      const [child, parent] = kind === 'belongsTo' || kind === 'morphTo' ? [near, far] : [far, near];
      const id = JSON.stringify([child, parent]);
      const known = references.get(id);
      references.set(id, {
        id,
        child,
        parent,
        many: (known?.many ?? true) && kind !== 'hasOne',
        optional: Boolean(
          models.get(child.model)?.columns.some(({ name, nullable }) => nullable && child.columns.includes(name)),
        ),
        inferred: (known?.inferred ?? true) && origin !== 'database',
      });
      if (child.model === parent.model) continue;
      neighbours.get(child.model)?.add(parent.model);
      neighbours.get(parent.model)?.add(child.model);
    }
  }
  return { models, references: [...references.values()], neighbours };
}

const degreeOf = ({ neighbours }: Graph, name: string) => neighbours.get(name)?.size ?? 0;

export function mostRelated(graph: Graph): string | undefined {
  return [...graph.models.keys()].sort((a, b) => degreeOf(graph, b) - degreeOf(graph, a))[0];
}

/** The models within `depth` relations of one, nearest first. Crossing a pivot is one step. */
export function neighbourhood(graph: Graph, centre: string, depth: number): string[] {
  const found = new Set([centre]);
  const around = (name: string) => [...(graph.neighbours.get(name) ?? [])];
  // Should the list be cut short, a model's own parents matter most, and then the best connected.
  const parents = new Set(
    graph.references.filter(({ child }) => child.model === centre).map(({ parent }) => parent.model),
  );
  const byWeight = (a: string, b: string) =>
    Number(parents.has(b)) - Number(parents.has(a)) || degreeOf(graph, b) - degreeOf(graph, a);
  for (let step = 0, known = 0; step < depth && known < found.size; step++) {
    known = found.size;
    for (const name of [...found].flatMap(around).sort(byWeight)) {
      found.add(name);
      if (name !== centre && graph.models.get(name)?.pivot) for (const beyond of around(name)) found.add(beyond);
    }
  }
  return [...found];
}
