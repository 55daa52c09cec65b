import { join, raw, sql } from '../../base/sql/fragment';
import { at, fail } from '../../base/syntax/parse-error';
import type { Operand, QuerySyntax } from '../../base/syntax/syntax';
import { INTEGER } from './functions';
import { sameTerm, type Grouping } from './grouping';
import { bindAs, fill, itemsOf, valueOf } from './operands';
import type { Output } from './outputs';
import { columnTerm, type Scope, type Term } from './scope';

export interface SortKey extends Term {
  descending: boolean;
}

export interface Ordering {
  keys: SortKey[];
  /** No two rows tie, so the order is the same each time and can be run backwards. */
  total: boolean;
}

interface Shape {
  outputs: Output[];
  distinct: boolean;
  grouping: Grouping | null;
}

/** The position of each row's key in the list. Rows that are not in it come last. */
function explicitOrder(list: Operand, scope: Scope): Term[] {
  const { context, subject } = scope;
  const key = subject.model.key.map((name) => scope.own(name));
  if (key.length === 0) fail(list.path, `"${subject.model.name}" has no key to order by.`);
  const filled = fill(list, context);
  const items = filled?.kind === 'list' ? filled.items : filled ? itemsOf(filled) : [];
  const cases = items.map((item, position) => {
    const parts = item.kind === 'list' ? itemsOf(item) : [item];
    if (parts.length !== key.length)
      fail(item.path, `A key of "${subject.model.name}" is [${subject.model.key.join(', ')}].`);
    const equal = parts.map((part, index) => {
      const column = key[index] as Term;
      return sql`${column.sql} = ${bindAs(valueOf(part, column, context), column, part.path, context)}`;
    });
    return sql`WHEN ${join(equal, ' AND ')} THEN ${raw(position)}`;
  });
  if (cases.length === 0) return [];
  return [
    {
      sql: sql`CASE ${join(cases, ' ')} ELSE ${raw(cases.length)} END`,
      type: INTEGER,
      nullable: false,
      source: subject,
      subquery: true,
    },
  ];
}

/** What tells any two rows of the result apart, or null when nothing does. */
function identity({ outputs, distinct, grouping }: Shape, scope: Scope): Term[] | null {
  if (distinct) return outputs;
  if (grouping) return grouping.keys;
  const sources = scope.sources();
  if (sources.some(({ model }) => model.key.length === 0)) return null;
  return sources.flatMap((source) =>
    source.model.key.map((name) => (source === scope.subject ? scope.own(name) : columnTerm(source, name))),
  );
}

export function compileOrdering(syntax: QuerySyntax, shape: Shape, scope: Scope): Ordering {
  const { outputs, distinct, grouping } = shape;
  if (syntax.random) {
    if (distinct || syntax.inOrder) fail(['__orderBy'], 'A random order cannot go with DISTINCT or "__inOrder".');
    if (syntax.pageSize) fail(['__cursorPaginate'], 'A random order has no next page. Use "__limit".');
    return {
      keys: [{ sql: scope.context.dialect.random, type: INTEGER, nullable: false, descending: false }],
      total: false,
    };
  }
  const explicit = syntax.inOrder ? explicitOrder(syntax.inOrder, scope) : [];
  const wanted = [
    ...explicit.map((term) => ({ term, name: '__inOrder', descending: false, path: ['__inOrder'] })),
    ...syntax.orderBy.map((sort) => ({ ...sort, term: at(sort.path, () => scope.resolve(sort.name, true)) })),
  ];
  const keys = wanted.map(({ term, name, descending, path }): SortKey => {
    if (term.aggregate && !grouping) fail(path, `"${name}" is an aggregate, so it needs "__groupBy".`);
    if (distinct && !outputs.some((output) => sameTerm(output, term)))
      fail(path, `With DISTINCT, sort by a selected column. "${name}" is not one.`);
    return { ...(grouping?.admit(term, name, path) ?? term), descending };
  });

  // Without a key, rows that tie on every column are alike, and their order does not matter.
  const unique = identity(shape, scope);
  const breakers = unique ?? (keys.length > 0 ? outputs.filter(({ type }) => !type.large) : []);
  // In the direction of the last sort key, so that one pass over an index gives the order.
  const descending = !grouping && !distinct && Boolean(keys.at(-1)?.descending);
  for (const term of breakers) if (!keys.some((key) => sameTerm(key, term))) keys.push({ ...term, descending });
  return { keys, total: unique !== null };
}
