import { readConditions } from '../../base/syntax/parse';
import { shownType } from '../../base/values/casts';
import type { Cell, Value, ValueType } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toPrinted } from '../../model/casts/read';
import { compileQuery, createContext, type CompileOptions, type Query } from './compile';
import { prepareEager, type Related } from './eager';
import { planPage, readPage } from './paging';
import type { Context } from './scope';
import { SelectList, selectSql } from './statement';

export interface RowBatch {
  /** In the order of `resultColumns`. */
  rows: (Value | Related)[][];
  /** With `__cursorPaginate`, the cursor of the following page. */
  next: string | null;
}

export async function contextOf(database: Database, options: CompileOptions = {}): Promise<Context> {
  return createContext(await database.catalog(), database.dialect, { timezone: database.timezone, ...options });
}

/** `conditions` is a document, or its JSON text. */
export async function prepareQuery(
  database: Database,
  model: string,
  conditions: unknown,
  options: CompileOptions = {},
): Promise<Query> {
  const document = typeof conditions === 'string' ? readConditions(conditions) : conditions;
  const context = await contextOf(database, options);
  return compileQuery(context, context.catalog.model(model), document);
}

/** The outputs, then the relations of `__with`, with the types that they are shown as. */
export function resultColumns({ outputs, eager }: Query): { name: string; type: ValueType }[] {
  return [
    ...outputs.map(({ name, type }) => ({ name, type: shownType(type) })),
    ...eager.map(({ relation }) => ({ name: relation.name, type: { kind: 'json' as const, type: relation.kind } })),
  ];
}

/** The statement that gives just the rows that the document asks for. */
export async function statementOf(database: Database, query: Query) {
  if (query.pageSize === undefined) return selectSql(query);
  return selectSql(query, (await planPage(database, query, { size: query.pageSize, cursor: query.cursor })).slice);
}

/** Every row that the document asks for, with real values, in batches. Memory does not grow with the result. */
export async function* streamRows(
  database: Database,
  query: Query,
  options: RunOptions = {},
): AsyncGenerator<RowBatch> {
  const list = new SelectList(query);
  const loadRelated = prepareEager(database, query, list, options);
  const present = async (cells: Cell[][]) => {
    const rows = cells.map((row) =>
      query.outputs.map(({ type }, index): Value | Related => toPrinted(row[index] ?? null, type)),
    );
    if (query.eager.length > 0) (await loadRelated(cells)).forEach((related, index) => rows[index]?.push(...related));
    return rows;
  };

  if (query.pageSize !== undefined) {
    const { rows, next } = await readPage(
      database,
      query,
      list,
      { size: query.pageSize, cursor: query.cursor },
      options,
    );
    yield { rows: await present(rows), next };
    return;
  }
  const batchSize = query.eager.length > 0 ? 10_000 : 1000;
  for await (const { rows } of database.stream(selectSql(query, query, list), { ...options, batchSize })) {
    yield { rows: await present(rows), next: null };
  }
}
