/** Vitest's JSON report as a list of `{ file, name, outcome }`. A file with no tests is listed as `empty`. */
export function vitestResults(report) {
  return report.testResults.flatMap((file) => {
    const results = file.assertionResults.map(({ fullName, status }) => ({
      file: file.name,
      name: fullName,
      outcome: status === 'passed' || status === 'failed' ? status : 'skipped',
    }));
    if (results.length === 0 && file.status !== 'failed')
      return [{ file: file.name, name: file.name, outcome: 'empty' }];
    // A file that cannot be loaded, or whose hook throws, has no failed test of its own.
    const failedAsWhole = file.status === 'failed' && !results.some(({ outcome }) => outcome === 'failed');
    return failedAsWhole ? [...results, { file: file.name, name: file.name, outcome: 'failed' }] : results;
  });
}

const PLAYWRIGHT_OUTCOMES = { expected: 'passed', skipped: 'skipped' };

/** The same for Playwright's report, whose top level is shaped like a suite. */
export function playwrightResults({ title, specs = [], suites = [] }) {
  const own = specs.flatMap((spec) =>
    spec.tests.map(({ status }) => ({ name: spec.title, outcome: PLAYWRIGHT_OUTCOMES[status] ?? 'failed' })),
  );
  return [...own, ...suites.flatMap(playwrightResults)].map((result) =>
    title ? { ...result, name: `${title} ${result.name}` } : result,
  );
}
