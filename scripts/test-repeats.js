import { readFileSync } from 'node:fs';

/** Matches the full names of the tests that run on these engines: `describeEngines` ends its titles that way. */
export const namePattern = (engines) => new RegExp(`\\((?:${engines.join('|')})\\)`);

const asksForProduct = (file) => /testing\/(?:products|mysql-product)'/.test(readFileSync(file, 'utf8'));

/**
 * The files in which an earlier run of Vitest found tests with such names. A file that asks which product it runs on
 * is taken too, since it may register tests that that run did not see.
 */
export function filesToRepeat(pattern, results) {
  const named = new Set(results.filter(({ name }) => pattern.test(name)).map(({ file }) => file));
  return [...new Set(results.flatMap(({ file }) => file ?? []))].filter(
    (file) => named.has(file) || asksForProduct(file),
  );
}

/** Vitest reports the tests that a pattern left out as skipped. This drops them, and keeps true skips. */
export function withoutLeftOut(pattern, results) {
  return results.filter(({ name, outcome }) => outcome !== 'skipped' || pattern.test(name));
}
