import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { root } from './root.js';
import { binOf } from './run.js';
import { playwrightResults, vitestResults } from './test-reports.js';

const report = path.join(root, '.cache/test/report.json');

async function resultsOf(name, args, variables, read) {
  rmSync(report, { force: true });
  const env = { ...process.env, ...variables, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  const [status] = await once(spawn(process.execPath, args, { cwd: root, stdio: 'inherit', env }), 'exit');
  const results = existsSync(report) ? read(JSON.parse(readFileSync(report, 'utf8'))) : [];
  // A crash or an unhandled rejection fails the run without failing any one test.
  if (status !== 0 && !results.some(({ outcome }) => outcome === 'failed')) results.push({ name, outcome: 'failed' });
  return results;
}

/** Each runner takes more arguments and environment variables, and gives a list of `{ name, outcome }`. */
export function runVitest(args, variables) {
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  return resultsOf('Vitest', [binOf('vitest'), 'run', ...reporters, ...args], variables, vitestResults);
}

export function runPlaywright(args, variables) {
  const command = [binOf('@playwright/test', 'playwright'), 'test', '--reporter=list,json'];
  return resultsOf('Playwright', [...command, ...args], variables, playwrightResults);
}
