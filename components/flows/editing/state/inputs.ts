import { shownType } from '@/db/base/values/casts';
import type { GridColumn } from '@/db/base/values/grid-types';
import type { Value, ValueType } from '@/db/base/values/types';
import type { Column, Model } from '@/db/model/types/types';

/** The model's column behind a column on screen, with the type that its cast gives it, if it can be written. */
export function writableColumn(model: Model, shown: Pick<GridColumn, 'column'>): Column | undefined {
  const column = model.columns.find(({ name, generated }) => name === shown.column && generated === undefined);
  return column && shownType(column);
}

/** Whether empty text is a value of the type. */
export const holdsEmptyText = ({ kind }: ValueType) => kind === 'text' || kind === 'set' || kind === 'other';

/** What typed text means. It stays text, so that no digit or time zone can alter it. */
export function fromTyped(text: string, column: Column): Value {
  const isValue = text !== '' || holdsEmptyText(column) || column.values?.includes('');
  return isValue || !column.nullable ? text : null;
}

/** What clearing a cell leaves, or undefined where the column has no blank value. */
export function blankOf(column: Column): Value | undefined {
  return column.nullable ? null : holdsEmptyText(column) ? '' : undefined;
}

const LINE_END = /\r\n|\r|\n/g;

/** A text area turns every line end into `\n`. This gives the edited text those of the original again. */
export function withLineEnds(original: string, edited: string): string {
  if (!original.includes('\r')) return edited;
  const ends = original.match(LINE_END) ?? [];
  const [before, after] = [original.split(LINE_END), edited.split(LINE_END)];
  const firstChanged = after.findIndex((line, index) => line !== before[index]);
  // Lines above the first change are counted from the top, and the others from the bottom.
  const endOf = (index: number) =>
    ends[firstChanged < 0 || index < firstChanged ? index : index + before.length - after.length] ?? ends[0] ?? '\n';
  return after.map((line, index) => (index < after.length - 1 ? line + endOf(index) : line)).join('');
}

/** The text with a day from the calendar in place of its own. Time, fraction and offset stay as they are. */
export function withDay(text: string, day: string, { kind }: ValueType): string {
  const rest = /^\d{4,}-\d\d-\d\d(.*)$/.exec(text)?.[1];
  return day + (rest ?? (kind === 'datetime' ? ' 00:00:00' : ''));
}

/** The text with a time from the clock in place of its own. */
export function withTime(text: string, time: string, { kind }: ValueType): string {
  const seconds = time.length === 5 ? `${time}:00` : time;
  const clock = /-?\d+:\d\d(:\d\d(\.\d+)?)?/;
  if (clock.test(text)) return text.replace(clock, seconds);
  return kind === 'time' ? seconds : `${text.trim()} ${seconds}`;
}
