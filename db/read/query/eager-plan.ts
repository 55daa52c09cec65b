import { at, fail } from '../../base/syntax/parse-error';
import type { Named } from '../../base/syntax/syntax';
import { nearColumns } from '../../model/catalog/hops';
import type { Relation } from '../../model/types/types';
import { sameTerm, type Grouping } from './grouping';
import type { Output } from './outputs';
import type { Scope } from './scope';
import { checkConstraints } from './unapplied';

/** A relation to load with the rows, and those to load with its rows in turn. */
export interface EagerPlan {
  relation: Relation;
  nested: EagerPlan[];
}

/** Merges the paths of `__with` into a tree, so that a relation that two of them share is loaded once. */
export function planEager(
  paths: Named[],
  { outputs, distinct, grouping }: { outputs: Output[]; distinct: boolean; grouping: Grouping | null },
  scope: Scope,
): EagerPlan[] {
  const roots: EagerPlan[] = [];
  for (const { name, path } of paths) {
    const { relations } = at(path, () => scope.context.catalog.follow(scope.subject.model, name));
    // A write loads no related rows.
    checkConstraints({ ...scope.context, writing: false }, scope.subject.model, relations, path);
    if (outputs.some((output) => output.name === relations[0]?.name))
      fail(path, `A column is named "${name}" too. Rename it with "as".`);
    for (const column of relations[0] ? nearColumns(relations[0].hops[0]) : []) {
      const term = grouping?.admit(scope.own(column), column, path) ?? scope.own(column);
      if (distinct && !outputs.some((output) => sameTerm(output, term)))
        fail(path, `With DISTINCT, "${name}" needs "${column}" selected.`);
    }
    let level = roots;
    for (const relation of relations) {
      const plan = level.find((other) => other.relation === relation) ?? { relation, nested: [] };
      if (!level.includes(plan)) level.push(plan);
      level = plan.nested;
    }
  }
  return roots;
}
