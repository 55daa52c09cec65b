import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Hop, Model, Relation } from '../types/types';

/** The columns of the near model that decide where a hop leads. */
export function nearColumns({ from, morph }: Hop): string[] {
  return morph?.side === 'from' ? [...from, morph.column] : from;
}

/** The values of `from`, given those of `nearColumns`. NULLs for a row whose type is another hop's. */
export function nearTuple({ from, morph }: Hop, cells: Cell[]): Cell[] {
  if (morph?.side !== 'from') return cells;
  return String(cells[from.length]) === morph.type ? cells.slice(0, from.length) : from.map(() => null);
}

/** The same link, walked from its far end back to the model `near`. */
export function reverseHop({ from, to, morph }: Hop, near: string): Hop {
  return { model: near, from: to, to: from, morph: morph && { ...morph, side: morph.side === 'to' ? 'from' : 'to' } };
}

export function sameHop(a: Hop, b: Hop): boolean {
  const spelled = ({ model, from, to, morph }: Hop) =>
    JSON.stringify([model, from, to, morph?.side, morph?.column, morph?.type]);
  return spelled(a) === spelled(b);
}

/** Whether two relations link the same columns, whichever rows they then leave out. */
export function samePath(a: Relation, b: Relation): boolean {
  return a.hops.length === b.hops.length && a.hops.every((hop, index) => sameHop(hop, b.hops[index] as Hop));
}

/** Neither narrower nor wider than its columns make it. */
export const isPlain = ({ hops }: Relation) => hops.every(({ where, withTrashed }) => !where && !withTrashed);

/** The model's relation that is just this one hop. One that can drive a write comes first. */
export function relationAlong(model: Model, hop: Hop): Relation | undefined {
  const found = model.relations.filter(
    (relation) =>
      !relation.branches && relation.hops.length === 1 && sameHop(relation.hops[0], hop) && isPlain(relation),
  );
  const free = found.filter(({ constraint }) => !constraint);
  return free.find(({ sameAs }) => !sameAs) ?? free[0] ?? found[0];
}

/** Whatever writes along a relation passes it through here first. */
export function requireUnconstrained(relation: Relation): Relation {
  const { name, constraint } = relation;
  if (!constraint) return relation;
  throw new RowsmithError(
    'INVALID_QUERY',
    `"${name}" cannot drive a write, because the application constrains it: ${constraint.code}. Use a relation without constraints, or declare one in rowsmith.json.`,
  );
}
