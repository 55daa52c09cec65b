import { RowsmithError } from '../../base/errors/errors';
import type { Condition, QuerySyntax } from '../../base/syntax/syntax';
import type { Model } from '../../model/types/types';
import { sourceOf, type Scope } from '../query/scope';

/** What `find` gives, unless it names something that does not exist. Compiling is what reports that. */
export function ifKnown<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof RowsmithError) return undefined;
    throw error;
  }
}

type Visited = [condition: Condition, scope: Scope];

function within(condition: Condition, outer: Scope, findModel: () => Model): Visited[] {
  const model = ifKnown(findModel);
  return model ? conditionsUnder(condition, outer.nested(sourceOf(model))) : [];
}

/** Each condition but the groups, at any depth, with the scope in which its names are looked up. */
export function conditionsUnder(condition: Condition, scope: Scope): Visited[] {
  if ('items' in condition) return condition.items.flatMap((item) => conditionsUnder(item, scope));
  if (condition.kind === 'not') return conditionsUnder(condition.item, scope);
  if (condition.kind !== 'relation') return [[condition, scope]];
  const target = () => scope.context.catalog.follow(scope.subject.model, condition.relation).target;
  return [[condition, scope], ...within(condition.filter.condition, scope, target)];
}

/** The same for a whole document, with its joins and its `__having`. */
export function conditionsOf({ condition, having, joins }: QuerySyntax, scope: Scope): Visited[] {
  return [
    ...[condition, having ?? []].flat().flatMap((item) => conditionsUnder(item, scope)),
    ...joins.flatMap(({ filter, table }) => within(filter.condition, scope, () => scope.context.catalog.model(table))),
  ];
}
