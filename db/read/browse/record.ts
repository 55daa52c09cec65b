import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { readConditions } from '../../base/syntax/parse';
import type { RecordView } from '../../base/values/grid-types';
import type { Value } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toShown } from '../../model/casts/read';
import { inputText } from '../../model/casts/write';
import type { Catalog } from '../../model/catalog/catalog';
import { nearColumns, relationAlong, reverseHop } from '../../model/catalog/hops';
import { byAttribute } from '../../model/types/attributes';
import type { Column, Hop, Model, Relation } from '../../model/types/types';
import { compileQuery, withHidden, type Query } from '../query/compile';
import { contextOf } from '../query/run';
import { SelectList, selectSql } from '../query/statement';
import { joinLabel } from './labels';
import { readGridPage } from './page';

type Document = Record<string, unknown>;

function notFound(model: string, key: string): RowsmithError {
  return new RowsmithError('NOT_FOUND', `"${model}" has no row with ${key}. It may have been deleted.`);
}

/** `key` is JSON text by real column names, or a value of the route key, or else of a key of one column. */
async function recordQuery(database: Database, name: string, key: string): Promise<Query> {
  const context = await contextOf(database, { allowRaw: false });
  const model = context.catalog.model(name);
  const column = model.routeKey ?? (model.key.length === 1 ? model.key[0] : undefined);
  const isBare = column !== undefined && !/^\s*(?:\{|$)/.test(key);
  const conditions = byAttribute(model, isBare ? { [column]: key } : readConditions(key));
  return withHidden(compileQuery(context, model, { ...conditions, __trashed: 'with' }));
}

/** The whole, unmasked values of some columns of one row, which are named by their real names. */
export async function readValues(
  database: Database,
  model: string,
  key: string,
  columns: string[],
  options: RunOptions = {},
): Promise<Value[]> {
  const query = await recordQuery(database, model, key);
  const outputs = columns.map((name) => ({ ...query.scope.own(name), name, path: [] }));
  const { rows } = await database.run(selectSql(query, { limit: 1 }, new SelectList({ ...query, outputs })), options);
  const [row] = rows;
  if (!row) throw notFound(model, key);
  return outputs.map(({ type }, index) => toShown(row[index] ?? null, type));
}

/** The casts under which a stored value, typed into a condition, would mean another. */
const RESPELLING = ['money', 'time', 'plugin'];

/** A test of a relation's constraint holds stored values, and a document is read in the form of the casts. */
function shownTest(test: Document, column: Column | undefined): Document {
  if (!column?.cast || !RESPELLING.includes(column.cast.name)) return test;
  const shown = (operand: unknown): unknown => {
    if (Array.isArray(operand)) return operand.map(shown);
    return toShown(typeof operand === 'number' ? operand : inputText(operand), column);
  };
  const holdsValues = (key: string) => ['value', 'in', 'notIn', 'between'].includes(key);
  return Object.fromEntries(
    Object.entries(test).map(([key, operand]) => [key, holdsValues(key) ? shown(operand) : operand]),
  );
}

function constraintOf(model: Model, where: string): Document[] {
  return (readConditions(where).__and as Record<string, Document>[])
    .flatMap(Object.entries<Document>)
    .map(([name, test]) =>
      byAttribute(model, {
        [name]: shownTest(
          test,
          model.columns.find((column) => column.name === name),
        ),
      }),
    );
}

/** Narrowed or widened as the hop is. */
function along(catalog: Catalog, { model, where, withTrashed }: Hop, conditions: Document): Document {
  return {
    ...conditions,
    ...(where && { __and: constraintOf(catalog.model(model), where) }),
    ...(withTrashed && { __trashed: 'with' }),
  };
}

/** The conditions, on the last hop's model, that find the rows related to a row with these values. */
export function relatedConditions(
  catalog: Catalog,
  [first, ...others]: Relation['hops'],
  values: Map<string, Value>,
): Document | null {
  const { to, from, morph } = first;
  const isOurType = morph?.side !== 'from' || String(values.get(morph.column)) === morph.type;
  // Nothing points at NULL, so that is an empty list and not "is null".
  const keys = to.map((name, index) => [name, (isOurType ? values.get(from[index] ?? '') : null) ?? []]);
  let conditions = byAttribute(
    catalog.model(first.model),
    Object.fromEntries([...keys, ...(morph?.side === 'to' ? [[morph.column, morph.type]] : [])]) as Document,
  );
  let near = first;
  for (const hop of others) {
    const back = relationAlong(catalog.model(hop.model), reverseHop(hop, near.model));
    if (!back) return null;
    conditions = { __relations: { [back.name]: along(catalog, near, conditions) } };
    near = hop;
  }
  return along(catalog, near, conditions);
}

function childRelations(model: Model): Relation[] {
  const exposesSecret = ({ hops }: Relation) =>
    model.columns.some(({ name, secret }) => secret && hops[0].from.includes(name));
  return model.relations.filter(
    (relation) => !['belongsTo', 'morphTo'].includes(relation.kind) && !relation.sameAs && !exposesSecret(relation),
  );
}

/** One row, trashed or not, with the way to each list of its children. */
export async function readRecord(
  database: Database,
  name: string,
  key: string,
  options: RunOptions = {},
): Promise<RecordView> {
  const query = await recordQuery(database, name, key);
  const { model, scope } = query;
  const { columns, rows } = await readGridPage(database, query, { size: 2, view: 'show' }, options);
  const [row, another] = rows;
  if (!row) throw notFound(name, key);
  if (another) throw new RowsmithError('INVALID_QUERY', `Several rows of "${name}" match ${key}, so it is not a key.`);

  const shown = (column: string) => row.values[columns.findIndex((candidate) => candidate.column === column)];
  const relations = childRelations(model);
  const anchors = [...new Set(relations.flatMap(({ hops }) => nearColumns(hops[0])))];
  const values = anchors.length > 0 ? await readValues(database, name, key, anchors, options) : [];
  const byColumn = new Map(anchors.map((column, index) => [column, values[index] ?? null]));
  const children = relations.flatMap((relation) => {
    const conditions = relatedConditions(scope.context.catalog, relation.hops, byColumn);
    return conditions
      ? [{ relation: relation.name, model: relation.model, conditions: stringifyJson(conditions) }]
      : [];
  });
  return { label: row.label === undefined ? joinLabel(model.label.map(shown)) : row.label, columns, row, children };
}
