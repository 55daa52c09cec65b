import { RowsmithError } from '../../base/errors/errors';
import { bind, sql } from '../../base/sql/fragment';
import { addDays, wallClock } from '../../base/values/calendar';
import { countOfRows } from '../../base/values/row-count';
import type { Session } from '../../engine/contract/session';
import type { Catalog } from '../../model/catalog/catalog';
import type { Config } from '../../model/catalog/config';
import { settingsOf } from '../../model/catalog/model-settings';
import { attributeOf } from '../../model/types/attributes';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { countWhere, filterOf } from '../../read/query/filter';
import { and } from '../../read/query/predicate';
import { columnTerm, sourceOf, type Context } from '../../read/query/scope';

export const MAX_DAYS = 100_000;
const DAY = 86_400_000;
/** Below this is MySQL's zero date, which does not say when a row was trashed. */
const EARLIEST = '1000-01-01';
/** Nor does a number below this, such as 0. */
const EARLIEST_UNIX_TIME = '1974-01-01';
/** Finds the dates that SQLite holds as text. */
const TEXT_DATE = { like: '____-%' };

/** The rows of a model that were trashed more than `days` ago. */
export interface OldTrash {
  model: string;
  days: number;
  /** Stamps that SQLite holds as Unix times count too. */
  unixTimes?: true;
}

/** `source` names where the text came from, for the error. */
export function readDays(text: string, source: string, code: 'USAGE' | 'INVALID_CONFIG'): number {
  if (/^\d+$/.test(text.trim()) && Number(text) <= MAX_DAYS) return Number(text);
  throw new RowsmithError(code, `${source} must be a whole number of days from 0 to ${MAX_DAYS}, not "${text}".`);
}

function whyNotPrunable(model: Model): string | null {
  if (!model.softDelete) return 'It has no trash.';
  const { name, kind } = realColumn(model, model.softDelete);
  const undated = kind === 'datetime' || kind === 'date' ? null : `"${name}" does not hold dates.`;
  return model.problem ?? model.readOnly ?? undated;
}

/** One model's trash, or every model's. The days are `days`, else the model's `pruneAfterDays`, else `fallback`. */
export function oldTrash(
  catalog: Catalog,
  config: Config,
  { model, days, fallback }: { model?: string; days?: number; fallback: () => number },
): OldTrash[] {
  const models =
    model === undefined
      ? catalog.models.filter((each) => !each.partitionOf && whyNotPrunable(each) === null)
      : [catalog.model(model)];
  return models.map((each) => ({
    model: each.name,
    days: days ?? settingsOf(catalog, config, each).settings.pruneAfterDays ?? fallback(),
    ...(config.pruneUnixTimes && { unixTimes: true }),
  }));
}

/** The condition document that finds old trash. Stamps are in the application's time zone, unless they carry their own. */
export function oldTrashConditions({ catalog, dialect, now, timezone }: Context, trash: OldTrash) {
  const model = catalog.model(trash.model);
  const reason = whyNotPrunable(model);
  if (reason) throw new RowsmithError('INVALID_QUERY', `"${model.name}" cannot be pruned. ${reason}`);
  const column = realColumn(model, model.softDelete ?? '');
  const instant = new Date(now.getTime() - Math.min(trash.days, MAX_DAYS) * DAY);
  const clock =
    column.zoned && dialect.specialValues
      ? `${wallClock(instant, 'UTC')}+00`
      : wallClock(instant, column.unixTime?.timeZone ?? timezone);
  const latest = column.kind === 'date' ? addDays(clock.slice(0, 10), -1) : clock;
  const stamp = attributeOf(model, column.name);
  const dated = [
    { [stamp]: TEXT_DATE },
    ...(trash.unixTimes ? [{ [stamp]: { op: '>=', value: EARLIEST_UNIX_TIME } }] : []),
  ];
  return { [stamp]: { between: [EARLIEST, latest] }, ...(dialect.looseTypes && { __or: dated }), __trashed: 'only' };
}

/** What a prune leaves in the trash because of the form of its stamp, in words. Null where that is nothing. */
export async function undatedNote(session: Session, context: Context, trash: OldTrash): Promise<string | null> {
  if (!context.dialect.looseTypes) return null;
  const model = context.catalog.model(trash.model);
  const stamp = columnTerm(sourceOf(model), model.softDelete ?? '');
  const count = (conditions: object) => {
    const isNoText = { sql: sql`${stamp.sql} < ${bind(EARLIEST)}` };
    return countWhere(session, model, and(isNoText, filterOf(context, model, { ...conditions, __trashed: 'only' })));
  };
  const all = await count({});
  const name = attributeOf(model, model.softDelete ?? '');
  const unixTimes = all === 0 ? 0 : await count({ [name]: { op: '>=', value: EARLIEST_UNIX_TIME } });
  const left = trash.unixTimes ? all - unixTimes : all;
  if (left === 0) return null;
  const note = `Left in the trash of "${model.name}": ${countOfRows(left)} whose stamp is not a date`;
  return trash.unixTimes || unixTimes === 0
    ? `${note}.`
    : `${note} but a number. To prune by Unix times too, set "pruneUnixTimes": true in rowsmith.json.`;
}
