import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { formatCount } from '../../kit/ui/format';

/** What a chore is for, with its buttons. */
export function Intro({ title, text, children }: { title: string; text: string; children?: ReactNode }) {
  return (
    <div className="flex flex-wrap items-end gap-x-8 gap-y-3">
      <div className="min-w-64 flex-1">
        <h2 className="text-base font-semibold tracking-tight">{title}</h2>
        <p className="mt-0.5 max-w-2xl text-muted">{text}</p>
      </div>
      <div className="flex items-center gap-2">{children}</div>
    </div>
  );
}

export function Panel({ className, children }: { className?: string; children: ReactNode }) {
  return <div className={clsx('flex rounded-lg border', className)}>{children}</div>;
}

export function RowActions({ children }: { children: ReactNode }) {
  return (
    <td className="w-px">
      <div className="flex items-center justify-end gap-1.5 py-2">{children}</div>
    </td>
  );
}

export const LINK = 'text-accent underline-offset-2 hover:underline';

/** A number of rows that leads to them. */
export function RowsLink({ model, where, count }: { model: string; where: string; count: number }) {
  if (count === 0) return <span className="font-mono text-xs text-faint">0</span>;
  return (
    <Link href={browseUrl({ model, where })} className={clsx(LINK, 'font-mono text-xs')}>
      {formatCount(count)}
    </Link>
  );
}
