import { RowsmithError } from '../../base/errors/errors';
import { isObject } from '../../base/errors/json';
import { identifier, join, sql, type Sql } from '../../base/sql/fragment';
import { findColumn, tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { compileWhere, type Query } from '../../read/query/compile';
import type { EagerPlan } from '../../read/query/eager-plan';
import type { Output } from '../../read/query/outputs';
import { clause } from '../../read/query/predicate';
import { SelectList, selectSql } from '../../read/query/statement';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { Assignments, ChangedRow, OverlaidTable } from '../../write/draft/overlay';
import type { ActionCell, Pending } from './pending';
import { PendingKey } from './pending-key';

type Conditions = Record<string, unknown>;

const hasOwnRows = ({ grouping, distinct }: Query) => !grouping && !distinct;

/** A column of the subject as it is, which can be given its pending value after it has been read. */
export const isPlainOutput = (query: Query, { column, source }: Output) =>
  hasOwnRows(query) && column !== undefined && source === query.scope.subject;

/** Whether the action has taken the row out of what these conditions show. */
export function isHidden(model: Model, { gone, set }: ChangedRow<ActionCell>, conditions: Conditions): boolean {
  return gone || (conditions.__trashed === undefined && (set.get(model.softDelete ?? '') ?? null) !== null);
}

/** Every name in a statement, raw SQL included, and the tables that it reads from, each as often as it does. */
function namesIn({ parts }: Sql): { names: Set<string>; tables: string[] } {
  const [names, tables] = [new Set<string>(), [] as string[]];
  let inFrom = false;
  for (const part of parts) {
    if (typeof part === 'string') {
      for (const word of part.match(/[\p{L}\d_$]+/gu) ?? []) names.add(word);
      for (const [, table = ''] of part.matchAll(/\b(?:from|join)\s+[`"]?([\p{L}\d_$]+)/giu)) tables.push(table);
      inFrom = /(?:FROM|JOIN)[\s(]*$/.test(part) || (inFrom && part === '.');
    } else if ('identifier' in part) {
      names.add(part.identifier);
      if (inFrom) tables.push(part.identifier);
    }
  }
  return { names, tables };
}

function loadedWith(plans: EagerPlan[]): string[] {
  return plans.flatMap(({ relation, nested }) => [
    ...(relation.branches ?? [relation]).flatMap(({ hops }) => hops.map(({ model }) => model)),
    ...loadedWith(nested),
  ]);
}

/** The same for any two values that some collation might take as equal. */
function folded(value: unknown): string {
  const text = String(typeof value === 'boolean' ? Number(value) : value).trim();
  const plain = text.normalize('NFKD').toUpperCase();
  return text !== '' && Number.isFinite(Number(text)) ? String(Number(text)) : plain.replace(/[\p{M}-]/gu, '');
}

/** Tells whether the database, which has none of an action's writes yet, can still answer a query truly. */
export class Staleness {
  /** What the new rows hold in a column. Null where one of them leaves it to its default. */
  private readonly inserted = new Map<Column, { seen: number; values: Set<string> | null }>();

  constructor(
    private readonly draft: PlannerDraft,
    private readonly pending: Pending,
  ) {}

  async check(query: Query, conditions: Conditions): Promise<void> {
    if (this.pending.overlay.tables.size === 0) return;
    const outputs = query.outputs.filter((output) => !isPlainOutput(query, output));
    const { names, tables } = namesIn(selectSql(query, query, new SelectList({ ...query, outputs })));
    const loaded = loadedWith(query.eager);
    for (const [name, table] of this.pending.overlay.tables) {
      const model = this.draft.catalog.model(name);
      const isSubject = model === query.model;
      const columns = [...table.columns].filter((name) => names.has(name));
      const readElsewhere = tables.filter((name) => name === model.table).length > Number(isSubject);
      const stale =
        loaded.includes(model.name) ||
        (readElsewhere && (columns.length > 0 || table.anyGone || table.inserts.length > 0)) ||
        (isSubject &&
          (this.mayFindNew(model, table.inserts, conditions) ||
            (await this.mayFindChanged(query, table, columns, conditions))));
      if (stale) {
        throw new RowsmithError(
          'USAGE',
          `The answer would depend on what the action has already written to "${model.name}", and the database has none of that until handle returns. Read first, or find the rows by their key.`,
        );
      }
    }
  }

  /** False only where a condition asks for a value that no new row has. */
  private mayFindNew(model: Model, inserts: Assignments<ActionCell>[], conditions: Conditions): boolean {
    const excludes = ([name, wanted]: [string, unknown]) => {
      const column = findColumn(model, name);
      if (!column || column.cast || !['integer', 'text', 'enum', 'uuid'].includes(column.kind)) return false;
      const values = this.valuesOf(column, inserts);
      return values !== null && [wanted].flat().every((value) => !isObject(value) && !values.has(folded(value)));
    };
    return inserts.length > 0 && !Object.entries(conditions).some(excludes);
  }

  private valuesOf(column: Column, inserts: Assignments<ActionCell>[]): Set<string> | null {
    const index = this.inserted.get(column) ?? { seen: 0, values: new Set() };
    this.inserted.set(column, index);
    for (; index.seen < inserts.length; index.seen++) {
      const cell = inserts[index.seen]?.get(column.name);
      // A number that the database has yet to give is none that the action can ask for.
      if (cell instanceof PendingKey || (cell === undefined && column.autoIncrement)) continue;
      if (cell === undefined) index.values = null;
      else index.values?.add(folded(cell));
    }
    return index.values;
  }

  /** `columns` are those that the query goes by and the action has changed. */
  private async mayFindChanged(
    query: Query,
    table: OverlaidTable<ActionCell>,
    columns: string[],
    conditions: Conditions,
  ) {
    const { model } = query;
    const canLeaveOut = hasOwnRows(query) && query.limit === undefined && !query.offset;
    if (columns.length === 0 && (canLeaveOut || !table.anyGone)) return false;
    const matters = (state: ChangedRow<ActionCell> | undefined) =>
      state !== undefined &&
      (isHidden(model, state, conditions) ? !canLeaveOut : columns.some((name) => state.set.has(name)));

    // Conditions on columns that were left alone still hold, so only the rows that pass them can matter.
    const sound = Object.entries(conditions).filter(([name, wanted]) => {
      const column = query.scope.aliases.has(name) ? undefined : findColumn(model, name);
      const usesOthers = isObject(wanted) && ('column' in wanted || 'raw' in wanted || isObject(wanted.value));
      return column !== undefined && !table.columns.has(column.name) && !usesOthers;
    });
    if (sound.length === 0) return [...table.rows.values()].some(matters);
    const where = compileWhere(query.scope.context, model, { ...Object.fromEntries(sound), __trashed: 'with' });
    const key = join(model.key.map((name) => identifier(name)));
    const { rows } = await this.draft.session.run(sql`SELECT ${key} FROM ${tableName(model)}${clause('WHERE', where)}`);
    return rows.some((cells) => matters(this.pending.overlay.stateOf(model, cells)));
  }
}
