/** What one run of the console takes and gives. */
export const CONSOLE_LIMITS = {
  characters: 100_000,
  rows: 1000,
  bytes: 20_000_000,
  /** The longest time limit, in milliseconds. */
  timeout: 600_000,
};
