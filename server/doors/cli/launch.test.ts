import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../../testing/project-folder';

const root = join(import.meta.dirname, '../../..');

/** The built command in a folder of its own, from which it still finds its packages. */
function copyOfCommand() {
  mkdirSync(join(root, '.cache/test'), { recursive: true });
  const home = mkdtempSync(join(root, '.cache/test/command-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  for (const name of ['cli.js', 'program.cjs', 'sqlite-worker.js'])
    cpSync(join(root, 'dist', name), join(home, 'dist', name));
  const cwd = projectFolder({ '.env': 'DATABASE_URL=sqlite:app.db', 'app.db': sqliteFile('CREATE TABLE posts (id)') });
  const run = (...args) => execFileSync(process.execPath, [join(home, 'dist/cli.js'), ...args], { cwd }).toString();
  const folder = join(home, '.cache/code');
  return { home, run, kept: () => join(folder, readdirSync(folder)[0]) };
}

test('compiled code is kept, grows with the commands in use, and is replaced when damaged', () => {
  const { run, kept } = copyOfCommand();
  run('--version');
  const small = statSync(kept()).size;
  const models = run('models');
  const { size, ino } = statSync(kept());
  expect(size).toBeGreaterThan(small);
  expect(run('models')).toBe(models);
  expect(statSync(kept()).ino).toBe(ino);

  const damaged = readFileSync(kept()).fill(7, size - 50_000);
  writeFileSync(kept(), damaged);
  expect(run('models')).toBe(models);
  expect(readFileSync(kept()).equals(damaged)).toBe(false);
});

test('the command runs where its code cannot be kept', () => {
  const { home, run } = copyOfCommand();
  writeFileSync(join(home, '.cache'), '');
  expect(run('models')).toContain('posts');
});
