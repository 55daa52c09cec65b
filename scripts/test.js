// Usage: npm test [-- --no-skips --all-servers]. Sets up what is missing, then runs Vitest and Playwright.
import { run } from './run.js';
import { SERVERS, URL_VARIABLES } from './servers/programs.js';
import { exitOnSignals, startServer } from './servers/start.js';
import { ensureBrowser } from './setup/browser.js';
import { ensurePackages } from './setup/packages.js';
import { filesToRepeat, namePattern, withoutLeftOut } from './test-repeats.js';
import { runPlaywright, runVitest } from './test-runners.js';

const OPTIONAL = {
  TEST_MYSQL_URL: 'MySQL and MariaDB',
  TEST_POSTGRES_URL: 'PostgreSQL',
  PUBLIC_FIXTURES: 'the public sample data',
};
const LISTED_SKIPS = 20;
/** With --all-servers, every test runs on the first servers. Those of an engine then run again on each of the others. */
const FIRST_SERVERS = ['mariadb', 'postgres'];
const REPEATS = [['mysql-8.4'], ['mysql-9', 'postgres-18']];

const variableOf = (server) => URL_VARIABLES[SERVERS[server].engine];

/** Runs `work` with the variables that name these servers, which are started for it. */
async function withServers(names, work) {
  if (names.length > 0) console.log(`\n== Tests on ${names.join(' and ')} (at ${Math.round(process.uptime())} s)`);
  const servers = await Promise.all(names.map((name) => startServer(name)));
  const variables = Object.fromEntries(names.map((name, index) => [variableOf(name), servers[index].url]));
  return work(variables).finally(() => Promise.all(servers.map((server) => server.stop())));
}

async function repeatOn(names, firstResults) {
  const pattern = namePattern(names.map((name) => SERVERS[name].engine));
  const files = filesToRepeat(pattern, firstResults);
  const results = await withServers(names, async (variables) => [
    ...withoutLeftOut(pattern, await runVitest(['--testNamePattern', pattern.source, ...files], variables)),
    ...(await runPlaywright(['--grep', pattern.source, `--output=test-results/${names[0]}`], variables)),
  ]);
  return results.map((result) => ({ ...result, name: `${result.name} [${names.join(', ')}]` }));
}

const args = process.argv.slice(2);
if (args.some((arg) => arg !== '--no-skips' && arg !== '--all-servers')) {
  console.error('The options are --no-skips and --all-servers.');
  console.error('To run some tests: npx vitest run FILE, or npx playwright test FILE.');
  process.exit(2);
}
const allServers = args.includes('--all-servers');

ensurePackages();
run(process.execPath, ['scripts/build.js']);
await ensureBrowser();
// Before the tests, so that a server that cannot be had is known at once.
if (allServers) run(process.execPath, ['scripts/server.js', '--install']);
exitOnSignals();

const firstServers = allServers ? FIRST_SERVERS.filter((name) => !process.env[variableOf(name)]) : [];
const unset = Object.keys(OPTIONAL).filter(
  (name) => !process.env[name] && !firstServers.map(variableOf).includes(name),
);
const [fromVitest, fromPlaywright] = await withServers(firstServers, async (variables) => [
  await runVitest([], variables),
  await runPlaywright([], variables),
]);
const results = [...fromVitest, ...fromPlaywright];
if (allServers) for (const names of REPEATS) results.push(...(await repeatOn(names, fromVitest)));

const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map((wanted) =>
  results.filter(({ outcome }) => outcome === wanted),
);
const skipsRefused = args.includes('--no-skips') && skipped.length + unset.length > 0;

console.log();
for (const { name } of skipped.slice(0, LISTED_SKIPS)) console.log(`Skipped: ${name}`);
if (skipped.length > LISTED_SKIPS) console.log(`Skipped: ${skipped.length - LISTED_SKIPS} more`);
for (const name of unset) console.log(`Skipped the tests on ${OPTIONAL[name]}: ${name} is not set.`);
for (const { name } of failed) console.log(`Failed: ${name}`);
if (skipsRefused) console.log('Failed: this run allows no skipped test.');
console.log(`${passed.length} passed, ${failed.length} failed, ${skipped.length} skipped`);
process.exitCode = failed.length > 0 || skipsRefused ? 1 : 0;
