import type { Health } from './use-health';

const sum = (counts: (number | null | undefined)[]) => counts.reduce<number>((all, count) => all + (count ?? 0), 0);

/** What the finished checks add up to. A suggestion may be a wrong guess, so its drift does not count. */
export function findingsOf({ caches, trash, orphans, backfill }: Health) {
  const confirmed = caches.filter((cache) => cache.confirmed);
  return {
    confirmed,
    drifting: confirmed.filter(({ check }) => check.result?.drifted),
    caches: sum(confirmed.map(({ check }) => check.result?.drifted)),
    trash: sum(trash.map(({ check }) => check.result?.prunable)),
    held: sum(trash.map(({ check }) => check.result?.held)),
    orphans: sum(orphans.map(({ check }) => check.result)),
    backfill: sum(backfill.map(({ check }) => check.result)),
    duplicates: 0,
  };
}
