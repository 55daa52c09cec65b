import { stringifyJson } from '../../base/errors/json';
import { realColumn } from '../types/lookup';
import type { Hop, Model, Relation } from '../types/types';
import type { ApplicationRelation, ColumnTest } from './application';
import { isNumeric } from './cache-settings';
import type { Catalog } from './catalog';
import { putRelations, relationsOf, type Declaration } from './declared-relations';
import { isPlain, samePath } from './hops';
import { snakeCase, withoutIdSuffix } from './naming';

const hasPivot = ({ kind }: Relation) => kind === 'belongsToMany' || kind === 'belongsToOne';

/** The hop whose model a test is about: the pivot, the one that it names, else the furthest that has the column. */
function hopOf(catalog: Catalog, { hops }: Relation, { column, table, onPivot }: ColumnTest): Hop | undefined {
  return (onPivot ? hops.slice(0, 1) : hops).findLast((hop) => {
    const model = catalog.model(hop.model);
    return (table ?? model.table) === model.table && model.columns.some(({ name }) => name === column);
  });
}

/** Eloquent does not look at a pivot's trash, unless the relation asks it to. */
function splitPivotTrash(catalog: Catalog, relation: Relation, tests: ColumnTest[]) {
  const [pivot] = relation.hops;
  const trash = hasPivot(relation) ? catalog.model(pivot.model).softDelete : null;
  const others = tests.filter(
    (test) => !(test.column === trash && test.test.null === true && hopOf(catalog, relation, test) === pivot),
  );
  return { tests: others, seesTrash: trash !== null && others.length === tests.length };
}

/** The type column beside a key that the relation joins on alone, so that it also reaches other models' rows. */
function ignoredType(catalog: Catalog, model: Model, { hops }: Relation): string | undefined {
  const sides = hops.flatMap(({ morph, from, to, model: far }, index) => {
    const near = hops[index - 1]?.model ?? model.name;
    return morph ? [] : ([[near, from] as const, [far, to] as const] as const);
  });
  return sides
    .map(([name, [column = '']]) => {
      const { columns, foreignKeys } = catalog.model(name);
      const stem = foreignKeys.some((key) => key.columns.includes(column)) ? null : withoutIdSuffix(column);
      return columns.find((other) => stem !== null && snakeCase(other.name) === `${snakeCase(stem)}_type`)?.name;
    })
    .find(Boolean);
}

function constrain(catalog: Catalog, model: Model, relation: Relation, { constraint }: ApplicationRelation): Relation {
  const unread = (code: string) => ({ ...relation, constraint: { code, understood: false } });
  if (constraint?.tests === null) return unread(constraint.code);
  const { tests, seesTrash } = splitPivotTrash(catalog, relation, constraint?.tests ?? []);
  const type = ignoredType(catalog, model, relation);
  if (tests.length === 0 && !seesTrash && !type) return relation;
  const code = constraint?.code || (type ? `it does not look at "${type}"` : 'it includes links that are in the trash');
  if (tests.some((test) => !hopOf(catalog, relation, test))) return unread(code);
  const hops = relation.hops.map((hop, index) => {
    const own = tests.filter((test) => hopOf(catalog, relation, test) === hop);
    return {
      ...hop,
      ...(own.length > 0 && { where: stringifyJson({ __and: own.map(({ column, test }) => ({ [column]: test })) }) }),
      ...(index === 0 && seesTrash && { withTrashed: true }),
    };
  }) as Relation['hops'];
  return { ...relation, hops, constraint: { code, understood: true } };
}

/** What the database knows is not lost when the application gives its name to something else. */
function keepDisplaced(model: Model, relation: Relation): Relation[] {
  const displaced = model.relations.find(({ name, origin }) => name === relation.name && origin === 'database');
  if (!displaced || (samePath(displaced, relation) && !relation.constraint)) return [];
  const [{ from, to, model: next }] = displaced.hops;
  const suffix = hasPivot(displaced) ? [next] : displaced.kind === 'belongsTo' ? from : to;
  const name = [displaced.name, ...suffix].join('_');
  if (model.relations.some((other) => other.name === name)) return [];
  const kept = { ...displaced, name };
  model.relations.push(kept);
  return [kept];
}

/** A `morphTo` for each target that has a table, and a key of the kind that can be pointed at. */
function splitTargets(catalog: Catalog, model: Model, declaration: Declaration): Declaration[] {
  const isNumber = (owner: Model, columns: string | string[] = []) =>
    [columns].flat().every((name) => isNumeric(realColumn(owner, name)));
  return (
    declaration.morphTo?.flatMap((name) => {
      const target = catalog.find(name);
      if (!target) return [];
      const ownerKey = declaration.ownerKey ?? catalog.readings.get(target)?.source.facts.key?.value ?? target.key;
      const fits =
        [ownerKey].flat().length === 1 && (isNumber(target, ownerKey) || !isNumber(model, declaration.foreignKey));
      return fits ? { ...declaration, morphTo: [name], ownerKey } : [];
    }) ?? [declaration]
  );
}

export function declareApplicationRelation(catalog: Catalog, model: Model, declared: ApplicationRelation): void {
  const { name, declaration } = declared;
  if (model.columns.some((column) => column.name === name)) throw new Error('A column has the same name.');
  const plain = splitTargets(catalog, model, declaration).flatMap((one) =>
    relationsOf(catalog, model, name, one, 'application'),
  );
  const relations = plain.map((relation) => constrain(catalog, model, relation, declared));
  const [relation] = relations;
  if (!relation) throw new Error('None of its models has a table with a key that fits.');
  const kept = keepDisplaced(model, relation);
  putRelations(model, relations);
  if (!isPlain(relation)) return;
  // With a constraint that is not applied, the relation gives the rows of the one that it displaced.
  for (const other of relation.constraint ? kept : model.relations) {
    const isInferred = other.origin === 'database' || other.origin === 'convention';
    if (isInferred && other.many === relation.many && samePath(other, relation)) other.sameAs ??= name;
  }
}
