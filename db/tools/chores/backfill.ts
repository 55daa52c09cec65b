import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { join, sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import type { Catalog } from '../../model/catalog/catalog';
import { attributeOf } from '../../model/types/attributes';
import { realColumn, requireColumn, tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { countWhere, filterOf } from '../../read/query/filter';
import { matchingSql } from '../../read/query/matching';
import { and, clause, enclosed } from '../../read/query/predicate';
import { contextOf } from '../../read/query/run';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { columnNames, picker, type Row } from '../../write/batch/batch';
import { newIdentifier } from '../../write/behaviours/identifiers';
import { makeSlugs } from '../../write/behaviours/slugs';
import { isBlank } from '../../write/draft/behaviour';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';

const BATCH = 1000;

/** A column that new rows get a value in, and older ones may lack. */
export interface Fillable {
  model: string;
  column: string;
  kind: 'slug' | 'uuid' | 'ulid';
  /** What a slug is made from. */
  from: string | null;
  /** Finds the rows that lack it, as JSON text. */
  conditions: string;
}

function lacking(model: Model, name: string): object {
  const { kind, nullable } = realColumn(model, name);
  const own = attributeOf(model, name);
  const blank = kind === 'text' ? { __or: [{ [own]: null }, { [own]: '' }] } : { [own]: null };
  const from = model.slug?.column === name ? model.slug.from : null;
  const needsSource = from !== null && nullable && !model.identifiers.some(({ column }) => column === from);
  return needsSource ? { ...blank, [attributeOf(model, from)]: { null: false } } : blank;
}

const lackingAny = (model: Model, names: string[]) => ({
  __or: names.map((name) => lacking(model, name)),
  __trashed: 'with',
});

/** A key is never missing. */
function fillablesOf(model: Model): Fillable[] {
  const { slug, identifiers } = model;
  const all = [
    ...identifiers.map((identifier) => ({ ...identifier, from: null })),
    ...(slug ? [{ column: slug.column, kind: 'slug' as const, from: slug.from }] : []),
  ];
  return all
    .filter(({ column }) => !model.key.includes(column) && !model.readOnly && !model.problem)
    .map((item) => {
      const conditions = stringifyJson({
        ...lacking(model, item.column),
        ...(model.softDelete && { __trashed: 'with' }),
      });
      return { ...item, model: model.name, conditions };
    });
}

export const fillables = ({ models }: Catalog) => models.flatMap(fillablesOf);

export async function countMissing(database: Database, { model: name, column }: Fillable, options: RunOptions = {}) {
  const context = await contextOf(database);
  const model = context.catalog.model(name);
  const where = filterOf(context, model, lackingAny(model, [column]));
  return database.read((session) => countWhere(session, model, where), options);
}

/** Identifiers come first, since a slug may be made from one. */
async function fill(draft: PlannerDraft, model: Model, columns: string[], rows: Row[]): Promise<void> {
  const [names, filled, { slug }] = [columnNames(model), rows.map((row) => [...row]), model];
  const without = (position: number) => filled.filter((row) => isBlank(row[position]));
  for (const identifier of model.identifiers.filter(({ column }) => columns.includes(column))) {
    const position = names.indexOf(identifier.column);
    for (const row of without(position)) row[position] = newIdentifier(model, identifier);
  }
  if (slug && columns.includes(slug.column)) {
    const position = names.indexOf(slug.column);
    const wanting = without(position);
    const made = await makeSlugs(draft, model, slug, wanting.flatMap(picker(names, [slug.from])));
    wanting.forEach((row, index) => (row[position] = made[index] ?? row[position] ?? null));
  }
  const cellsOf = picker(names, columns);
  await draft.update(
    model,
    columns,
    rows.map((row, index) => [row, cellsOf(filled[index] ?? [])]),
    { quiet: true },
  );
}

async function backfill(draft: PlannerDraft, model: Model, columns: string[]): Promise<void> {
  const where = filterOf(draft.context, model, lackingAny(model, columns));
  const terms = model.key.map((name) => columnTerm(sourceOf(model), name));
  const key = join(terms.map((term) => term.sql));
  const keys: Cell[][] = [];
  draft.progress(`Looking through ${model.name}`, 0, null);
  const statement = sql`SELECT ${key} FROM ${tableName(model)}${clause('WHERE', where)}\nORDER BY ${key}`;
  for await (const { rows } of draft.session.stream(statement)) keys.push(...rows);

  for (let start = 0; start < keys.length; start += BATCH) {
    draft.progress(`Filling in ${model.name}`, start, keys.length);
    // Tested again under the lock: the row may have been given a value since it was listed.
    const listed = and({ sql: matchingSql(terms, keys.slice(start, start + BATCH), draft.dialect) }, where);
    for await (const rows of draft.read.where(model, enclosed(listed))) await fill(draft, model, columns, rows);
    if (!draft.applying) continue;
    await draft.checkpoint();
    await draft.session.unlock();
  }
}

function chosenOf(catalog: Catalog, request: { model?: string; column?: string }): Fillable[] {
  if (request.model === undefined) {
    if (request.column !== undefined) throw new RowsmithError('USAGE', `Name the model of "${request.column}".`);
    return fillables(catalog);
  }
  const model = catalog.model(request.model);
  const column = request.column === undefined ? undefined : requireColumn(model, request.column).name;
  return fillablesOf(model).filter((item) => (column ?? item.column) === item.column);
}

/**
 * Gives slugs, UUIDs and ULIDs to the rows that have none, trashed ones too, a batch to a commit: in one column, in one
 * model, or in all. `updated_at` is left alone.
 */
export function backfillChange(request: { model?: string; column?: string } = {}): ChangeDefinition {
  const subject = [request.model, request.column].filter((name) => name !== undefined).join('.');
  return {
    title: `Backfill ${subject || 'slugs and identifiers'}`,
    model: request.model ?? null,
    live: true,
    async plan(draft) {
      const chosen = chosenOf(draft.catalog, request);
      if (chosen.length === 0) {
        const lack = subject ? `"${subject}" has no` : 'No model has a';
        throw new RowsmithError('NOT_FOUND', `${lack} "slug", "uuid" or "ulid" to fill in. Set one in rowsmith.json.`);
      }
      for (const name of new Set(chosen.map(({ model }) => model))) {
        const columns = chosen.filter(({ model }) => model === name).map(({ column }) => column);
        await backfill(draft, draft.writable(name), columns);
      }
    },
  };
}
