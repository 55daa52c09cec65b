import { sql } from '../../base/sql/fragment';
import { parseFilter } from '../../base/syntax/parse-conditions';
import type { Session } from '../../engine/contract/session';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { compileCondition, visibility } from './conditions';
import { and, clause, TRUE, type Predicate } from './predicate';
import { Scope, sourceOf, type Context } from './scope';

/**
 * A chore's own condition document as SQL. The model's access scope holds, but not those of related models: a parent
 * that is merely out of sight must not pass for one that is gone.
 */
export function filterOf(context: Context, model: Model, document: object): Predicate {
  const { condition, trashed } = parseFilter(document, []);
  const scope = (ignoreAccess: boolean) => new Scope({ ...context, strict: true, ignoreAccess }, sourceOf(model));
  return and(compileCondition(condition, scope(true)) ?? TRUE, visibility(scope(false), trashed, []));
}

export async function countWhere(session: Session, model: Model, where: Predicate): Promise<number> {
  const { rows } = await session.run(sql`SELECT COUNT(*) FROM ${tableName(model)}${clause('WHERE', where)}`);
  return Number(rows[0]?.[0]);
}
