import { raw, sql, type Sql } from '../../base/sql/fragment';
import { indent } from '../../base/sql/layout';
import { at, fail } from '../../base/syntax/parse-error';
import type { Join } from '../../base/syntax/syntax';
import { compareTerms } from './comparisons';
import { compileFilter, link } from './conditions';
import { and, type Predicate } from './predicate';
import { tableSql, type Scope, type Source } from './scope';
import { checkConstraint } from './unapplied';

/** For a join without keys: those of the one direct relation that leads to its table. */
function followRelation({ path, table }: Join, joined: Source, scope: Scope): Predicate[] {
  const ways = scope.sources().flatMap((source) => {
    const direct = source.model.relations.filter(
      ({ hops, model, branches }) => !branches && hops.length === 1 && model === joined.model.name,
    );
    return direct.map((relation) => ({ source, relation }));
  });
  const [way, another] = ways;
  if (!way || another) {
    fail(
      path,
      `${way ? 'Several relations lead' : 'No relation leads'} to "${table}". Give "localKey" and "foreignKey".`,
    );
  }
  checkConstraint(scope.context, way.source.model, way.relation, path);
  return [link(way.relation.hops[0], way.source, joined, scope)];
}

/** Adds the table to the scope, and gives its JOIN clause. */
export function compileJoin(join: Join, scope: Scope): Sql {
  const { path } = join;
  const model = at([...path, 'table'], () => scope.context.catalog.model(join.table));
  const name = join.as ?? model.table;
  if (scope.sources().some(({ alias }) => alias.toLowerCase() === name.toLowerCase())) {
    fail(path, `The name "${name}" is taken. Give this join another with "as".`);
  }
  const joined: Source = { model, name, alias: name, optional: join.type === 'left' };
  const inner = scope.nested(joined);
  const keys = join.localKey.map((localKey, index) => {
    const local = at([...path, 'localKey'], () => scope.expression(localKey));
    const foreign = at([...path, 'foreignKey'], () => inner.expression(join.foreignKey[index] ?? ''));
    return compareTerms(local, join.operator, foreign, scope);
  });
  const on = and(...(keys.length > 0 ? keys : followRelation(join, joined, scope)), compileFilter(join.filter, inner));
  scope.others.push(joined);
  return sql`\n${raw(join.type === 'left' ? 'LEFT JOIN' : 'JOIN')} ${tableSql(joined)} ON ${indent(on.sql)}`;
}
