import { useReview } from '../../flows/review/use-review';
import { useTRPCClient } from '../../kit/api/trpc';
import { useStatus } from '../../kit/api/use-status';
import type { StartJob } from '../../widgets/jobs/use-job';
import type { CacheItem, Check, Health, HealthControls } from './use-health';

/** Opens the review of each chore's change. What had been checked is checked again afterwards, however large. */
export function useChores({ check }: HealthControls) {
  const { chores } = useTRPCClient();
  const review = useReview();
  const readOnly = useStatus()?.readOnly ?? null;
  const open = (plan: StartJob, items: { check: Check }[], then?: () => void) => {
    const checked = items.map((item) => item.check).filter(({ status }) => status === 'done');
    const onApplied = () => {
      if (checked.length > 0) check(checked);
      then?.();
    };
    review({ plan, onApplied });
  };
  return {
    /** For a button that leads to a write. */
    writing: { disabled: readOnly !== null, title: readOnly ?? undefined },
    rebuild: (caches: CacheItem[], conditions?: string, then?: () => void) =>
      open(() => chores.rebuild.mutate({ names: caches.map(({ name }) => name), conditions }), caches, then),
    prune: (trash: Health['trash'], request: { model?: string; days?: number } = {}) =>
      open(() => chores.prune.mutate(request), trash),
    fill: (items: Health['backfill'], request: { model?: string; column?: string } = {}) =>
      open(() => chores.backfill.mutate(request), items),
    mend: (item: Health['orphans'][number], action: 'delete' | 'detach') =>
      open(() => chores.orphans.mutate({ model: item.model, relation: item.relation, action }), [item]),
  };
}
