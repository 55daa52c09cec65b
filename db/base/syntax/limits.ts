/** What a condition document may hold. Past these it is refused before any SQL is made. */
export const LIMITS = {
  /** Characters of JSON text. */
  size: 1_000_000,
  /** Groups and relations inside one another. */
  depth: 32,
  /** Conditions in all. */
  conditions: 900,
  /** Values in one list. */
  list: 10_000,
  /** Joins, sort keys, relations to load, steps of a path: each. */
  clauses: 50,
  /** Selected columns. */
  columns: 1000,
} as const;
