import clsx from 'clsx';
import { ChevronDown, Plus } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Button, type ButtonProps } from './button';
import { Select } from './select';

type ChoiceButtonProps = ComponentProps<'button'> & { label: string; icon?: ReactNode; placeholder?: string };

/** Shows what is chosen, and opens a picker. */
export function ChoiceButton({
  label,
  icon,
  placeholder = 'Choose…',
  className,
  children,
  ...props
}: ChoiceButtonProps) {
  return (
    <button
      type="button"
      role="combobox"
      aria-label={label}
      className={clsx(
        'field inline-flex max-w-56 items-center gap-1.5 pr-1.5 text-left hover:bg-subtle',
        !children && 'border-dashed',
        className,
      )}
      {...props}
    >
      {icon && <span className="text-faint">{icon}</span>}
      <span className={clsx('flex-1 truncate', !children && 'text-faint')}>{children || placeholder}</span>
      <ChevronDown className="text-faint" />
    </button>
  );
}

export function AddButton({ children, ...props }: ButtonProps) {
  return (
    <Button variant="ghost" size="sm" square={!children} className={clsx(children && 'gap-1! px-1.5!')} {...props}>
      <Plus />
      {children}
    </Button>
  );
}

/** A select that reads as words of a sentence, no wider than they are. */
export function WordSelect<T extends string>(props: ComponentProps<typeof Select<T>>) {
  return <Select {...props} className="shrink-0 [&>select]:field-sizing-content [&>select]:text-muted" />;
}

export function Word({ children }: { children: ReactNode }) {
  return <span className="px-0.5 text-xs text-faint">{children}</span>;
}
