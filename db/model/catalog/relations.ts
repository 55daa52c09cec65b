import type { Hop, Model, Relation } from '../types/types';
import { nounOf, singular, snakeCase, withoutIdSuffix } from './naming';
import { findReferences, type Reference } from './references';

/** A relation before clashes between names are settled. */
interface Candidate extends Relation {
  /** Tells it from another of the same name. */
  suffix: string;
  /** Among those that want one name, the lowest keeps it, if it is the only one so low. */
  rank: number;
}

const BOOKKEEPING = /^(?:id|(?:created|updated|deleted)_at|last_update)$/;

const upwards = ({ parent, columns, references }: Reference): Hop => ({
  model: parent.name,
  from: columns,
  to: references,
});
const downwards = ({ child, columns, references }: Reference): Hop => ({
  model: child.name,
  from: references,
  to: columns,
});

function stemOf({ columns }: Reference): string | null {
  return columns.length === 1 ? withoutIdSuffix(columns[0] ?? '') : null;
}

/** Named after its parent, as `posts.user_id` is and `posts.editor_id` is not. */
function isConventional(reference: Reference): boolean {
  return nounOf(stemOf(reference) ?? '') === nounOf(reference.parent.table);
}

function isUnique(model: Model, columns: string[]): boolean {
  return model.indexes.some(
    (index) => index.unique && !index.partial && index.columns.every((name) => columns.includes(name)),
  );
}

function belongsTo(reference: Reference): Candidate {
  const { parent, columns, origin } = reference;
  const name = stemOf(reference) ?? singular(parent.table);
  const rank = stemOf(reference) === null ? 1 : 0;
  return {
    name,
    kind: 'belongsTo',
    model: parent.name,
    many: false,
    hops: [upwards(reference)],
    origin,
    suffix: columns.join('_'),
    rank,
  };
}

function has(reference: Reference): Candidate {
  const { child, columns, origin } = reference;
  const many = !isUnique(child, columns);
  return {
    name: many ? child.table : singular(child.table),
    kind: many ? 'hasMany' : 'hasOne',
    model: child.name,
    many,
    hops: [downwards(reference)],
    origin,
    suffix: columns.join('_'),
    rank: isConventional(reference) ? 2 : 3,
  };
}

function throughPivot(near: Reference, far: Reference): Candidate {
  return {
    name: far.parent.table,
    kind: 'belongsToMany',
    model: far.parent.name,
    many: true,
    hops: [downwards(near), upwards(far)],
    origin: near.origin === 'database' ? far.origin : near.origin,
    suffix: near.parent === far.parent ? far.columns.join('_') : near.child.table,
    rank: 4,
  };
}

/** The two references that a pivot links: they are unique together, or all that it holds. */
function pivotPair(model: Model, references: Reference[]): [Reference, Reference] | null {
  const singles = references.filter(({ columns, parent }) => !isUnique(model, columns) && parent !== model);
  const pairs = singles.flatMap((a, at) => singles.slice(at + 1).map((b): [Reference, Reference] => [a, b]));
  const linking = pairs.filter(([a, b]) => {
    const columns = [...a.columns, ...b.columns];
    const bare = model.columns.every(({ name }) => columns.includes(name) || BOOKKEEPING.test(snakeCase(name)));
    const namedAfterBoth = [
      `${nounOf(a.parent.table)}_${nounOf(b.parent.table)}`,
      `${nounOf(b.parent.table)}_${nounOf(a.parent.table)}`,
    ];
    return bare || isUnique(model, columns) || namedAfterBoth.includes(nounOf(model.table));
  });
  return linking.length === 1 ? (linking[0] ?? null) : null;
}

function settleNames(model: Model, candidates: Candidate[]): Relation[] {
  const taken = new Set(model.columns.map(({ name }) => name));
  const keepsName = (candidate: Candidate) =>
    !candidates.some((other) => other !== candidate && other.name === candidate.name && other.rank <= candidate.rank);

  return candidates.map((candidate) => {
    const { kind, model: target, many, hops, origin } = candidate;
    const wanted =
      keepsName(candidate) && !taken.has(candidate.name) ? candidate.name : `${candidate.name}_${candidate.suffix}`;
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
    taken.add(name);
    return { name, kind, model: target, many, hops, origin };
  });
}

/** Gives each model its relations, and marks the pivots. */
export function addRelations(models: Model[]): void {
  const candidates = new Map(models.map((model) => [model, [] as Candidate[]]));
  const outgoing = new Map(models.map((model) => [model, [] as Reference[]]));
  for (const reference of findReferences(models)) {
    outgoing.get(reference.child)?.push(reference);
    candidates.get(reference.child)?.push(belongsTo(reference));
  }
  for (const [child, references] of outgoing) {
    // The rows of a view or a partition are already some table's.
    if (child.kind === 'view' || child.partitionOf) continue;
    for (const reference of references) candidates.get(reference.parent)?.push(has(reference));
    // Rows with a name of their own, such as reviews, are more than links.
    const pair = child.label.length > 0 ? null : pivotPair(child, references);
    if (!pair) continue;
    child.pivot = true;
    candidates.get(pair[0].parent)?.push(throughPivot(pair[0], pair[1]));
    candidates.get(pair[1].parent)?.push(throughPivot(pair[1], pair[0]));
  }
  for (const [model, found] of candidates) model.relations = settleNames(model, found);
}
