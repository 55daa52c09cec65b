import type { Path } from '../../base/errors/errors';
import { fingerprint, sql } from '../../base/sql/fragment';
import { at, fail } from '../../base/syntax/parse-error';
import type { QuerySyntax } from '../../base/syntax/syntax';
import { showsTruth } from './cast-tests';
import { compileCondition } from './conditions';
import type { Output } from './outputs';
import { TRUE, type Predicate } from './predicate';
import { columnTerm, type Scope, type Term } from './scope';

export function sameTerm(a: Term, b: Term): boolean {
  return fingerprint(a.sql) === fingerprint(b.sql);
}

/** The groups of a query. Engines differ in what they allow outside them, so that is settled here, once for all. */
export class Grouping {
  /** What the user grouped by. It tells the groups apart. */
  readonly keys: Term[];
  /** Columns that follow from the keys. Not every engine can see that they do, so they are grouped by too. */
  readonly dependents: Term[] = [];
  readonly having: Predicate;

  constructor(syntax: QuerySyntax, outputs: Output[], scope: Scope) {
    this.keys = syntax.groupBy.map(({ name, path }) => {
      const term = at(path, () => scope.resolve(name, true));
      return term.aggregate ? fail(path, `"${name}" is an aggregate, so it cannot be grouped by.`) : term;
    });
    for (const output of outputs) this.admit(output, output.name, output.path);
    const resolve = (name: string): Term => {
      const term = this.admit(scope.resolve(name, true), name, ['__having', name]);
      // In HAVING, MySQL knows a grouped expression only through an aggregate.
      return term.aggregate || (term.column && !showsTruth(term))
        ? term
        : { ...term, sql: sql`MIN(${term.sql})`, aggregate: true };
    };
    this.having = (syntax.having && compileCondition(syntax.having, scope, resolve)) ?? TRUE;
  }

  /** Refuses a term that can have several values in one group. */
  admit(term: Term, name: string, path: Path): Term {
    if (term.aggregate || [...this.keys, ...this.dependents].some((other) => sameTerm(other, term))) return term;
    const { source } = term;
    const key = source ? source.model.key.map((column) => columnTerm(source, column)) : [];
    if (key.length === 0 || !key.every((part) => this.keys.some((other) => sameTerm(other, part)))) {
      fail(
        path,
        `"${name}" can have several values in one group. Add it to "__groupBy", or use an aggregate such as MAX.`,
      );
    }
    // A count of related rows needs nothing but the key.
    if (!term.subquery) this.dependents.push(term);
    return term;
  }
}
