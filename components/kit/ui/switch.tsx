import clsx from 'clsx';
import type { ComponentProps } from 'react';
import type { ToggleProps } from './checkbox';

type SwitchProps = ToggleProps & Pick<ComponentProps<'button'>, 'title' | 'tabIndex' | 'aria-label'>;

export function Switch({ checked, onChange, className, children, ...props }: SwitchProps) {
  return (
    <button
      type="button"
      role="switch"
      aria-checked={checked}
      {...props}
      onClick={() => onChange(!checked)}
      className={clsx(
        'inline-flex items-center gap-2 rounded-md text-xs text-muted outline-offset-2 disabled:opacity-40',
        className,
      )}
    >
      <span
        className={clsx('h-4 w-7 rounded-full p-0.5 transition-colors', checked ? 'bg-accent-solid' : 'bg-line-strong')}
      >
        <span
          className={clsx('block size-3 rounded-full bg-on-accent transition-transform', checked && 'translate-x-3')}
        />
      </span>
      {children}
    </button>
  );
}
