import clsx from 'clsx';
import type { ComponentProps } from 'react';

const tones = {
  neutral: 'bg-hover text-muted',
  accent: 'bg-accent-soft text-accent',
  success: 'bg-success-soft text-success',
  warning: 'bg-warning-soft text-warning',
  danger: 'bg-danger-soft text-danger',
};

export function Badge({
  tone = 'neutral',
  className,
  ...props
}: ComponentProps<'span'> & { tone?: keyof typeof tones }) {
  return (
    <span
      className={clsx(
        'inline-flex h-[18px] shrink-0 items-center gap-1 rounded px-1.5 font-sans text-2xs font-medium whitespace-nowrap [&>svg]:size-3',
        tones[tone],
        className,
      )}
      {...props}
    />
  );
}
