import { Sql, sql, type Part } from '../../base/sql/fragment';
import { fitsOnLine, indent, parenthesised } from '../../base/sql/layout';

/** Something true or false of a row. `joinedBy` says whether it needs parentheses inside another. */
export interface Predicate {
  sql: Sql;
  joinedBy?: 'AND' | 'OR';
}

export const TRUE: Predicate = { sql: sql`1 = 1` };
export const FALSE: Predicate = { sql: sql`1 = 0` };

function combine(joinedBy: 'AND' | 'OR', predicates: Predicate[], neutral: Predicate): Predicate {
  const [first, ...others] = predicates.filter((predicate) => predicate !== neutral);
  if (!first || others.length === 0) return first ?? neutral;
  const pieces = [first, ...others].map((item) =>
    item.joinedBy && item.joinedBy !== joinedBy ? parenthesised(item.sql) : item.sql,
  );
  const separator = `${fitsOnLine(pieces) ? ' ' : '\n'}${joinedBy} `;
  const parts: Part[] = pieces.flatMap((piece, index) => (index > 0 ? [separator, ...piece.parts] : piece.parts));
  return { sql: new Sql(parts), joinedBy };
}

export function and(...predicates: Predicate[]): Predicate {
  return combine('AND', predicates, TRUE);
}

export function or(...predicates: Predicate[]): Predicate {
  return combine('OR', predicates, FALSE);
}

export function not(predicate: Predicate): Predicate {
  return { sql: sql`NOT ${parenthesised(predicate.sql)}` };
}

/** Safe to put beside AND or OR in SQL written by hand. */
export function enclosed(predicate: Predicate): Sql {
  return predicate.joinedBy ? parenthesised(predicate.sql) : predicate.sql;
}

/** A WHERE or HAVING clause on a new line, or nothing when every row passes. */
export function clause(keyword: 'WHERE' | 'HAVING', predicate: Predicate): Sql {
  return new Sql(predicate === TRUE ? [] : [`\n${keyword} `, ...indent(predicate.sql).parts]);
}
