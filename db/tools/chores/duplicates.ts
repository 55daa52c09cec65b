import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { join, sql } from '../../base/sql/fragment';
import type { Value } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toShown } from '../../model/casts/read';
import { attributeOf } from '../../model/types/attributes';
import { requireColumn, tableName } from '../../model/types/lookup';
import { filterOf } from '../../read/query/filter';
import { clause } from '../../read/query/predicate';
import { contextOf } from '../../read/query/run';
import { columnTerm, sourceOf } from '../../read/query/scope';

const SHOWN_GROUPS = 200;

export interface Duplicates {
  columns: string[];
  groups: number;
  /** In all the groups together. */
  rows: number;
  /** The largest groups. `conditions` finds a group's rows, as JSON text. */
  largest: { values: Value[]; count: number; conditions: string }[];
}

/** The groups of live rows that the database takes as equal in `columns`. As in a unique index, NULL equals nothing. */
export async function findDuplicates(
  database: Database,
  request: { model: string; columns: string[] },
  options: RunOptions = {},
): Promise<Duplicates> {
  const context = await contextOf(database);
  const { dialect, catalog } = context;
  const model = catalog.model(request.model);
  const columns = [...new Set(request.columns.map((name) => requireColumn(model, name)))];
  if (columns.length === 0) throw new RowsmithError('USAGE', 'Choose at least one column to compare.');
  const secret = columns.find((column) => column.secret);
  if (secret) throw new RowsmithError('FORBIDDEN', `"${secret.name}" holds secrets, which the groups would show.`);

  const names = columns.map(({ name }) => attributeOf(model, name));
  const where = filterOf(context, model, Object.fromEntries(names.map((name) => [name, { null: false }])));
  const terms = join(columns.map((column) => dialect.comparable(columnTerm(sourceOf(model), column))));
  const statement = sql`SELECT ${terms}, COUNT(*)\nFROM ${tableName(model)}${clause('WHERE', where)}
GROUP BY ${terms}\nHAVING COUNT(*) > 1\nORDER BY COUNT(*) DESC, ${terms}`;

  const found: Duplicates = { columns: names, groups: 0, rows: 0, largest: [] };
  for await (const { rows } of database.stream(statement, options)) {
    for (const row of rows) {
      const count = Number(row.at(-1));
      found.rows += count;
      if (found.groups++ >= SHOWN_GROUPS) continue;
      const values = columns.map((column, index) => toShown(row[index] ?? null, column));
      const conditions = stringifyJson(Object.fromEntries(names.map((name, index) => [name, values[index]])));
      found.largest.push({ values, count, conditions });
    }
  }
  return found;
}
