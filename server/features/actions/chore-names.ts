/** The built-in actions. No other action can take one of these names. */
export const CHORE_NAMES = ['rebuild-caches', 'prune', 'orphans', 'backfill', 'seed'] as const;
