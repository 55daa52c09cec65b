import { realColumn, requireRelation } from '../types/lookup';
import type { Hop, Model, Origin, Relation } from '../types/types';
import type { Catalog } from './catalog';
import { reverseHop } from './hops';
import { nounOf, snakeCase } from './naming';
import { DIRECT_FORMS, type RelationSettings } from './relation-settings';
import { addBranch, put } from './ways-back';

/** A relation as `rowsmith.json` gives it. A model class can say a little more. */
export interface Declaration extends RelationSettings {
  /** The last model's trashed rows count too, in a relation whose `withTrashed` is for those on the way. */
  endsWithTrashed?: boolean;
  /** What the type column holds, where the relation does not go by the model's `morphType`. */
  morphTypes?: Record<string, string>;
}

type Columns = string | string[] | undefined;
type Shape = Pick<Relation, 'kind' | 'many' | 'hops' | 'constraint'>;

/** The given columns, else the one that is named after `stem`, in any case. */
function pointer(model: Model, given: Columns, stem: string, suffix = 'id'): string[] {
  const wanted = `${snakeCase(stem)}_${suffix}`;
  const guess = model.columns.find((column) => snakeCase(column.name) === wanted)?.name ?? wanted;
  return [given ?? guess].flat().map((column) => realColumn(model, column).name);
}

function keyOf(model: Model, given: Columns): string[] {
  return [given ?? model.key].flat().map((column) => realColumn(model, column).name);
}

function hopTo(model: Model, from: string[], to: string[], morph?: Hop['morph']): Hop {
  if (from.length === to.length && to.length > 0) return { model: model.name, from, to, morph };
  throw new Error(
    `(${from.join(', ')}) cannot be matched with (${to.join(', ')}) of "${model.name}". Name the columns of both sides.`,
  );
}

/** From `owner` to the rows of `child` that point at it, by its type too if `as` is given. */
function down(owner: Model, child: Model, { as, typeColumn, foreignKey, localKey, morphTypes }: Declaration): Hop {
  const [column] = as ? pointer(child, typeColumn, as, 'type') : [];
  const type = owner.classes.map((name) => morphTypes?.[name]).find((one) => typeof one === 'string');
  const morph = column === undefined ? undefined : ({ side: 'to', column, type: type ?? owner.morphType } as const);
  return hopTo(child, keyOf(owner, localKey), pointer(child, foreignKey, as ?? nounOf(owner.table)), morph);
}

function acrossPivot(catalog: Catalog, model: Model, target: Model, declaration: Declaration): Relation['hops'] {
  const { pivot: given, foreignPivotKey, relatedPivotKey, relatedAs, ownerKey } = declaration;
  const nouns = [model, target].map(({ table }) => nounOf(table));
  const pivot = catalog.model(given ?? nouns.sort().join('_'));
  const near = down(model, pivot, { ...declaration, foreignKey: foreignPivotKey });
  const far = down(target, pivot, { ...declaration, as: relatedAs, foreignKey: relatedPivotKey, localKey: ownerKey });
  return [near, reverseHop(far, target.name)];
}

const reachTrash = (hops: Hop[], wanted: (isLast: boolean) => boolean | undefined) =>
  hops.map((hop, index) =>
    wanted(index === hops.length - 1) ? { ...hop, withTrashed: true } : hop,
  ) as Relation['hops'];

/** `name` is what the foreign key of a `belongsTo` is named after. A step of `through` has none. */
function direct(catalog: Catalog, model: Model, name: string | null, declaration: Declaration): Shape {
  const kind = DIRECT_FORMS.find((form) => declaration[form] !== undefined) ?? 'belongsTo';
  const target = catalog.model(declaration[kind] ?? '');
  const { as, foreignKey, ownerKey, withTrashed } = declaration;
  if (kind === 'morphMany' && !as) throw new Error('A morphMany needs "as", the name that its two columns share.');
  const hops =
    kind === 'belongsTo'
      ? [hopTo(target, pointer(model, foreignKey, name ?? nounOf(target.table)), keyOf(target, ownerKey))]
      : kind === 'belongsToMany' || kind === 'belongsToOne'
        ? acrossPivot(catalog, model, target, declaration)
        : [down(model, target, declaration)];
  return { kind, many: kind.endsWith('Many'), hops: reachTrash(hops, (isLast) => isLast && withTrashed) };
}

function through(catalog: Catalog, model: Model, declaration: Declaration): Shape {
  const steps: Shape[] = [];
  for (const step of declaration.through ?? []) {
    const near = catalog.model(steps.at(-1)?.hops.at(-1)?.model ?? model.name);
    const named = typeof step === 'string' ? requireRelation(near, step) : undefined;
    if (named?.branches) {
      const example = named.branches[0]?.name ?? '';
      throw new Error(`"${named.name}" leads to several models. Name one of its branches, such as "${example}".`);
    }
    steps.push(named ?? direct(catalog, near, null, step as Declaration));
  }
  const many = steps.some((step) => step.many);
  const constraints = steps.flatMap(({ constraint }) => constraint ?? []);
  return {
    kind: many ? 'hasManyThrough' : 'belongsToThrough',
    many,
    hops: reachTrash(
      steps.flatMap(({ hops }) => hops),
      (isLast) => (isLast ? declaration.endsWithTrashed : declaration.withTrashed),
    ),
    constraint: constraints.find(({ understood }) => !understood) ?? constraints[0],
  };
}

/** What a declaration comes to: one relation, or for a `morphTo` one to each target. */
export function relationsOf(
  catalog: Catalog,
  model: Model,
  name: string,
  declaration: Declaration,
  origin: Origin,
): Relation[] {
  const { morphTo, as = name, ownerKey, withTrashed } = declaration;
  const shapes = morphTo?.map((target): Shape => {
    const owner = catalog.model(target);
    const hop = reverseHop(down(owner, model, { ...declaration, as, localKey: ownerKey }), owner.name);
    return { kind: 'morphTo', many: false, hops: reachTrash([hop], () => withTrashed) };
  }) ?? [declaration.through ? through(catalog, model, declaration) : direct(catalog, model, name, declaration)];
  return shapes.map((shape) => ({ name, model: shape.hops.at(-1)?.model ?? '', origin, ...shape }));
}

/** Adds what `relationsOf` gave, in place of any relation of that name. */
export function putRelations(model: Model, relations: Relation[]): void {
  const replaced = model.relations.find(({ name }) => name === relations[0]?.name);
  model.relations = model.relations.filter((other) => other !== replaced && !replaced?.branches?.includes(other));
  for (const relation of relations) (relation.kind === 'morphTo' ? addBranch : put)(model, relation);
}
