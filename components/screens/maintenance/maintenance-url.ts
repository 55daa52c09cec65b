import { Copy, Hash, Sigma, Trash2, Unlink } from 'lucide-react';

export const CHORES = {
  caches: { label: 'Caches', icon: Sigma },
  trash: { label: 'Trash', icon: Trash2 },
  orphans: { label: 'Orphans', icon: Unlink },
  backfill: { label: 'Backfill', icon: Hash },
  duplicates: { label: 'Duplicates', icon: Copy },
};

export type Chore = keyof typeof CHORES;

/** Everything that `/maintenance` shows. */
export interface MaintenanceView {
  chore: Chore;
  /** The cache that is open, as `TABLE.COLUMN`. */
  cache?: string;
  /** The age of old trash, in place of each model's own. */
  days?: number;
  /** Where to look for duplicates. */
  model?: string;
  columns?: string[];
}

export function maintenanceUrl({ chore, cache, days, model, columns = [] }: MaintenanceView): string {
  const search = new URLSearchParams({ chore });
  for (const [key, value] of Object.entries({ cache, days, model }))
    if (value !== undefined) search.set(key, String(value));
  for (const column of columns) search.append('column', column);
  return `/maintenance?${search}`;
}

export const parseDays = (text: string) => (/^\d{1,5}$/.test(text.trim()) ? Number(text) : undefined);

export function readMaintenanceView(search: Pick<URLSearchParams, 'get' | 'getAll'>): MaintenanceView {
  const chore = search.get('chore') ?? '';
  return {
    chore: Object.hasOwn(CHORES, chore) ? (chore as Chore) : 'caches',
    cache: search.get('cache') ?? undefined,
    days: parseDays(search.get('days') ?? ''),
    model: search.get('model') ?? undefined,
    columns: search.getAll('column'),
  };
}
