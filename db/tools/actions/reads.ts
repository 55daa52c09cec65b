import { RowsmithError, type Path } from '../../base/errors/errors';
import { isObject } from '../../base/errors/json';
import type { Sql } from '../../base/sql/fragment';
import { fail } from '../../base/syntax/parse-error';
import { wallClock } from '../../base/values/calendar';
import type { Cell, ValueType } from '../../base/values/types';
import { toPrinted } from '../../model/casts/read';
import { attributeOf } from '../../model/types/attributes';
import type { Model } from '../../model/types/types';
import { compileQuery, withHidden } from '../../read/query/compile';
import { prepareEager } from '../../read/query/eager';
import type { Context } from '../../read/query/scope';
import { SelectList, selectSql } from '../../read/query/statement';
import type { Row } from '../../write/batch/batch';
import type { PlannerDraft } from '../../write/draft/boundary';
import { selectedRows } from '../edit/bulk';
import type { Pending } from './pending';
import { PendingKey } from './pending-key';
import { isHidden, isPlainOutput, Staleness } from './staleness';
import type { ActionRow } from './types';

const shown = (cell: Cell | PendingKey = null, type: ValueType) =>
  cell instanceof PendingKey ? cell : toPrinted(cell, type);

/** An action's reads. Rows come with the values that it has given them, and without those that it has deleted. */
export class Reads {
  private readonly staleness: Staleness;

  constructor(
    private readonly draft: PlannerDraft,
    private readonly pending: Pending,
  ) {
    this.staleness = new Staleness(draft, pending);
  }

  async query(name: string, given: unknown = {}): Promise<ActionRow[]> {
    const { session, catalog, dialect } = this.draft;
    const model = catalog.model(name);
    const { query, conditions } = this.compile(model, given, { ...this.draft.context, writing: false });
    if (query.pageSize !== undefined) fail(['__cursorPaginate'], 'An action cannot go by a cursor. Use "__limit".');
    await this.staleness.check(query, conditions);

    const list = new SelectList(query);
    const overlaid = this.pending.overlay.tables.has(model.name) && !query.grouping && !query.distinct;
    const keyPlaces = overlaid ? model.key.map((column) => list.positionOf(query.scope.own(column).sql)) : [];
    // Relations are asked for all at once, and a session runs one statement at a time.
    let last: Promise<unknown> = Promise.resolve();
    const run = (statement: Sql) => {
      const result = last.then(() => session.run(statement));
      last = result;
      return result;
    };
    const loadRelated = prepareEager({ run, dialect }, query, list, {});
    const { rows } = await run(selectSql(query, query, list));
    const related = await loadRelated(rows);

    return rows.flatMap((row, index): ActionRow[] => {
      const key = keyPlaces.map((place) => row[place] ?? null);
      const state = overlaid ? this.pending.overlay.stateOf(model, key) : undefined;
      if (state && isHidden(model, state, conditions)) return [];
      this.draft.reliesOn(query.eager.length > 0 ? [...row, JSON.stringify(related[index])] : row, 'reads');
      const own = query.outputs.map((output, place) => {
        const written = isPlainOutput(query, output) ? state?.set.get(output.column?.name ?? '') : undefined;
        return [output.name, shown(written === undefined ? row[place] : written, output.type)];
      });
      const others = query.eager.map(({ relation }, place) => [relation.name, related[index]?.[place]]);
      return [Object.fromEntries([...own, ...others]) as ActionRow];
    });
  }

  /** The whole rows that a write's conditions find, as the database holds them, and locked in an apply. */
  async *find(model: Model, given: unknown, all = false, trashed?: 'only'): AsyncGenerator<Row[]> {
    const { query, conditions } = this.compile(model, given, this.draft.context, trashed);
    if (!all && !query.filtered && query.limit === undefined) {
      throw new RowsmithError(
        'USAGE',
        `There is no condition, so this would take every row of "${model.name}". If you mean that, pass { all: true }.`,
      );
    }
    await this.staleness.check(query, conditions);
    for await (const rows of selectedRows(this.draft, model, { model: model.name, conditions, all: true })) {
      yield rows.filter((row) => {
        const state = this.stateOf(model, row);
        return !state || !isHidden(model, state, conditions);
      });
    }
  }

  async *byKeys(model: Model, keys: Cell[][]): AsyncGenerator<Row[]> {
    for await (const rows of this.draft.read.matching(model, model.key, keys))
      yield rows.filter((row) => !this.stateOf(model, row)?.gone);
  }

  /** A whole row as the action sees it. */
  present(model: Model, row: Row): ActionRow {
    const set = this.stateOf(model, row)?.set;
    this.draft.reliesOn(row, 'reads');
    const entries = model.columns.map((column, place) => [
      attributeOf(model, column.name),
      shown(set?.has(column.name) ? set.get(column.name) : row[place], column),
    ]);
    return Object.fromEntries(entries) as ActionRow;
  }

  private stateOf(model: Model, row: Row) {
    return this.pending.overlay.stateOf(model, this.draft.identity(model, row));
  }

  private compile(model: Model, given: unknown, context: Context, trashed?: 'only') {
    if (!isObject(given)) fail([], 'Expected a condition document, which is an object, such as { id: 5 }.');
    const conditions = { ...(trashed && { __trashed: trashed }), ...(this.asJson(given, []) as object) };
    return { conditions, query: withHidden(compileQuery(context, model, conditions)) };
  }

  /** A document that was written in code may hold more than JSON can. */
  private asJson(value: unknown, path: Path): unknown {
    if (value === undefined) fail(path, 'The value is undefined. A condition is never dropped, so leave it out.');
    if (value instanceof PendingKey) return value.value;
    if (value instanceof Date) return wallClock(value, this.draft.context.timezone);
    if (typeof value === 'bigint') return String(value);
    if (Array.isArray(value)) return value.map((item, index) => this.asJson(item, [...path, index]));
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.asJson(item, [...path, key])]));
  }
}
