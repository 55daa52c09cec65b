import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../../testing/project-folder';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const APP = {
  '.env': 'DATABASE_URL=sqlite:app.db',
  'app.db': sqliteFile(`
    CREATE TABLE posts (id INTEGER PRIMARY KEY);
    WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n LIMIT 100000) INSERT INTO posts SELECT id FROM n`),
};

function start(args, cwd, env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env });
  onTestFinished(() => void child.kill());
  return { child, stderr: text(child.stderr), status: once(child, 'close').then(([status]) => status) };
}

async function run(args, cwd) {
  const { child, stderr, status } = start(args, cwd);
  return { stdout: await text(child.stdout), stderr: await stderr, status: await status };
}

test.each([
  [['modles'], 2, 'USAGE', /Unknown command 'modles'.*Did you mean models/s],
  [['models', '--ulr=mysql://a:s3cret@db/shop'], 2, 'USAGE', /Unknown option '--ulr=mysql:\/\/a:…@db/],
  [['query'], 2, 'USAGE', /Missing required argument/],
  [['--port', 'x'], 2, 'USAGE', /number from 0 to 65535/],
  [['models', '--read-only', '--allow-writes'], 2, 'USAGE', /cannot be used with/],
  [['--demo', '--url', 'sqlite:a'], 2, 'USAGE', /--demo opens its own project/],
  [['models', '--project', 'none'], 1, 'NOT_FOUND', /project folder/],
  [['models', '--env', '.env.none'], 1, 'NOT_FOUND', /\.env\.none does not exist/],
  [['models'], 1, 'CONNECTION_FAILED', /no \.env file/],
])('%j fails with its cause', async (args, status, code, message) => {
  const result = await run(['--json', ...args], projectFolder());
  expect(JSON.parse(result.stdout)).toEqual({ error: { code, message: expect.stringMatching(message) } });
  expect(result).toMatchObject({ status, stderr: '' });
});

test('the common options go before or after the command', async () => {
  const directory = projectFolder(APP);
  for (const args of [
    ['--project', directory, '--json', 'models'],
    ['models', '--project', directory, '--json'],
  ]) {
    expect(JSON.parse((await run(args, projectFolder())).stdout)).toMatchObject([{ name: 'posts' }]);
  }
});

test('a broken rowsmith.json fails a command', async () => {
  const result = await run(['models'], projectFolder({ ...APP, 'rowsmith.json': '{"modles": {}}' }));
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/^Error: rowsmith\.json.*modles/) });
});

test('a reader that stops early is no failure', async () => {
  const { child, stderr, status } = start(['query', 'posts', '--json'], projectFolder(APP));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([await status, await stderr]).toEqual([0, '']);
});

test.each(['SIGINT', 'SIGTERM'])('serve is the default command, and %s ends it cleanly', async (signal) => {
  const { child, stderr, status } = start(['--port', '0', '--no-open'], projectFolder(APP), {
    ROWSMITH_TOKEN: 'fixed',
  });
  const line = String(await once(child.stdout, 'data'));
  expect(line).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=fixed\n$/);
  const response = await fetch(new URL('/api/trpc/models.list', line), { headers: { authorization: 'Bearer fixed' } });
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('"posts"')]);
  child.kill(signal);
  expect([await status, await stderr]).toEqual([0, '']);
});
