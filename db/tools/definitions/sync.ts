import { sql, type Sql } from '../../base/sql/fragment';
import { defaultsToNow } from '../../base/syntax/column-types';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { compareDefinitions } from './compare';
import type { DeclaredColumn } from './declared';
import { addColumn, createTable, type TableName } from './statements';

/** Why a column cannot be added without altering the table, or making up values for its rows. */
function obstacleTo(column: DeclaredColumn, rows: number, { writes }: PlannerDraft): string | null {
  if (column.primary) return 'That would alter the primary key.';
  if (rows === 0) return null;
  if (!column.nullable && column.default === undefined)
    return 'The table has rows, so it needs "nullable" or a default.';
  if (column.unique && column.default !== undefined && rows > 1)
    return "It is unique, so the table's rows cannot all take its default.";
  return defaultsToNow(column) && !writes.ddl.addsAnyColumn
    ? 'This database cannot give "now" to the rows that the table has.'
    : null;
}

async function* additionsTo(draft: PlannerDraft, model: Model, missing: DeclaredColumn[]): AsyncGenerator<Sql> {
  if (missing.length === 0) return;
  const rows = (await draft.session.run(sql`SELECT 1 FROM ${tableName(model)} LIMIT 2`)).rows.length;
  for (const declared of missing) {
    // The rows that are there have no UUID yet.
    const column = declared.implied && rows > 0 ? { ...declared, nullable: true } : declared;
    const obstacle = obstacleTo(column, rows, draft);
    if (obstacle) draft.warnings.add(`"${model.name}"."${column.name}" is missing, and is not added. ${obstacle}`);
    else yield* addColumn(model, column, draft);
  }
}

/** `billing.plans` is a table of that schema, if the database has one. Otherwise the dot is part of the name. */
function tableFor(name: string, { catalog }: PlannerDraft): TableName {
  const schema = catalog.models.find((model) => model.schema && name.startsWith(`${model.schema}.`))?.schema ?? null;
  return { schema, table: schema === null ? name : name.slice(schema.length + 1) };
}

/** Creates the tables and columns that `rowsmith.json` declares and the database lacks. It never drops or alters. */
export function syncChange(): ChangeDefinition {
  return {
    title: 'Sync definitions',
    model: null,
    outdated: 'The schema or its definitions have changed since this plan was made.',
    cannotUndo: 'It created tables or columns, and Rowsmith never drops those. Use a migration to remove them.',
    async plan(draft) {
      const comparisons = compareDefinitions(draft.config, draft.catalog, draft);
      if (comparisons.length === 0) draft.warnings.add('No model in rowsmith.json declares "columns".');
      const add = (model: string, statement: Sql) => {
        draft.warnings.add('Changes to the schema (DDL) are not undone: new tables and columns stay.');
        draft.alterSchema(model, statement);
      };
      for (const { declared, model, missing } of comparisons) {
        if (model) for await (const statement of additionsTo(draft, model, missing)) add(model.name, statement);
        else add(declared.name, createTable(declared, tableFor(declared.name, draft), draft));
      }
      for (const difference of comparisons.flatMap(({ differences }) => differences)) draft.warnings.add(difference);
    },
  };
}
