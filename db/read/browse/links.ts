import { RowsmithError } from '../../base/errors/errors';
import { join, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { Link, RowKey } from '../../base/values/grid-types';
import type { Cell } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { nearColumns, nearTuple } from '../../model/catalog/hops';
import { realColumn } from '../../model/types/lookup';
import type { Model, Relation } from '../../model/types/types';
import type { Query } from '../query/compile';
import { visibility } from '../query/conditions';
import { sameTerm } from '../query/grouping';
import { matchingSql, matchKey, tupleBatches } from '../query/matching';
import { and, clause } from '../query/predicate';
import { columnTerm, Scope, sourceOf, tableSql, type Context, type Source } from '../query/scope';
import type { SelectList } from '../query/statement';
import { labelFrom, routeFrom } from './labels';

/** Labels are a nicety, so a parent table that is locked or has no index must not hold the rows up for long. */
const LABEL_TIMEOUT = 1500;

export function rowKey(model: Model, columns: string[], cells: Cell[]): RowKey {
  return Object.fromEntries(
    columns.map((name, index) => [name, toValue(cells[index] ?? null, realColumn(model, name))]),
  );
}

/** The link for each tuple, in one statement. */
async function resolveLinks(
  database: Database,
  context: Context,
  relation: Relation,
  tuples: Cell[][],
  options: RunOptions,
) {
  const { to } = relation.hops[0];
  const parent = context.catalog.model(relation.model);
  const scope = new Scope(context, sourceOf(parent), undefined, false);
  const anchors = to.map((name) => scope.own(name));
  const label = parent.label.map((name) => {
    const { sql: value, type } = scope.own(name);
    const isCut = type.large && type.kind === 'text' && !type.cast && !parent.labelTemplate;
    return isCut ? sql`SUBSTR(${value}, 1, 200)` : value;
  });
  const route = parent.routeKey === null ? [] : [scope.own(parent.routeKey).sql];
  const select = sql`SELECT ${join([...anchors.map((anchor) => anchor.sql), ...label, ...route])}\nFROM ${tableSql(scope.subject)}`;

  let labels: Map<string, Pick<Link, 'label' | 'route'>> | null = new Map();
  try {
    for (const batch of tupleBatches(tuples, context.dialect)) {
      const where = and({ sql: matchingSql(anchors, batch, context.dialect) }, visibility(scope, 'with', []));
      const { rows } = await database.run(sql`${select}${clause('WHERE', where)}`, {
        ...options,
        timeout: LABEL_TIMEOUT,
      });
      for (const row of rows)
        labels.set(matchKey(row.slice(0, to.length), anchors), {
          label: labelFrom(parent, row.slice(to.length)),
          route: routeFrom(parent, row.at(-1)),
        });
    }
  } catch (error) {
    if (!(error instanceof RowsmithError) || error.code === 'CANCELLED') throw error;
    labels = null;
  }
  return tuples.map((tuple): Link | null => {
    if (tuple.includes(null)) return null;
    const found = labels ? labels.get(matchKey(tuple, anchors)) : null;
    return {
      model: parent.name,
      key: rowKey(parent, to, tuple),
      label: null,
      ...found,
      ...(found === undefined && { missing: true }),
    };
  });
}

/** A polymorphic relation takes one statement for each type on the page. */
async function resolveBranches(
  database: Database,
  context: Context,
  relation: Relation,
  near: Cell[][],
  options: RunOptions,
) {
  const resolved = await Promise.all(
    (relation.branches ?? [relation]).map((branch) =>
      resolveLinks(
        database,
        context,
        branch,
        near.map((cells) => nearTuple(branch.hops[0], cells)),
        options,
      ),
    ),
  );
  return near.map((_cells, index) => resolved.find((links) => links[index])?.[index] ?? null);
}

/** The relation that a column leads along: its own, before one that it shares with other columns. */
function parentRelation({ model }: Source, column: string): Relation | undefined {
  const parents = model.relations.filter(
    ({ kind, hops }) => (kind === 'belongsTo' || kind === 'morphTo') && hops[0].from.includes(column),
  );
  return parents.toSorted(
    (a, b) => a.hops[0].from.length - b.hops[0].from.length || Number(!a.branches) - Number(!b.branches),
  )[0];
}

/** Adds the foreign keys to the select list. The function that it returns gives each row's links, by output. */
export function prepareLinks(database: Database, query: Query, list: SelectList, options: RunOptions) {
  const plans = query.outputs.map(({ source, column }) => {
    const relation = source && column && parentRelation(source, column.name);
    if (!relation) return null;
    const terms = nearColumns(relation.hops[0]).map((name) =>
      source === query.scope.subject ? query.scope.own(name) : columnTerm(source, name),
    );
    const selected = terms.every((term) => query.outputs.some((output) => sameTerm(output, term)));
    if (terms.some(({ type }) => type.secret) || ((query.grouping || query.distinct) && !selected)) return null;
    return { relation, positions: terms.map((term) => list.positionOf(term.sql)) };
  });

  return async (rows: Cell[][]): Promise<(Link | null)[][]> => {
    const pending = new Map<string, Promise<(Link | null)[]>>();
    const columns = await Promise.all(
      plans.map(async (plan) => {
        if (!plan) return [];
        const id = `${plan.relation.name} ${plan.positions.join()}`;
        const tuples = rows.map((row) => plan.positions.map((position) => row[position] ?? null));
        const links = pending.get(id) ?? resolveBranches(database, query.scope.context, plan.relation, tuples, options);
        pending.set(id, links);
        return links;
      }),
    );
    return rows.map((_row, index) => columns.map((links) => links[index] ?? null));
  };
}
