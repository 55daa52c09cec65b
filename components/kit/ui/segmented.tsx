import clsx from 'clsx';
import { RadioGroup, Tabs as RadixTabs } from 'radix-ui';
import type { ReactNode } from 'react';

interface ChoiceProps<T extends string> {
  label: string;
  options: readonly { value: T; label: string; icon?: ReactNode }[];
  size?: 'sm' | 'md';
  className?: string;
}

interface Chosen<T extends string> {
  value: T;
  onChange: (value: T) => void;
}

const track = (size: 'sm' | 'md') =>
  clsx('inline-flex shrink-0 rounded-md bg-hover p-0.5', size === 'sm' ? 'h-6' : 'h-7');
const segment =
  'inline-flex items-center gap-1.5 rounded-[5px] px-2 text-xs font-medium whitespace-nowrap text-muted hover:text-ink';
const active = 'bg-raised text-ink! shadow-control ring-1 ring-line-strong';

/** One of two to four settings, all in sight. Its role is a radio group. */
export function Segmented<T extends string>({
  label,
  value,
  options,
  onChange,
  size = 'md',
  className,
}: ChoiceProps<T> & Chosen<T>) {
  return (
    <RadioGroup.Root
      aria-label={label}
      value={value}
      onValueChange={(next) => onChange(next as T)}
      className={clsx(track(size), className)}
    >
      {options.map((option) => (
        <RadioGroup.Item
          key={option.value}
          value={option.value}
          className={clsx(segment, option.value === value && active)}
        >
          {option.icon}
          {option.label}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}

/** Holds a `TabList` and a `TabPanel` for each tab. */
export const Tabs = RadixTabs.Root;
export const TabPanel = RadixTabs.Content;

export function TabList<T extends string>({
  label,
  value,
  options,
  size = 'md',
  className,
}: ChoiceProps<T> & { value: T }) {
  return (
    <RadixTabs.List aria-label={label} className={clsx(track(size), className)}>
      {options.map((option) => (
        <RadixTabs.Trigger
          key={option.value}
          value={option.value}
          className={clsx(segment, option.value === value && active)}
        >
          {option.icon}
          {option.label}
        </RadixTabs.Trigger>
      ))}
    </RadixTabs.List>
  );
}
