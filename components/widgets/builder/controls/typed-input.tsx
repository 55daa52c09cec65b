import clsx from 'clsx';
import { useState, type ComponentProps } from 'react';
import { stringifyJson } from '@/db/base/errors/json';
import { Input } from '../../../kit/ui/input';
import { isSame, readJson, type Json } from '../state/document';
import type { Slot } from '../state/tree';

/** The text of an input for `value`: what was typed for as long as it stands for that value, else `printed`. */
export function useTypedText(value: Slot, printed: string): [string, (text: string, value: Slot) => void] {
  const [typed, setTyped] = useState<{ text: string; value: Slot } | null>(null);
  const isCurrent = typed !== null && isSame(typed.value, value);
  if (typed && !isCurrent) setTyped(null);
  return [isCurrent ? typed.text : printed, (text, next) => setTyped({ text, value: next })];
}

type TypedInputProps = Omit<ComponentProps<'input'>, 'value' | 'onChange'> & {
  label: string;
  value: Slot;
  print: (value: Slot) => string;
  read: (text: string) => Slot;
  onChange: (value: Slot) => void;
};

/** A text box for a value. Its border is dashed while the text stands for none. */
export function TypedInput({ label, value, print, read, onChange, className, ...props }: TypedInputProps) {
  const [text, remember] = useTypedText(value, print(value));
  return (
    <Input
      mono
      data-entry
      aria-label={label}
      value={text}
      onChange={({ target }) => {
        const next = read(target.value);
        remember(target.value, next);
        onChange(next);
      }}
      className={clsx(value === undefined && 'border-dashed', className ?? 'w-24 max-w-72 flex-1')}
      {...props}
    />
  );
}

function jsonFrom(text: string): Json | undefined {
  try {
    return readJson(text);
  } catch {
    return undefined;
  }
}

/** For what the builder has no controls for. Text that is not JSON leaves the value as it was. */
export function JsonChip({ name, value, onChange }: { name: string; value: Json; onChange: (value: Json) => void }) {
  const [text, remember] = useTypedText(value, stringifyJson(value));
  return (
    <label className="field flex flex-1 items-center gap-1.5 bg-subtle! font-mono text-xs! has-focus-visible:border-accent has-aria-invalid:border-danger">
      <span className="max-w-40 truncate text-muted">{JSON.stringify(name)}:</span>
      <input
        aria-label={`${name} as JSON`}
        aria-invalid={jsonFrom(text) === undefined}
        spellCheck={false}
        value={text}
        onChange={({ target }) => {
          const next = jsonFrom(target.value);
          remember(target.value, next === undefined ? value : next);
          if (next !== undefined) onChange(next);
        }}
        className="h-full w-24 min-w-0 flex-1 outline-none"
      />
      <span aria-hidden className="font-sans text-2xs text-faint">
        JSON
      </span>
    </label>
  );
}
