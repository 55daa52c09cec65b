import { parseJson } from '../../base/errors/json';
import { parseFilter } from '../../base/syntax/parse-conditions';
import type { Condition, Join, QuerySyntax, Test } from '../../base/syntax/syntax';
import { entryOf, findColumn } from '../../model/types/lookup';
import type { Column, Hop, Model } from '../../model/types/types';
import type { Query } from '../query/compile';
import { compileCondition } from '../query/conditions';
import { fill } from '../query/operands';
import { Scope, sourceOf } from '../query/scope';

/** What a query asks of one table, that an index could give it. */
export interface IndexNeed {
  model: Model;
  equal: Column[];
  ranges: Column[];
  order: Column[];
  /** The relation or join that looks rows up in it. */
  via?: string;
}

const RANGES = ['<', '<=', '>', '>=', 'between', 'in'];

function noteTest({ subject, operator, operand, jsonPath }: Test, scope: Scope, need: IndexNeed): void {
  const { column, source } = scope.resolve(subject);
  const value = fill(operand, scope.context);
  if (!column || source !== scope.subject || jsonPath || !value || value.kind === 'column') return;
  // A day against a datetime column is the range of that day.
  if (operator === '=' && value.kind !== 'list' && column.kind !== 'datetime') need.equal.push(column);
  else if (operator === '=' || RANGES.includes(operator)) need.ranges.push(column);
}

function lookup(model: Model, names: string[], via: string): IndexNeed {
  return { model, equal: names.flatMap((name) => findColumn(model, name) ?? []), ranges: [], order: [], via };
}

function alongRelation(path: string, { context: { catalog }, subject }: Scope) {
  const { relations, target } = catalog.follow(subject.model, path);
  const hops = relations.flatMap((relation): Hop[] => relation.hops);
  return { target, needs: hops.map((hop) => lookup(catalog.model(hop.model), hop.to, `the relation "${path}"`)) };
}

function ofJoin({ table, foreignKey }: Join, { context: { catalog }, subject }: Scope): IndexNeed {
  const model = catalog.model(table);
  const direct = subject.model.relations.find(
    (relation) => relation.model === model.name && relation.hops.length === 1,
  );
  const named = foreignKey.map((name) => (findColumn(model, name) ? name : name.slice(name.indexOf('.') + 1)));
  return lookup(model, named.length > 0 ? named : (direct?.hops[0].to ?? []), `the join of "${table}"`);
}

const stored = (text: string) => parseFilter(parseJson(text), []).condition;

/** The lookups of a condition's relations. Tests that every row must pass are added to `need`. */
function visit(condition: Condition, scope: Scope, need?: IndexNeed): IndexNeed[] {
  switch (condition.kind) {
    case 'and':
    case 'or':
      return condition.items.flatMap((item) => visit(item, scope, condition.kind === 'and' ? need : undefined));
    case 'not':
      return visit(condition.item, scope);
    case 'test':
      if (need && condition.subject !== 'raw') noteTest(condition, scope, need);
      return [];
    case 'relation':
      return compileCondition(condition, scope) ? nestedLookups(condition, scope) : [];
    case 'scope': {
      const given = condition.params.flatMap(([name, operand]) => {
        const value = fill(operand, scope.context);
        return value ? [[name, value] as const] : [];
      });
      const text = entryOf(scope.subject.model.scopes, condition.name)?.conditions ?? '{}';
      return visit(stored(text), scope.isolated({ ...scope.context, params: new Map(given) }), need);
    }
    default:
      return [];
  }
}

function nestedLookups(condition: Condition, scope: Scope): IndexNeed[] {
  if ('items' in condition) return condition.items.flatMap((item) => nestedLookups(item, scope));
  if (condition.kind === 'not') return nestedLookups(condition.item, scope);
  if (condition.kind !== 'relation') return [];
  const { target, needs } = alongRelation(condition.relation, scope);
  return [...needs, ...nestedLookups(condition.filter.condition, new Scope(scope.context, sourceOf(target)))];
}

/** The sort keys that the user chose, if one pass over an index of the model can give them. */
function orderOf({ ordering, grouping, scope }: Query, syntax: QuerySyntax): Column[] {
  const keys = grouping || syntax.inOrder ? [] : ordering.keys.slice(0, syntax.orderBy.length);
  const plain = keys.every(
    (key) => key.column && key.source === scope.subject && key.descending === keys[0]?.descending,
  );
  return plain ? keys.flatMap(({ column }) => column ?? []) : [];
}

export function indexNeedsOf(query: Query, syntax: QuerySyntax): IndexNeed[] {
  const { model, scope } = query;
  const own: IndexNeed = { model, equal: [], ranges: [], order: orderOf(query, syntax) };
  return [
    own,
    ...visit(stored(model.access ?? '{}'), scope.isolated(scope.context), own),
    ...visit(syntax.condition, scope, own),
    ...syntax.joins.map((join) => ofJoin(join, scope)),
    ...syntax.withCount.flatMap(({ name }) => alongRelation(name, scope).needs),
  ];
}
