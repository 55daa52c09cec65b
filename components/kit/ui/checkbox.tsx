import clsx from 'clsx';
import type { ReactNode } from 'react';

export interface ToggleProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
  className?: string;
  /** The label. */
  children: ReactNode;
}

export function Checkbox({ checked, onChange, disabled, className, children }: ToggleProps) {
  return (
    <label className={clsx('flex items-center gap-2 select-none', className)}>
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
        className="size-3.5 shrink-0 accent-accent-solid outline-offset-1"
      />
      {children}
    </label>
  );
}
