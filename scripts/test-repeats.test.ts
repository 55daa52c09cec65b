import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { filesToRepeat, namePattern, withoutLeftOut } from './test-repeats.js';
import { vitestResults } from './test-reports.js';

const folder = mkdtempSync(join(tmpdir(), 'rowsmith-repeats-'));
afterAll(() => rmSync(folder, { recursive: true }));

function reportOf(name, status, tests, imported = 'engines') {
  writeFileSync(join(folder, name), `import '../testing/${imported}';`);
  const assertionResults = Object.entries(tests).map(([fullName, status]) => ({ fullName, status }));
  return { name: join(folder, name), status, assertionResults };
}

const results = vitestResults({
  testResults: [
    reportOf('paging', 'passed', { 'a (sqlite)': 'skipped', 'b (mysql)': 'passed', 'c (mysql)': 'skipped' }),
    reportOf('urls', 'passed', { 'reads a mysql URL': 'skipped' }),
    reportOf('arrays', 'failed', { 'd (postgres)': 'failed' }),
    reportOf('unloadable', 'failed', {}),
    reportOf('newest-only', 'passed', {}, 'products'),
  ],
});

test.each([
  [['mysql'], ['paging', 'newest-only']],
  [
    ['mysql', 'postgres'],
    ['paging', 'arrays', 'newest-only'],
  ],
])('a repeat on %j takes the files that have such tests, or may have on another product', (engines, files) => {
  expect(filesToRepeat(namePattern(engines), results).map((file) => basename(file))).toEqual(files);
});

test("a repeat reports every failure, and only its own engines' skips", () => {
  const kept = withoutLeftOut(namePattern(['mysql']), results);
  expect(kept.map(({ name, outcome }) => `${basename(name)} ${outcome}`)).toEqual([
    'b (mysql) passed',
    'c (mysql) skipped',
    'd (postgres) failed',
    'unloadable failed',
    'newest-only empty',
  ]);
});
