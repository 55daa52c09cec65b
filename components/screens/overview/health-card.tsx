import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from '../../kit/navigation/link';
import { Spinner } from '../../kit/ui/spinner';
import { CHORES, maintenanceUrl, type Chore } from '../maintenance/maintenance-url';

const TONES = {
  neutral: 'bg-hover text-muted',
  success: 'bg-success-soft text-success',
  warning: 'bg-warning-soft text-warning',
  danger: 'bg-danger-soft text-danger',
};

export interface Verdict {
  tone: keyof typeof TONES;
  /** Set large, in front of the headline. */
  figure?: string;
  headline: string;
  detail: string;
  busy?: boolean;
  action?: ReactNode;
}

export function HealthCard({ chore, tone, figure, headline, detail, busy, action }: Verdict & { chore: Chore }) {
  const { label, icon: Icon } = CHORES[chore];
  return (
    <article
      aria-label={label}
      aria-busy={busy}
      className="flex h-44 min-w-0 flex-col rounded-lg border p-3.5 shadow-control"
    >
      <Link href={maintenanceUrl({ chore })} className="group flex items-center gap-2 font-medium">
        <span className={clsx('grid size-6 place-items-center rounded-md transition-colors', TONES[tone])}>
          <Icon />
        </span>
        <span className="flex-1">{label}</span>
        {busy ? <Spinner label="Checking" /> : <ChevronRight className="text-faint group-hover:text-ink" />}
      </Link>
      <p className="mt-2.5 truncate leading-8">
        {figure && (
          <span className="mr-0.5 text-2xl leading-none font-semibold tracking-tight tabular-nums">{figure} </span>
        )}
        <span className={clsx(figure || busy ? 'text-muted' : 'text-base font-semibold tracking-tight')}>
          {headline}
        </span>
      </p>
      <p title={detail} className="line-clamp-2 text-xs break-words text-faint">
        {detail}
      </p>
      <div className="mt-auto flex gap-2">{action}</div>
    </article>
  );
}
