import { RowsmithError } from '../../base/errors/errors';
import { identifier, sql, type Sql } from '../../base/sql/fragment';
import { suggestKey } from '../../base/syntax/parse-conditions';
import { parseCall } from '../../base/syntax/parse-expression';
import type { Operand } from '../../base/syntax/syntax';
import type { Dialect, Expression } from '../../engine/contract/dialect';
import type { Catalog } from '../../model/catalog/catalog';
import { attributeOf } from '../../model/types/attributes';
import { findColumn, realColumn, tableName, unknownColumn } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { applyFunction } from './functions';

/** What compiling needs besides the document. */
export interface Context {
  catalog: Catalog;
  dialect: Dialect;
  params: ReadonlyMap<string, Operand>;
  /** An absent parameter is an error, as it must be in a write, and does not leave its condition out. */
  strict: boolean;
  /** The rows that are found will be written, so a relation whose constraint is not applied is refused. */
  writing: boolean;
  /** Collects what a reader should know of the rows: that they were found along such a relation. */
  warnings: Set<string>;
  allowRaw: boolean;
  /** For what has to hold of all rows, such as a cache. */
  ignoreAccess?: boolean;
  /** The document speaks as the database does: a real name wins over an alias, and values are not cast. */
  stored?: boolean;
  now: Date;
  timezone: string;
  /** The scopes and access rules being compiled, outermost first, to catch one that uses itself. */
  within: string[];
}

/** A copy of a model with only the columns that a request may name. Keys and stored documents go by the whole one. */
export interface LimitedModel extends Model {
  whole?: { model: Model; catalog: Catalog };
}

/** A table in a FROM clause. */
export interface Source {
  model: LimitedModel;
  /** What the document calls it. */
  name: string;
  /** What the SQL calls it. */
  alias: string;
  /** Left-joined, so any of its columns can be NULL. */
  optional?: boolean;
}

/** A column or an expression, resolved. */
export interface Term extends Expression {
  nullable: boolean;
  aggregate?: boolean;
  subquery?: boolean;
  /** Where it is, or is computed from, one column. */
  source?: Source;
  /** Where it is that column itself. */
  column?: Column;
}

export function sourceOf(model: Model): Source {
  return { model, name: model.table, alias: model.table };
}

export function tableSql({ model, alias }: Source): Sql {
  return alias === model.table ? tableName(model) : sql`${tableName(model)} AS ${identifier(alias)}`;
}

export function columnTerm(source: Source, column: Column | string, qualified = true): Term {
  const found = typeof column === 'string' ? realColumn(source.model.whole?.model ?? source.model, column) : column;
  const name = identifier(qualified ? source.alias : null, found.name);
  return { sql: name, type: found, nullable: found.nullable || Boolean(source.optional), source, column: found };
}

/** The names that can be used at one place in a query. */
export class Scope {
  /** The aliases of `__select` and `__withCount`. */
  readonly aliases = new Map<string, Term>();
  /** Joined tables. */
  readonly others: Source[] = [];
  /** Tables on the way to the subject, such as a pivot. Their columns need their table's name. */
  readonly passed: Source[] = [];

  constructor(
    readonly context: Context,
    readonly subject: Source,
    private readonly outer?: Scope,
    /** Bare column names read better, where nothing else can be meant by them. */
    private readonly qualified = true,
  ) {}

  /** For conditions on another table, which can still name the tables around it. */
  nested(subject: Source, context = this.context): Scope {
    return new Scope(context, subject, this);
  }

  /** For a stored document on the same subject, to which this query's aliases and joins mean nothing. */
  isolated(context: Context): Scope {
    const { whole } = this.subject.model;
    const subject = whole ? { ...this.subject, model: whole.model } : this.subject;
    return new Scope(whole ? { ...context, catalog: whole.catalog } : context, subject, this, this.qualified);
  }

  /** A table for a subquery, under an alias that hides no table around it. */
  sourceFor(model: Model, siblings: Source[] = []): Source {
    const taken = new Set([...this.visible(), ...siblings].map(({ alias }) => alias.toLowerCase()));
    let alias = model.table;
    for (let number = 2; taken.has(alias.toLowerCase()); number++) alias = `${model.table.slice(0, 24)}_${number}`;
    return { model, name: model.table, alias };
  }

  own(column: Column | string): Term {
    return columnTerm(this.subject, column, this.qualified);
  }

  /** An alias, else a column, else an expression. Outside a group, an aggregate's alias hides no column. */
  resolve(name: string, aggregates = false): Term {
    const alias = this.aliases.get(name);
    const term =
      (aggregates || !alias?.aggregate ? alias : undefined) ?? this.column(name) ?? alias ?? this.expression(name);
    if (term.aggregate && !aggregates) {
      throw new RowsmithError('INVALID_QUERY', `"${name}" is an aggregate. Put conditions on it in "__having".`);
    }
    return term;
  }

  /** A column or a function of one. Aliases do not count. */
  expression(text: string, depth = 0): Term {
    const column = this.column(text);
    if (column) return column;
    const call = depth < 2 ? parseCall(text) : null;
    if (call) return applyFunction(call, () => this.expression(call.argument, depth + 1), this.context.dialect);
    if (text.startsWith('__'))
      throw new RowsmithError('INVALID_QUERY', `There is no key or column "${text}".${suggestKey(text)}`);
    const qualified = this.sources().flatMap(({ name, model }) =>
      model.columns.map((other) => `${name}.${attributeOf(model, other.name)}`),
    );
    throw unknownColumn(this.subject.model, text, [
      ...this.aliases.keys(),
      ...(text.includes('.') || this.others.length > 0 ? qualified : []),
    ]);
  }

  /** The subject's column of that name, else `table.column`, else the column of the one joined table that has it. */
  column(name: string): Term | undefined {
    const { model } = this.subject;
    const own =
      (this.context.stored && model.columns.find((column) => column.name === name)) || findColumn(model, name);
    if (own) return this.own(own);
    for (const source of this.visible()) {
      const prefix = [source.name, ...(source.name === source.model.table ? [source.model.name] : [])].find((table) =>
        name.startsWith(`${table}.`),
      );
      const column = prefix === undefined ? undefined : findColumn(source.model, name.slice(prefix.length + 1));
      if (column) return source === this.subject ? this.own(column) : columnTerm(source, column);
    }
    const [only, second] = this.others.flatMap((source) => {
      const column = findColumn(source.model, name);
      return column ? [columnTerm(source, column)] : [];
    });
    if (!only || !second) return only;
    const choices = [only, second].map(({ source }) => `"${source?.name ?? ''}.${name}"`).join(' or ');
    throw new RowsmithError('INVALID_QUERY', `Several tables have a column "${name}". Write ${choices}.`);
  }

  sources(): Source[] {
    return [this.subject, ...this.others];
  }

  private visible(): Source[] {
    return [...this.sources(), ...this.passed, ...(this.outer?.visible() ?? [])];
  }
}
