import type { Hop, Model, Relation } from '../types/types';
import type { Catalog } from './catalog';
import { relationAlong, reverseHop, sameHop } from './hops';
import { nounOf } from './naming';

/** Adds a relation, in place of any of that name. */
export function put(model: Model, relation: Relation): void {
  const others = model.relations.filter(({ name }) => name !== relation.name);
  for (const other of others) if (other.sameAs === relation.name) other.sameAs = undefined;
  model.relations = [...others, relation];
}

/** Adds one target of the polymorphic relation `target.name`, as a relation of its own and as a branch of the whole. */
export function addBranch(child: Model, target: Relation): void {
  const branch = { ...target, name: `${target.name}_${target.model.replaceAll('.', '_')}` };
  const whole = child.relations.find(({ name }) => name === target.name);
  const known = whole?.branches ?? [];
  const branches = [...known.filter(({ name }) => name !== branch.name), branch];
  const constraint = branches.find((one) => one.constraint)?.constraint;
  put(child, branch);
  put(child, { ...(branches[0] ?? branch), name: target.name, origin: target.origin, branches, constraint });
}

function addWayBack(near: Model, far: Model, hop: Hop, { origin, constraint }: Relation): void {
  const back = reverseHop(hop, near.name);
  const known = relationAlong(far, back);
  if (known && (constraint || !known.constraint)) return;
  const shared = { model: near.name, hops: [back] as [Hop], origin, constraint };
  const isTaken = (name: string) => [...far.relations, ...far.columns].some((other) => other.name === name);
  const free = (wanted: string): string => (isTaken(wanted) ? free(`${wanted}_2`) : wanted);
  if (back.morph?.side === 'from') {
    const [stem, branch] = [back.morph.column.replace(/_?type$/i, ''), { kind: 'morphTo', many: false } as const];
    const own = `${stem}_${near.name.replaceAll('.', '_')}`;
    // The branch that is there already reaches other rows, and must stay as it was declared.
    if (isTaken(own) || constraint) put(far, { ...shared, ...branch, name: free(own) });
    else addBranch(far, { ...shared, ...branch, name: stem });
    return;
  }
  const many = near.key.length === 0 || !near.key.every((column) => back.to.includes(column));
  const plain = many ? near.table : nounOf(near.table);
  const name = isTaken(plain) ? free(`${plain}_${(many ? back.to : back.from).join('_')}`) : plain;
  put(far, { ...shared, name, kind: back.morph ? 'morphMany' : many ? 'hasMany' : 'belongsTo', many });
}

/**
 * Gives each hop of the declared relations a relation that leads back, by which a record finds its children. It runs
 * once all are declared, so that a way back that is declared keeps its own name.
 */
export function completeRelations(catalog: Catalog): void {
  const declared = catalog.models.flatMap((model) =>
    model.relations
      // An application's morphTo may list every model of its morph map, and each would get a relation.
      .filter(({ origin, kind }) => origin === 'config' || (origin === 'application' && kind !== 'morphTo'))
      .map((relation) => ({ model, relation })),
  );
  // A way back inherits the constraint, so the relations without one go first.
  declared.sort((a, b) => Number(Boolean(a.relation.constraint)) - Number(Boolean(b.relation.constraint)));
  for (const { model, relation } of declared) {
    relation.hops.reduce((near, hop, index) => {
      const far = catalog.model(hop.model);
      // Records are found without a way back along the first hop, so one that includes the trash will do.
      const back = reverseHop(hop, near.name);
      const leadsBack = ({ hops, constraint }: Relation) => !constraint && hops.length === 1 && sameHop(hops[0], back);
      if (index > 0 || !(relation.constraint || far.relations.some(leadsBack))) addWayBack(near, far, hop, relation);
      return far;
    }, model);
  }
}
