import clsx from 'clsx';
import { Pencil, X } from 'lucide-react';
import { toast } from 'sonner';
import type { CacheCheck } from '@/db/tools/caches/check';
import { Link } from '../../kit/navigation/link';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { formatCount } from '../../kit/ui/format';
import { IconButton } from '../../kit/ui/icon-button';
import { Table } from '../../kit/ui/table';
import { CheckButton, CheckStatus } from './check-status';
import { RowActions } from './chore-layout';
import { maintenanceUrl } from './maintenance-url';
import { showFailure, useCacheSettings } from './use-cache-settings';
import { useChores } from './use-chores';
import type { CacheItem, HealthControls } from './use-health';

interface CacheTableProps {
  label: string;
  caches: CacheItem[];
  shown: string | undefined;
  controls: HealthControls;
  onEdit: (cache: CacheItem) => void;
}

export function CacheTable({ label, caches, shown, controls, onEdit }: CacheTableProps) {
  const { rebuild, writing } = useChores(controls);
  const { confirm, dismiss } = useCacheSettings(controls);
  const accept = (cache: CacheItem) => {
    const { name, model, column, relation, sum, where, withTrashed } = cache;
    confirm
      .mutateAsync({ model, column, relation, sum, where, withTrashed })
      .then(() => toast.success(`${name} is now in rowsmith.json`), showFailure.onError);
  };
  return (
    <Table label={`${label} caches`} headings={[label, 'Holds', 'Rows that agree', 'Actions']} numeric={['Actions']}>
      {caches.map((cache) => (
        <tr key={cache.name} className={clsx(cache.name === shown && 'shadow-[inset_2px_0_0] shadow-accent-solid')}>
          <td className="w-[24%]">
            <Link
              href={maintenanceUrl({ chore: 'caches', cache: cache.name })}
              aria-current={cache.name === shown}
              className="font-mono text-xs font-medium underline-offset-2 hover:underline"
            >
              {cache.name}
            </Link>
          </td>
          <td className="text-muted">
            <div className="flex items-center gap-1.5">
              {cache.sum === null ? 'Count of' : 'Sum of'}
              <span className="font-mono text-xs text-ink">
                {cache.relation}
                {cache.sum !== null && `.${cache.sum}`}
              </span>
              {cache.where !== '{}' && <Badge title={cache.where}>condition</Badge>}
              {cache.withTrashed && <Badge>with trashed</Badge>}
            </div>
          </td>
          <td className="w-72">
            <CheckStatus check={cache.check}>{cache.check.result && <Agreement {...cache.check.result} />}</CheckStatus>
          </td>
          <RowActions>
            <CheckButton check={cache.check} controls={controls} />
            <IconButton size="sm" label="Edit" {...writing} onClick={() => onEdit(cache)}>
              <Pencil />
            </IconButton>
            <IconButton
              size="sm"
              label="Dismiss: this is not a cache"
              {...writing}
              className={clsx(cache.confirmed && 'invisible')}
              onClick={() => dismiss.mutate({ model: cache.model, column: cache.column, dismissed: true })}
            >
              <X />
            </IconButton>
            {cache.confirmed ? (
              <Button size="sm" className="w-17" {...writing} onClick={() => rebuild([cache])}>
                Rebuild
              </Button>
            ) : (
              <Button
                size="sm"
                className="w-17"
                {...writing}
                disabled={writing.disabled || confirm.isPending}
                onClick={() => accept(cache)}
              >
                Confirm
              </Button>
            )}
          </RowActions>
        </tr>
      ))}
    </Table>
  );
}

function Agreement({ checked, drifted }: CacheCheck) {
  const agreeing = Math.max(0, checked - drifted);
  // Any drift at all leaves a gap that can be seen.
  const percent = drifted === 0 ? 100 : Math.min(92, (100 * agreeing) / Math.max(1, checked));
  return (
    <div className="flex items-center gap-2.5">
      <div className="h-1 w-12 shrink-0 overflow-hidden rounded-full bg-warning">
        <div className="h-full bg-success" style={{ width: `${percent}%` }} />
      </div>
      <span className="text-xs text-muted tabular-nums">
        {formatCount(agreeing)} of {formatCount(checked)}
      </span>
      {drifted > 0 && <Badge tone="warning">{formatCount(drifted)} drifted</Badge>}
    </div>
  );
}
