export const DEFAULT_COUNT = 10;
export const MAX_COUNT = 1_000_000;
export const MAX_SEED = 2 ** 32 - 1;
