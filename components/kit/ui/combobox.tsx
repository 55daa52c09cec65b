import clsx from 'clsx';
import { Command } from 'cmdk';
import { Check, ChevronDown } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { bestMatches } from './match';
import { Popover } from './popover';

export interface ComboboxOption {
  value: string;
  /** Default: the value. */
  label?: string;
  icon?: ReactNode;
  /** Quiet text at the right, such as a type. */
  hint?: string;
}

interface ComboboxProps {
  label: string;
  /** A list ticks several options, and keeps the popover open on a choice. */
  value: string | readonly string[] | null;
  options: readonly ComboboxOption[];
  /** Gets the option that was picked, ticked already or not. */
  onChange: (value: string) => void;
  placeholder?: string;
  /** Replaces the field that opens it. */
  trigger?: ReactElement;
  defaultOpen?: boolean;
  className?: string;
}

/** A choice among many, with a search. */
export function Combobox({
  label,
  value,
  options,
  onChange,
  placeholder,
  trigger,
  defaultOpen,
  className,
}: ComboboxProps) {
  const [open, setOpen] = useState(defaultOpen ?? false);
  const chosen = typeof value === 'string' ? [value] : (value ?? []);
  const find = (wanted: string) => options.find((option) => option.value === wanted);
  const field = (
    <button
      type="button"
      role="combobox"
      aria-expanded={open}
      aria-label={label}
      className={clsx('field inline-flex items-center gap-1.5 pr-1.5 text-left', className)}
    >
      {typeof value === 'string' && find(value)?.icon}
      <span className={clsx('flex-1 truncate', chosen.length === 0 && 'text-faint')}>
        {chosen.length === 0 ? (placeholder ?? 'Choose…') : chosen.map((one) => find(one)?.label ?? one).join(', ')}
      </span>
      <ChevronDown className="text-faint" />
    </button>
  );
  const pick = (picked: string) => {
    if (!Array.isArray(value)) setOpen(false);
    onChange(picked);
  };
  return (
    <Popover label={label} trigger={trigger ?? field} open={open} onOpenChange={setOpen} className="w-72">
      <Options label={label} options={options} chosen={chosen} onPick={pick} />
    </Popover>
  );
}

function Options(
  props: Pick<ComboboxProps, 'label' | 'options'> & { chosen: readonly string[]; onPick: (value: string) => void },
) {
  const [search, setSearch] = useState('');
  const found = bestMatches(props.options, search, (option) => option.label ?? option.value);
  return (
    <Command label={`Search ${props.label}`} shouldFilter={false} loop>
      <Command.Input
        value={search}
        onValueChange={setSearch}
        placeholder="Search…"
        className="h-8 w-full border-b px-3 outline-none"
      />
      <Command.List label={props.label} className="max-h-72 scroll-py-1 overflow-y-auto p-1">
        {found.map((option) => (
          // Quoted, because cmdk trims a value and takes an empty one for none.
          <Command.Item
            key={option.value}
            value={JSON.stringify(option.value)}
            onSelect={() => props.onPick(option.value)}
            className="option"
          >
            {option.icon}
            <span className="flex-1 truncate">{option.label ?? option.value}</span>
            {option.hint && (
              <span aria-hidden className="max-w-28 truncate font-mono text-2xs text-faint">
                {option.hint}
              </span>
            )}
            <Check className={clsx('text-accent', !props.chosen.includes(option.value) && 'invisible')} />
          </Command.Item>
        ))}
      </Command.List>
      {found.length === 0 && <p className="px-3 pt-1 pb-3 text-faint">Nothing matches.</p>}
    </Command>
  );
}
