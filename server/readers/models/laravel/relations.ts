import { messageOf } from '../../../../db/base/errors/errors';
import {
  noteAt,
  shortName,
  type ApplicationRelation,
  type Counter,
  type ModelClass,
  type Stated,
} from '../../../../db/model/catalog/application';
import type { Member, PhpClass } from './classes';
import { readConstraints } from './constraints';
import type { Declarations, DeclaredRelation } from './declarations';
import { placeOf, RELATION_MAKER, type Eloquent } from './eloquent';
import { snake } from './names';
import { calledName, descendants, type Method } from './syntax';
import { Chain, inOrder, UNKNOWN, type RelationCall, type Step } from './values';

/** After one of these, what a method returns is no longer a relation. */
const RUNS_THE_QUERY =
  /^(?:get(?!Query$)\w*|first\w*|find\w*|sole|value|pluck|count|sum|avg|average|min|max|exists|doesntExist|\w*[pP]aginate|cursor|lazy\w*|chunk\w*|each\w*|create\w*|make\w*|save\w*|update\w*|insert\w*|upsert|delete|forceDelete|restore|attach|detach|sync\w*|toggle|associate|dissociate|touch|(?:in|de)crement|is|isNot|toSql|toBase|getQuery|newQuery)$/;
const RELATION_TYPE = /^Illuminate\\Database\\Eloquent\\Relations\\/;

/** Whether a method that could not be worked out is a relation all the same. */
function looksLikeRelation({ node, names }: Member<Method>): boolean {
  if (node.type) return node.type.kind === 'name' && RELATION_TYPE.test(names.resolve(node.type.name));
  const calls = descendants(node.body).flatMap((inner) => (inner.kind === 'call' ? (calledName(inner) ?? []) : []));
  return calls.some((name) => RELATION_MAKER.test(name)) && !calls.some((name) => RUNS_THE_QUERY.test(name));
}

/** `$this->through('cars')->has('owner')` goes along two relations by name. */
function makeFluent({ args }: Step, [has, ...steps]: Step[]): DeclaredRelation & { steps: Step[] } {
  const path = [args.get(0), has?.name === 'has' ? has.args.get(0) : null];
  if (path.every((name) => typeof name === 'string')) return { declaration: { through: path }, steps };
  throw new Error('Its path is only known when the application runs.');
}

function toRelation(
  { eloquent, declarations }: Reader,
  of: PhpClass,
  name: string,
  call: RelationCall,
  calls: Step[],
): ApplicationRelation {
  const made = call.name === 'through' ? makeFluent(call, calls) : { ...declarations.make(of, call), steps: calls };
  let { declaration, steps } = made;
  const single = declaration.hasMany ?? declaration.morphMany;
  if (single && steps.some((step) => step.name === 'one')) {
    declaration = { ...declaration, hasOne: single, hasMany: undefined, morphMany: undefined };
    steps = steps.filter((step) => step.name !== 'one');
  }
  const picksOne = declaration.hasOne !== undefined || call.name === 'hasOneThrough';
  const { constraint, withTrashed, withTrashedParents } = readConstraints(eloquent, steps, made.target, !picksOne);
  const trash = declaration.through
    ? { withTrashed: withTrashedParents, endsWithTrashed: withTrashed }
    : { withTrashed };
  return { name, declaration: { ...declaration, ...trash }, constraint };
}

/** `#[CountedBy]` and `#[SummedBy]` of kirkbushell/eloquence, on the relation to the parent that keeps the cache. */
function countersOf(eloquent: Eloquent, of: PhpClass, method: Member<Method>, notes: ModelClass['notes']) {
  const relation = method.node.name.name;
  const counts = eloquent.attributes(method, 'CountedBy').map(({ value, ...place }) => {
    const [column] = inOrder(value, ['as']);
    return { place, column: column ?? `${snake(shortName(of.name))}_count`, sum: undefined };
  });
  const sums = eloquent.attributes(method, 'SummedBy').map(({ value, ...place }) => {
    const [sum, column] = inOrder(value, ['from', 'as']);
    return { place, column, sum };
  });
  return [...counts, ...sums].flatMap(({ place, column, sum }): Stated<Counter>[] => {
    if (typeof column === 'string' && (sum === undefined || typeof sum === 'string'))
      return [{ ...place, value: { relation, column, sum } }];
    notes.push(noteAt(place, `The columns of the cache on "${relation}" cannot be read.`));
    return [];
  });
}

interface Reader {
  eloquent: Eloquent;
  declarations: Declarations;
}

export function readRelations(reader: Reader, of: PhpClass): Pick<ModelClass, 'relations' | 'counters' | 'notes'> {
  const found: ReturnType<typeof readRelations> = { relations: [], counters: [], notes: [] };
  for (const method of of.methods.values()) {
    const { isStatic, visibility, arguments: parameters, name: identifier } = method.node;
    if (isStatic || ['private', 'protected'].includes(visibility) || parameters.some(({ value }) => !value)) continue;
    const [{ name }, place] = [identifier, placeOf(method)];
    const result = reader.eloquent.evaluator.invoke(method, of);
    try {
      if (result === UNKNOWN && looksLikeRelation(method))
        throw new Error('It is only known when the application runs.');
      if (
        !(result instanceof Chain) ||
        !result.relationCall ||
        result.steps.some((step) => RUNS_THE_QUERY.test(step.name))
      )
        continue;
      found.relations.push({ ...place, value: toRelation(reader, of, name, result.relationCall, result.steps) });
      found.counters.push(...countersOf(reader.eloquent, of, method, found.notes));
    } catch (error) {
      found.notes.push(noteAt(place, `The relation "${name}" is left out. ${messageOf(error)}`));
    }
  }
  return found;
}
