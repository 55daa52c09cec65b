import { RowsmithError } from '../../base/errors/errors';
import { wallClock } from '../../base/values/calendar';
import type { Cell } from '../../base/values/types';
import { writesUnixTime } from '../../base/values/unix-time';
import { castCell, toShown } from '../../model/casts/read';
import { inputText, toStored, truthOf } from '../../model/casts/write';
import type { Column } from '../../model/types/types';
import type { DraftBase } from './boundary';

/** `instant` as the application would write it to the column: in its time zone and to the second, or as a Unix time. */
export function stampInput({ dialect, context }: DraftBase, column: Column, instant: Date): string | number {
  if (column.kind === 'integer') return Math.floor(instant.getTime() / 1000);
  if (writesUnixTime(column) && column.kind === 'datetime')
    return column.unixTime.unit === 'seconds' ? Math.floor(instant.getTime() / 1000) : instant.getTime();
  const isInstant = column.zoned && dialect.specialValues;
  const clock = isInstant ? `${wallClock(instant, 'UTC')}+00` : wallClock(instant, context.timezone);
  return column.kind === 'date' ? clock.slice(0, 10) : clock;
}

async function converter(draft: DraftBase, column: Column): Promise<(input: unknown) => unknown> {
  if (column.cast?.name === 'stamp') {
    const now = stampInput(draft, column, draft.context.now);
    return (input) => (truthOf(input) === undefined ? input : truthOf(input) ? now : null);
  }
  if (column.cast?.name !== 'html') return (input) => toStored(input, column);
  const { sanitise } = await import('../../model/casts/sanitise');
  return (input) => (typeof input === 'string' ? sanitise(input) : input);
}

/** Values in the form of a column's cast as the column is to hold them, or the reason that it cannot. */
export async function storedInputs(draft: DraftBase, column: Column, inputs: unknown[]): Promise<unknown[]> {
  const convert = await converter(draft, column);
  return inputs.map((input) => {
    try {
      return convert(input);
    } catch (error) {
      if (error instanceof RowsmithError) return error;
      throw error;
    }
  });
}

/**
 * Whether what a row holds shows the given value already, so that writing `fitted` in its place would alter it for
 * nothing: a timestamp that is true, HTML that has not been touched, 9:30 for 09:30:00.
 */
export function alreadyShows(held: Cell, column: Column, given: unknown, fitted: Cell): boolean {
  if (held === null || fitted === null) return false;
  if (!column.cast) return column.unixTime !== undefined && toShown(held, column) === given;
  // A file has many words for true, and none has two digits, as every timestamp does.
  if (column.cast.name === 'stamp') return !/\d\d/.test(inputText(given) ?? '') && castCell(held, column) !== undefined;
  const shown = castCell(held, column);
  return shown !== undefined && (inputText(shown) === inputText(given) || shown === castCell(fitted, column));
}
