import { identifier, join, raw, sql } from '../../base/sql/fragment';
import type { QuerySyntax } from '../../base/syntax/syntax';
import type { Explainer } from '../../engine/contract/plan-steps';
import type { IndexAdvice, PlanStep } from '../../engine/contract/plan-types';
import { inline } from '../../engine/contract/render';
import { tableName } from '../../model/types/lookup';
import type { Column, Index } from '../../model/types/types';
import type { Query } from '../query/compile';
import { indexNeedsOf, type IndexNeed } from './index-needs';

const MOST_COLUMNS = 4;
/** PostgreSQL cuts a name at 63 bytes, and MySQL refuses one past 64 characters. */
const LONGEST_NAME = 52;

const namesOf = (columns: Column[]) => columns.map(({ name }) => name);
const indexable = ({ kind }: Column) => kind !== 'json' && kind !== 'other';

/** Equalities first, then the order or one range: the rest of an index is of no use after either. */
function choose(need: IndexNeed, indexes: Index[], sorts: boolean, explainer: Explainer) {
  const equal = [...new Set(need.equal.filter(indexable))];
  const ranges = need.ranges.filter((column) => indexable(column) && !equal.includes(column));
  const rest = need.order.filter((column) => !equal.includes(column));
  const byKey = rest[0]?.name === need.model.key[0];
  const order = !byKey && rest.every((column) => indexable(column) && !explainer.indexPrefix?.(column)) ? rest : [];
  const fixed = namesOf(equal);
  const leads = (columns: Column[]) => indexes.some((index) => namesOf(columns).includes(index.columns[0] ?? ''));

  if (indexes.some(({ unique, columns }) => unique && columns.every((name) => fixed.includes(name)))) return null;
  const filtered = leads([...equal, ...ranges]);
  if (!filtered && equal.length + ranges.length > 0) {
    const tail = order.length > 0 && (equal.length > 0 || order[0] === ranges[0]) ? order : ranges.slice(0, 1);
    const reason = need.via ? `No index serves ${need.via}.` : 'No index serves the filter.';
    return { columns: [...equal, ...tail], reason };
  }
  if (!sorts || order.length === 0 || ranges.length > 0) return null;
  const ordered = ({ columns }: Index) => columns.find((name) => !fixed.includes(name)) === order[0]?.name;
  return indexes.some(ordered) ? null : { columns: [...equal, ...order], reason: 'No index gives this order.' };
}

/** The indexes that a query would gain from. None is named where one that exists serves, whether or not it is used. */
export function adviseIndexes(
  query: Query,
  syntax: QuerySyntax,
  steps: PlanStep[],
  explainer: Explainer,
): IndexAdvice[] {
  const sorts = steps.some(({ mark }) => mark === 'sort');
  const advice = new Map<string, IndexAdvice>();
  for (const need of indexNeedsOf(query, syntax)) {
    const { model } = need;
    // Only the engine knows whether an index on some of the rows applies.
    const indexes = model.indexes.filter(({ partial, name }) => !partial || steps.some(({ index }) => index === name));
    const chosen = model.kind === 'table' ? choose(need, indexes, sorts, explainer) : null;
    if (!chosen) continue;
    const columns = chosen.columns.slice(0, MOST_COLUMNS);
    const stem = [model.table, ...namesOf(columns)].join('_').replace(/\W+/g, '_').slice(0, LONGEST_NAME);
    let name = `${stem}_index`;
    for (let number = 2; model.indexes.some((index) => index.name === name); number++) name = `${stem}_index_${number}`;
    const parts = columns.map((column) => {
      const prefix = explainer.indexPrefix?.(column);
      return sql`${identifier(column.name)}${raw(prefix ? `(${prefix})` : '')}`;
    });
    const statement = sql`CREATE INDEX ${identifier(name)} ON ${tableName(model)} (${join(parts)});`;
    const text = inline(statement, query.scope.context.dialect);
    advice.set(text, { model: model.name, columns: namesOf(columns), reason: chosen.reason, sql: text });
  }
  return [...advice.values()];
}
