import { RowsmithError } from '../../base/errors/errors';
import { wallClock } from '../../base/values/calendar';
import type { Cell } from '../../base/values/types';
import { writesUnixTime } from '../../base/values/unix-time';
import type { Column } from '../../model/types/types';
import type { DraftBase } from '../draft/boundary';
import { stampCell } from './timestamps';

/** Unix times from here on are in milliseconds: as seconds they would lie past the year 5000. */
const MILLISECONDS = 1e11;
const STAMP = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d)?)(?:\.\d+)?)? ?(Z|[+-]\d\d(?::?\d\d)?)?$/;

/** The same for one moment in columns that keep more or fewer digits of it. */
export const momentOf = (stamp: Cell) =>
  String(stamp)
    .replace('T', ' ')
    .replace(/\.0+(?!\d)/, '')
    .replace(/ ?(?:Z|\+00(?::00)?)$/, '');

/** To the second. A stamp that names no zone is in the application's. */
function instantOf(stamp: Cell, timezone: string): Date | null {
  if (/^\d+$/.test(String(stamp))) return new Date(Number(stamp) * (Number(stamp) < MILLISECONDS ? 1000 : 1));
  const [, day, clock = '00:00', zone] = STAMP.exec(String(stamp)) ?? [];
  const offset = zone?.length === 3 ? `${zone}:00` : zone;
  const asWritten = Date.parse(`${day ?? ''}T${clock}${offset ?? 'Z'}`);
  if (Number.isNaN(asWritten)) return null;
  if (zone) return new Date(asWritten);
  const offsetAt = (time: number) => Date.parse(`${wallClock(new Date(time), timezone).replace(' ', 'T')}Z`) - time;
  // The first offset is that of an instant some hours off, which may lie across a change of the clocks.
  return new Date(asWritten - offsetAt(asWritten - offsetAt(asWritten)));
}

/** A stamp of the column `from` as the column `to` holds that moment, or null where it tells of none. */
export async function translateStamp(draft: DraftBase, stamp: Cell, from: Column, to: Column): Promise<Cell> {
  const formOf = (column: Column) =>
    `${column.kind} ${column.type} ${writesUnixTime(column) ? column.unixTime.unit : ''}`;
  if (formOf(from) === formOf(to)) return stamp;
  const instant = instantOf(stamp, draft.context.timezone);
  if (!instant || Number.isNaN(instant.getTime())) return null;
  return stampCell(draft, to, instant).catch((error: unknown) => {
    if (error instanceof RowsmithError && error.code === 'INVALID_VALUE') return null;
    throw error;
  });
}
