import type { Path } from '../errors/errors';
import type { Comparison, OperatorName } from './operators';

/** Every node knows its place in the document, so that an error can point there. */
export interface Placed {
  path: Path;
}

export type Operand = Placed &
  (
    | { kind: 'literal'; value: unknown }
    | { kind: 'list'; items: Operand[] }
    | { kind: 'date'; phrase: string }
    | { kind: 'param'; name: string; fallback?: Operand }
    | { kind: 'column'; name: string }
    | { kind: 'raw'; sql: string }
  );

export interface Test extends Placed {
  kind: 'test';
  /** An alias, a column, `table.column` or an expression such as `DATE(created_at)`. */
  subject: string;
  jsonPath?: JsonPath;
  operator: OperatorName;
  operand: Operand;
}

export interface RelationTest extends Placed {
  kind: 'relation';
  /** Relation names joined by dots. */
  relation: string;
  without: boolean;
  filter: Filter;
  count?: { operator: OperatorName; operand: Operand }[];
}

export type Condition =
  | Test
  | RelationTest
  | (Placed &
      (
        | { kind: 'and' | 'or'; items: Condition[] }
        | { kind: 'not'; item: Condition }
        | { kind: 'search'; operand: Operand }
        | { kind: 'scope'; name: string; params: [string, Operand][] }
        | { kind: 'raw'; sql: string }
      ));

export type Trashed = 'with' | 'only';

/** Which rows of one model are meant. */
export interface Filter {
  condition: Condition;
  trashed?: Trashed;
}

export interface Named extends Placed {
  name: string;
}

export interface Join extends Placed {
  type: 'inner' | 'left';
  table: string;
  as?: string;
  /** Empty when the join follows the one relation between the two. */
  localKey: string[];
  operator: Comparison;
  foreignKey: string[];
  filter: Filter;
}

/** `name` is the text as written, `as …` included, unless the alias was given apart. */
export interface Selected extends Named {
  alias?: string;
}

export interface Sort extends Named {
  descending: boolean;
}

/** A whole condition document, well formed, its names not yet looked up. */
export interface QuerySyntax extends Filter {
  joins: Join[];
  select: Selected[];
  columnSet?: string;
  groupBy: Named[];
  having?: Condition;
  orderBy: Sort[];
  random: boolean;
  inOrder?: Operand;
  with: Named[];
  withCount: Named[];
  limit?: number;
  offset?: number;
  /** `__cursorPaginate`. */
  pageSize?: number;
  cursor?: string;
}

/** Keys and list positions inside a JSON value. */
export type JsonPath = readonly (string | number)[];
