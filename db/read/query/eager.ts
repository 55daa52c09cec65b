import { EMPTY, join, sql } from '../../base/sql/fragment';
import { wrapped } from '../../base/sql/layout';
import type { Cell, Value } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toPrinted } from '../../model/casts/read';
import { nearColumns, nearTuple } from '../../model/catalog/hops';
import { attributeOf } from '../../model/types/attributes';
import type { Column } from '../../model/types/types';
import type { Query } from './compile';
import { joinHops } from './conditions';
import type { EagerPlan } from './eager-plan';
import { matchingSql, matchKey, tupleBatches } from './matching';
import { isWithheld } from './outputs';
import { and, clause } from './predicate';
import { columnTerm, type Scope } from './scope';
import type { SelectList } from './statement';

type Reader = Pick<Database, 'run' | 'dialect'>;

export interface RelatedRow {
  [name: string]: Value | Related;
}

/** What a relation gives one row. */
export type Related = RelatedRow | RelatedRow[] | null;

export interface EagerOptions extends RunOptions {
  /** Turns a cell into what is handed out. The browser's masks secrets. */
  present?: (cell: Cell, column: Column) => Value;
}

/** For each of `near`, which are values of the first hop's `nearColumns`, the rows that the relation leads to. */
async function load(
  database: Reader,
  plan: EagerPlan,
  outer: Scope,
  near: Cell[][],
  options: EagerOptions,
): Promise<Related[]> {
  const { hops, many, branches } = plan.relation;
  if (branches) {
    const loaded: Related[][] = [];
    for (const relation of branches) loaded.push(await load(database, { relation, nested: [] }, outer, near, options));
    return near.map((_parent, index) => loaded.find((values) => values[index])?.[index] ?? null);
  }
  const parents = near.map((cells) => nearTuple(hops[0], cells));
  const { dialect } = database;
  const { first, scope, from, visible } = joinHops(hops, outer, undefined, ['__with']);
  const { model } = scope.subject;
  const { columns, key } = model;
  const anchors = hops[0].to.map((name) => columnTerm(first, name));
  const select = wrapped([...columns.map((column) => scope.own(column)), ...anchors].map((term) => term.sql));
  const orderBy = key.length > 0 ? sql`\nORDER BY ${join(key.map((name) => scope.own(name).sql))}` : EMPTY;

  let rows: Cell[][] = [];
  for (const batch of tupleBatches(parents, dialect)) {
    const where = clause('WHERE', and({ sql: matchingSql(anchors, batch, dialect) }, visible));
    rows = rows.concat((await database.run(sql`SELECT ${select}\nFROM ${from}${where}${orderBy}`, options)).rows);
  }

  const pick = (names: string[]) => {
    const positions = names.map((name) => columns.findIndex((column) => column.name === name));
    return rows.map((row) => positions.map((position) => row[position] ?? null));
  };
  const nested: [string, Related[]][] = [];
  for (const inner of plan.nested) {
    nested.push([
      inner.relation.name,
      await load(database, inner, scope, pick(nearColumns(inner.relation.hops[0])), options),
    ]);
  }

  // By the row's key too, because several hops can reach one row twice.
  const keys = pick(key);
  const groups = new Map<string, Map<string | number, RelatedRow>>();
  const present = options.present ?? toPrinted;
  rows.forEach((row, index) => {
    const own = columns.flatMap((column, position) =>
      isWithheld(model, column) ? [] : [[attributeOf(model, column.name), present(row[position] ?? null, column)]],
    );
    const record = Object.fromEntries([...own, ...nested.map(([name, values]) => [name, values[index]])]) as RelatedRow;
    const parent = matchKey(row.slice(columns.length), anchors);
    const group = groups.get(parent) ?? new Map<string | number, RelatedRow>();
    groups.set(parent, group.set(hops.length > 1 && key.length > 0 ? matchKey(keys[index] ?? [], []) : index, record));
  });
  return parents.map((parent) => {
    const found = parent.includes(null) ? [] : [...(groups.get(matchKey(parent, anchors))?.values() ?? [])];
    return many ? found : (found[0] ?? null);
  });
}

/**
 * Adds what `__with` needs to the select list. The function that it returns gives, for each row that was read with
 * that list, one value for each relation, at the cost of one statement a relation.
 */
export function prepareEager(database: Reader, query: Query, list: SelectList, options: EagerOptions) {
  const positions = query.eager.map(({ relation }) =>
    nearColumns(relation.hops[0]).map((name) => list.positionOf(query.scope.own(name).sql)),
  );
  return async (rows: Cell[][]): Promise<Related[][]> => {
    const loaded = await Promise.all(
      query.eager.map((plan, index) => {
        const parents = rows.map((row) => (positions[index] ?? []).map((position) => row[position] ?? null));
        return load(database, plan, query.scope, parents, options);
      }),
    );
    return rows.map((_row, index) => loaded.map((values) => values[index] ?? null));
  };
}
