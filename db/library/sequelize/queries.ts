import { RowsmithError } from '../../base/errors/errors';
import { parseConditions, readConditions } from '../../base/syntax/parse';
import { inline } from '../../engine/contract/render';
import type { Database } from '../../engine/database';
import { attributeOf } from '../../model/types/attributes';
import { compileQuery, createContext, type Query } from '../../read/query/compile';
import { prepareEager } from '../../read/query/eager';
import { readPage } from '../../read/query/paging';
import { and } from '../../read/query/predicate';
import { statementOf } from '../../read/query/run';
import { Scope } from '../../read/query/scope';
import { SelectList, selectSql } from '../../read/query/statement';
import { AllowedColumns } from './allowed-columns';
import { Host, requireModel } from './host';
import { Instances, Loaded } from './instances';
import { modelClass, transactionOf, whereSql, withoutDates, type ModelClass } from './internals';
import type { Conditions, InstanceLike, InTransaction, ModelLike } from './outlines';

export interface QueryOptions extends InTransaction {
  /** All that the conditions may name, and all that is loaded: `['id', 'title', 'user.name']`. Default: everything. */
  columns?: readonly string[];
  /** Lets the conditions hold SQL. Never set it for conditions that come from a request. */
  allowRaw?: boolean;
  /** Values for `{$param}`. */
  params?: Record<string, unknown>;
}

/** `next` is the cursor of the following page of a `__cursorPaginate`, else null. */
export type Found<Instance> = Instance[] & { readonly next: string | null };

/** The `where` of the model's Sequelize scope holds too. */
function scoped(query: Query, owner: ModelClass): Query {
  const { Utils } = owner.sequelize.constructor;
  const where = owner._scope?.where;
  if (!where) return query;
  const own = whereSql(owner, Utils.mapWhereFieldNames(Utils.cloneDeep(where), owner), query.model.table);
  return { ...query, where: and(query.where, { sql: own }) };
}

const warned = new Set<string>();

function warnOnce(message: string): void {
  if (!warned.has(message)) process.emitWarning(message, 'RowsmithWarning');
  warned.add(message);
}

async function prepare(given: ModelLike, conditions: Conditions | string, options: QueryOptions) {
  const owner = modelClass(given);
  const host = Host.of(owner.sequelize);
  const transaction = transactionOf(host.app, options);
  const known = await host.know(transaction);
  const plain = (value: unknown) => withoutDates(value, (date) => host.spell(known, date));
  const document = typeof conditions === 'string' ? readConditions(conditions) : plain(conditions);
  const syntax = parseConditions(document);

  const model = requireModel(host, known, owner);
  if (options.columns?.length === 0) throw new RowsmithError('USAGE', '"columns" needs at least one column.');
  const allowed = options.columns && new AllowedColumns(known.catalog, model, options.columns);
  allowed?.check(syntax);
  const catalog = allowed?.catalog ?? known.catalog;
  const context = createContext(catalog, known.connections.dialect, {
    allowRaw: options.allowRaw === true,
    params: plain(options.params ?? {}) as Conditions,
    timezone: host.config.timezone ?? host.timezone,
  });
  const query = scoped(compileQuery(context, catalog.model(model.name), document), owner);
  context.warnings.forEach(warnOnce);
  return {
    known,
    query,
    instances: new Instances(known, owner, allowed),
    reading: <T>(work: (database: Database) => Promise<T>) => host.read(known, transaction, work),
  };
}

/** The instances that a condition document finds. */
export async function queryByConditions<Instance extends InstanceLike>(
  model: ModelLike<Instance>,
  conditions: Conditions | string = {},
  options: QueryOptions = {},
): Promise<Found<Instance>> {
  const { known, query, instances, reading } = await prepare(model, conditions, options);
  const build = instances.builder(query);
  return reading(async (database) => {
    const list = new SelectList(query);
    // Related rows are read whole, since their keys tie them together. `Instances` keeps what is allowed.
    const { context, subject } = query.scope;
    const scope = new Scope({ ...context, catalog: known.catalog }, subject);
    const present = (cell: Loaded['cell'], column: Loaded['column']) => new Loaded(cell, column) as never;
    const loadRelated = prepareEager(database, { ...query, scope }, list, { present });
    const { rows, next } =
      query.pageSize === undefined
        ? { ...(await database.run(selectSql(query, query, list))), next: null }
        : await readPage(database, query, list, { size: query.pageSize, cursor: query.cursor });
    const related = await loadRelated(rows);
    const found = rows.map((row, index) => build(row, related[index] ?? []));
    return Object.defineProperty(found, 'next', { value: next }) as unknown as Found<Instance>;
  });
}

/** The statement that `queryByConditions` runs, with its values in place, for people to read. */
export async function debugSql(
  model: ModelLike,
  conditions: Conditions | string = {},
  options: QueryOptions = {},
): Promise<string> {
  const { query, reading } = await prepare(model, conditions, options);
  return reading(async (database) => inline(await statementOf(database, query), database.dialect));
}

/** The instances with these primary keys, in this order. A key of several columns is a list. */
export async function findInOrder<Instance extends InstanceLike>(
  model: ModelLike<Instance>,
  keys: readonly unknown[],
  options: InTransaction = {},
): Promise<Instance[]> {
  const owner = modelClass(model);
  const host = Host.of(owner.sequelize);
  const target = requireModel(host, await host.know(transactionOf(host.app, options)), owner);
  const key = target.key.map((column) => attributeOf(target, column));
  if (!Array.isArray(keys)) throw new RowsmithError('USAGE', 'findInOrder takes a list of keys.');
  const [only, second] = key;
  if (only === undefined) throw new RowsmithError('USAGE', `"${target.name}" has no key to find its rows by.`);
  const named = (values: unknown) => Object.fromEntries(key.map((column, at) => [column, [values].flat()[at]]));
  const filter = second === undefined ? { [only]: keys } : { __or: keys.map(named) };
  return [...(await queryByConditions(model, { ...filter, __inOrder: keys }, { transaction: options.transaction }))];
}
