import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../../testing/project-folder';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const ENDLESS = '(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT COUNT(*) FROM n) > 0';

/** The processes that have not ended, each with its parent and the seconds of processor time that it has used. */
function processes() {
  const lines = execFileSync('ps', ['-Ao', 'pid=,ppid=,stat=,time='], { encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , time]) => ({
      pid: Number(pid),
      parent: Number(parent),
      busy: /[1-9]/.test(time.split('.')[0]),
    }));
}

test.each(['SIGINT', 'SIGKILL'])('%s in the middle of a SQLite statement leaves no process behind', async (signal) => {
  const cwd = projectFolder({
    'app.sqlite': sqliteFile('CREATE TABLE pets (id INTEGER PRIMARY KEY); INSERT INTO pets VALUES (1)'),
  });
  const args = [CLI, 'query', 'pets', JSON.stringify({ __whereRaw: ENDLESS }), '--url', 'sqlite:app.sqlite'];
  const command = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
  const children = () => processes().filter(({ parent }) => parent === command.pid);
  await expect.poll(() => children().some(({ busy }) => busy), { timeout: 30_000, interval: 200 }).toBe(true);
  const started = children().map(({ pid }) => pid);
  const left = () => processes().filter(({ pid }) => started.includes(pid));
  onTestFinished(() => left().forEach(({ pid }) => process.kill(pid, 'SIGKILL')));

  command.kill(signal);
  await once(command, 'exit');
  await expect.poll(left, { timeout: 30_000, interval: 200 }).toEqual([]);
});
