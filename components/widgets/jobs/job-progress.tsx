import clsx from 'clsx';
import { Button } from '../../kit/ui/button';
import { formatCount } from '../../kit/ui/format';
import type { JobView } from './use-job';

interface JobProgressProps extends JobView {
  /** Names the work, and stands until it reports a step of its own. */
  label: string;
  onCancel: () => void;
  className?: string;
}

export function JobProgress({ label, progress, cancelling, onCancel, className }: JobProgressProps) {
  const { step = label, done = 0, total = null } = progress ?? {};
  const percent = total ? Math.min(100, Math.floor((100 * done) / total)) : undefined;
  return (
    <div className={clsx('flex items-center gap-4', className)}>
      <div className="min-w-0 flex-1">
        <div className="mb-1.5 flex gap-3 text-xs text-muted">
          <span className="flex-1 truncate">{cancelling ? 'Cancelling' : step}…</span>
          <span className="tabular-nums">
            {total ? `${formatCount(done)} of ${formatCount(total)}` : done > 0 && formatCount(done)}
          </span>
        </div>
        <div role="progressbar" aria-label={label} aria-valuenow={percent} className="h-1 rounded-full bg-pressed">
          <div
            style={{ width: `${percent ?? 100}%` }}
            className={clsx(
              'h-full rounded-full',
              percent === undefined ? 'animate-pulse bg-accent-solid/40' : 'bg-accent-solid',
            )}
          />
        </div>
      </div>
      <Button disabled={cancelling} onClick={onCancel}>
        Cancel
      </Button>
    </div>
  );
}
