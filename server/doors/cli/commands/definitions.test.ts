import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../../scripts/root.js';
import { workbench } from '../../../../testing/changes';

test('sync and seed print a plan, and write with --apply', async () => {
  const users = { columns: { id: 'int|unsigned|ai', name: 'varchar|length:50' } };
  const badges = { columns: { id: 'int|ai', user_id: 'int', title: 'varchar' } };
  const bench = await workbench('sqlite', '', { models: { users, badges } });
  function run(...args) {
    const all = [join(root, 'dist/cli.js'), ...args, '--project', bench.directory, '--url', bench.test.url];
    return spawnSync(process.execPath, all, { encoding: 'utf8' });
  }

  expect(run('sync')).toMatchObject({
    stdout: expect.stringMatching(/^CREATE TABLE "users".*Add --apply/s),
    stderr: expect.stringContaining('(DDL) are not undone'),
  });
  expect(run('sync', '--apply').stdout).toBe('Created what was missing: users, badges.\n');
  expect(run('undo', '--apply')).toMatchObject({ status: 1, stderr: expect.stringContaining('never drops') });

  const seed = ['seed', 'badges', '--count', '3', '--create', 'user', '--set', '{"title": "Gold"}'];
  const planned = run(...seed).stdout;
  expect(JSON.parse(run(...seed, '--apply', '--json').stdout)).toMatchObject({
    applied: true,
    counts: { inserted: 3 },
  });
  const rows = await bench.sql("SELECT name FROM badges JOIN users ON users.id = user_id WHERE title = 'Gold'");
  expect(rows).toHaveLength(3);
  for (const [name] of rows) expect(planned).toContain(name);
  expect(run('seed', '--count', 'many').status).toBe(2);
});
