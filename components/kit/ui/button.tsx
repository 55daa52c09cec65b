import clsx from 'clsx';
import type { ComponentProps } from 'react';

const variants = {
  primary: 'bg-accent-solid text-on-accent shadow-control hover:brightness-110',
  secondary: 'border border-line-strong bg-surface text-ink shadow-control hover:bg-hover',
  ghost: 'text-muted hover:bg-hover hover:text-ink aria-pressed:bg-pressed aria-pressed:text-ink',
  danger: 'bg-danger-soft text-danger hover:brightness-95',
};

export interface ButtonLook {
  variant?: keyof typeof variants;
  size?: 'sm' | 'md';
  square?: boolean;
}

/** A button's classes, for a link that should look like one. */
export function buttonClass({ variant = 'secondary', size = 'md', square = false }: ButtonLook = {}): string {
  return clsx(
    'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap select-none disabled:pointer-events-none disabled:opacity-40',
    variants[variant],
    size === 'sm' ? ['h-6 text-xs', square ? 'w-6' : 'px-2'] : ['h-7 text-sm', square ? 'w-7' : 'px-2.5'],
  );
}

export type ButtonProps = ComponentProps<'button'> & ButtonLook;

export function Button({ variant, size, square, className, ...props }: ButtonProps) {
  return <button type="button" className={clsx(buttonClass({ variant, size, square }), className)} {...props} />;
}
