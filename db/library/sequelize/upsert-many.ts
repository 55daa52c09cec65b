import { RowsmithError } from '../../base/errors/errors';
import { isObject } from '../../base/errors/json';
import { findColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { planUpsert, sourceOfRows } from '../../tools/import/upsert';
import { Host, requireModel } from './host';
import { modelClass, transactionOf, type Values } from './internals';
import type { InTransaction, ModelLike } from './outlines';
import { Writing } from './writing';

const MODES = ['upsert', 'insert', 'ignore', 'update'] as const;

export interface UpsertManyOptions extends InTransaction {
  /** The columns of a unique key. Default: the first such key that the rows hold, the primary one first. */
  key?: string[];
  /** The columns that a matched row takes. Default: all that are given. */
  update?: string[];
  /** `insert` refuses a row that is there, `ignore` skips it, and `update` skips one that is not. */
  mode?: (typeof MODES)[number];
}

export interface UpsertCounts {
  inserted: number;
  updated: number;
  unchanged: number;
  skipped: number;
}

/** A date with as many digits as its column keeps, as Sequelize would write it. */
function withDatesSpelled(model: Model, row: Values, spell: (date: Date) => string): Values {
  const entries = Object.entries(row).map(([name, value]): [string, unknown] => {
    const column = findColumn(model, name);
    if (!(value instanceof Date) || !column) return [name, value];
    const text = spell(value);
    if (column.kind === 'date') return [name, text.slice(0, 10)];
    return [name, text.length > 23 || (column.scale ?? 0) >= 3 ? text : text.slice(0, 19)];
  });
  return Object.fromEntries(entries);
}

/** Inserts the rows that are new and updates those that differ, matching on one unique key. One bad row stops them all. */
export async function upsertMany(
  model: ModelLike,
  rows: readonly object[],
  { key, update, mode, ...options }: UpsertManyOptions = {},
): Promise<UpsertCounts> {
  const owner = modelClass(model);
  const given: unknown = rows;
  if (!Array.isArray(given) || !given.every(isObject))
    throw new RowsmithError('USAGE', 'upsertMany takes a list of plain objects.');
  if (mode !== undefined && !MODES.includes(mode))
    throw new RowsmithError('USAGE', `"mode" is one of ${MODES.join(', ')}.`);
  for (const [name, columns] of Object.entries<unknown>({ key, update })) {
    if (columns !== undefined && !Array.isArray(columns))
      throw new RowsmithError('USAGE', `"${name}" is a list of columns.`);
  }
  const host = Host.of(owner.sequelize);
  const transaction = transactionOf(host.app, options);
  const known = await host.know(transaction);
  const target = requireModel(host, known, owner);
  const source = await sourceOfRows(
    given.map((row) => withDatesSpelled(target, row, (date) => host.spell(known, date))),
  );

  return Writing.run(host, known, transaction, async ({ draft }) => {
    // With someone to tell, each row is read back and compared with what it was given.
    draft.onWritten(() => undefined);
    await planUpsert(draft, target.name, source, { key, update, mode }, { namesOptions: false }).catch(
      (error: unknown) => {
        // These rows come from no file.
        const blamesFile = error instanceof RowsmithError && error.code === 'INVALID_FILE';
        throw blamesFile ? new RowsmithError('INVALID_VALUE', error.message, error) : error;
      },
    );
    const { inserted, updated, unchanged, skipped } = draft.tally.counts(target).counts;
    return { inserted, updated, unchanged, skipped };
  });
}
