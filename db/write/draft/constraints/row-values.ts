import { RowsmithError } from '../../../base/errors/errors';
import type { Cell } from '../../../base/values/types';
import { realColumn } from '../../../model/types/lookup';
import type { Column, Model } from '../../../model/types/types';
import { afterPicker, idOf, picker, type Batch } from '../../batch/batch';
import { fitValue } from '../../batch/fit';
import { reachOf } from '../../batch/own-rows';
import type { DraftBase } from '../boundary';
import { readDefault } from '../inputs';

const LITERAL = String.raw`[bx]?'(?:[^']|'')*'|-?\d[\d.]*|true|false|null`;
const CAST = String.raw`::[\w ."]+(?:\([\d,]+\))?[\w ]*(?:\[\])*`;
/** A literal and nothing more, whatever parentheses and casts the engine has put around it. */
const CONSTANT = new RegExp(String.raw`^\(*(?:${LITERAL})(?:\)|${CAST})*$`, 'i');

/** What a new row holds in a column that it is not given. Undefined where that cannot be told without writing. */
export async function knownDefault(draft: DraftBase, model: Model, column: Column): Promise<Cell | undefined> {
  if (column.autoIncrement || column.generated !== undefined) return undefined;
  if (column.default === null) return null;
  if (!CONSTANT.test(column.default)) return undefined;
  try {
    return fitValue(await readDefault(draft, model, column), column, draft);
  } catch (error) {
    if (!(error instanceof RowsmithError) || error.code !== 'INVALID_VALUE') throw error;
    return undefined;
  }
}

/** Some columns of a batch's rows. A row is undefined on a side where it does not exist, or is not known. */
export type Sides = Record<'before' | 'after', (Cell[] | undefined)[]>;

/** What each row of a batch holds in some columns, before it is written and after. */
export async function valuesOf(draft: DraftBase, batch: Batch, names: string[]): Promise<Sides> {
  const model = reachOf(draft.catalog.model(batch.model), batch);
  const lacking = names.filter((name) => !batch.beforeColumns.includes(name) && !batch.afterColumns.includes(name));
  const nothing = batch.rows.map(() => undefined);
  let rest: (Cell[] | undefined)[] = batch.rows.map(() => []);
  if (lacking.length > 0 && batch.operation === 'insert') {
    const defaults: (Cell | undefined)[] = [];
    for (const name of lacking) defaults.push(await knownDefault(draft, model, realColumn(model, name)));
    rest = batch.rows.map(() => (defaults.includes(undefined) ? undefined : (defaults as Cell[])));
  } else if (lacking.length > 0) {
    // An undo knows only the columns that it writes.
    const keys = batch.rows.map(([before]) => before).map(picker(batch.beforeColumns, batch.key));
    const real = new Map<unknown, Cell[]>();
    for await (const rows of draft.read.stream(model, batch.key, keys, [...batch.key, ...lacking]))
      for (const row of rows) real.set(idOf(row.slice(0, batch.key.length)), row.slice(batch.key.length));
    rest = keys.map((key) => real.get(idOf(key)));
  }

  const known = [...batch.beforeColumns, ...lacking];
  const rows = batch.rows.map((row, index): Batch['rows'][number] | undefined => {
    const more = rest[index];
    return more && (more.length > 0 ? [[...row[0], ...more], row[1]] : row);
  });
  const [old, fresh] = [picker(known, names), afterPicker({ ...batch, beforeColumns: known }, names)];
  return {
    before: batch.operation === 'insert' ? nothing : rows.map((row) => row && old(row[0])),
    after: batch.operation === 'delete' ? nothing : rows.map((row) => row && fresh(row)),
  };
}

/** Whether a batch can give its rows other values in these columns, or take the rows away. */
export const bearsOn = ({ operation, afterColumns }: Pick<Batch, 'operation' | 'afterColumns'>, names: string[]) =>
  operation !== 'update' || names.some((name) => afterColumns.includes(name));
