import { CalendarDays } from 'lucide-react';
import { RELATIVE_DATES, resolveRelativeDate } from '@/db/base/syntax/relative-date';
import { Button } from '../../../kit/ui/button';
import { Picker } from '../controls/picker';
import { TypedInput } from '../controls/typed-input';
import type { Slot } from '../state/tree';
import { textOf } from '../state/typed-values';

/** Nothing until the text is a whole date or phrase, so that typing one raises no error on the way. */
export function dateFrom(text: string): Slot {
  const typed = text.trim();
  if (/^\d{4,}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d.*)?)?( BC)?$|^-?infinity$/.test(typed)) return typed;
  return resolveRelativeDate(typed, new Date(), 'UTC') ? { $date: typed } : undefined;
}

export function DateInput({ label, value, onChange }: { label: string; value: Slot; onChange: (value: Slot) => void }) {
  return (
    <span className="relative flex w-32 max-w-72 flex-1 flex-col">
      <TypedInput
        label={label}
        value={value}
        print={textOf}
        read={dateFrom}
        onChange={onChange}
        placeholder="YYYY-MM-DD"
        className="peer w-full pr-7"
      />
      {value === undefined && (
        <span className="pt-0.5 text-2xs text-warning peer-placeholder-shown:hidden peer-focus:hidden">
          Not applied. Write 2024-03-10, 2024-03-10 14:30 or 7 days ago.
        </span>
      )}
      <Picker
        label="Dates"
        trigger={
          <Button
            variant="ghost"
            size="sm"
            square
            aria-label={`Pick a date for ${label}`}
            className="absolute top-0.5 right-0.5"
          >
            <CalendarDays />
          </Button>
        }
        choices={() =>
          RELATIVE_DATES.map((phrase) => ({
            label: phrase,
            checked: phrase === textOf(value),
            onPick: () => onChange({ $date: phrase }),
          }))
        }
        note={
          <label className="flex items-center justify-between border-t px-3 py-1.5 text-muted">
            A fixed day
            <input
              type="date"
              className="field font-mono text-xs"
              defaultValue={typeof value === 'string' ? value.slice(0, 10) : ''}
              onKeyDown={(event) => event.stopPropagation()}
              onChange={({ target }) => onChange(dateFrom(target.value))}
            />
          </label>
        }
      />
    </span>
  );
}
