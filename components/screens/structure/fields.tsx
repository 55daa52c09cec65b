import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Model } from '@/db/model/types/types';
import { Button } from '../../kit/ui/button';
import { Chips } from '../../kit/ui/chips';
import { Combobox, type ComboboxOption } from '../../kit/ui/combobox';

export const columnOptions = (model: Model | undefined): ComboboxOption[] =>
  model?.columns.map(({ name, type }) => ({ value: name, hint: type })) ?? [];

export function Field({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="flex items-start gap-3">
      <span className="w-28 shrink-0 leading-7 text-muted">{label}</span>
      <div className="flex min-h-7 min-w-0 flex-1 flex-wrap items-center gap-1.5">{children}</div>
    </div>
  );
}

interface ChoiceProps<T> {
  label: string;
  value: T | undefined;
  options: ComboboxOption[];
  onChange: (value: T) => void;
  placeholder?: string;
}

export function NameField({ label, value, ...props }: ChoiceProps<string>) {
  return (
    <Field label={label}>
      <Combobox label={label} className="w-64" value={value || null} {...props} />
    </Field>
  );
}

/** Several names, in an order that can be changed. */
export function NamesField({ label, value = [], options, onChange, placeholder }: ChoiceProps<string[]>) {
  const toggle = (name: string) =>
    onChange(value.includes(name) ? value.filter((one) => one !== name) : [...value, name]);
  const trigger = (
    <Button variant="ghost" size="sm" aria-label={`Add to ${label}`}>
      <Plus />
      Add
    </Button>
  );
  return (
    <Field label={label}>
      {value.length === 0 && <span className="text-faint">{placeholder ?? 'None'}</span>}
      <Chips items={value} nameOf={(name) => name} onChange={onChange} />
      <Combobox {...{ label, value, options, trigger }} onChange={toggle} />
    </Field>
  );
}

interface PairsProps<T> {
  value: Record<string, T> | undefined;
  blank: T;
  onChange: (value: Record<string, T>) => void;
  /** The two controls of one line. */
  children: (pair: [string, T], change: (pair: [string, T]) => void, line: number) => ReactNode;
}

/** An object, as a line for each entry. The lines are state of their own, since a key may be unfinished. */
export function Pairs<T>({ value = {}, blank, onChange, children }: PairsProps<T>) {
  const [pairs, setPairs] = useState<[string, T][]>(
    Object.keys(value).length > 0 ? Object.entries(value) : [['', blank]],
  );
  function change(next: [string, T][]) {
    setPairs(next);
    onChange(Object.fromEntries(next.filter(([key]) => key !== '')));
  }
  const repeated = pairs.find(([key], index) => key !== '' && pairs.findIndex(([other]) => other === key) < index);
  return (
    <div className="space-y-1.5">
      {pairs.map((pair, index) => (
        <div key={index} className="flex items-center gap-1.5">
          {children(pair, (next) => change(pairs.with(index, next)), index + 1)}
          <Button
            variant="ghost"
            square
            aria-label={`Remove line ${index + 1}`}
            onClick={() => change(pairs.toSpliced(index, 1))}
          >
            <X />
          </Button>
        </div>
      ))}
      {repeated && <p className="text-warning">&quot;{repeated[0]}&quot; is given twice. The last line counts.</p>}
      <Button variant="ghost" size="sm" onClick={() => change([...pairs, ['', blank]])}>
        <Plus />
        Add a line
      </Button>
    </div>
  );
}
