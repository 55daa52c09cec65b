import clsx from 'clsx';
import { Search } from 'lucide-react';
import type { ComponentProps } from 'react';

export function Input({ mono, className, ...props }: ComponentProps<'input'> & { mono?: boolean }) {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      className={clsx('field', mono && 'font-mono text-xs', className)}
      {...props}
    />
  );
}

export function SearchInput({ label, className, ...props }: ComponentProps<'input'> & { label: string }) {
  return (
    <div className={clsx('relative', className)}>
      <Search className="pointer-events-none absolute top-1/2 left-2 -translate-y-1/2 text-faint" />
      <Input role="searchbox" aria-label={label} placeholder={label} className="w-full pl-7" {...props} />
    </div>
  );
}
