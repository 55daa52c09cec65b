import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { seedChange } from '../../../db/tools/seed/seed';
import { gitRepository } from '../../../testing/git';
import { projectFolder } from '../../../testing/project-folder';
import { tracedFolder, tracedProject } from '../../../testing/traces';
import { Project } from '../../project/project';
import { applyRecorded } from '../changes/changes';
import { History } from '../changes/history';
import { tracesOf } from '../traces/storage/traces';
import { checkOutRelease, repositoryOf } from './repository';

function projectIn(directory, options = {}) {
  const project = new Project({ directory, variables: {}, ...options });
  onTestFinished(() => project.close());
  return project;
}

function repository(files = {}) {
  const directory = projectFolder(files);
  const file = (name) => join(directory, name);
  const version = () => readFileSync(file('version'), 'utf8');
  return { directory, file, version, project: projectIn(directory), ...gitRepository(directory) };
}

test('no repository, no commits and no git are no errors', async () => {
  expect(await repositoryOf(projectIn(projectFolder()))).toBeNull();
  const { project, release } = repository({ 'a b.txt': '' });
  const uncommitted = { count: 1, files: ['a b.txt'] };
  expect(await repositoryOf(project)).toEqual({ branch: 'main', commit: null, tags: [], uncommitted });
  await expect(checkOutRelease(project)).rejects.toThrow('has no tags');
  release('v1');
  vi.stubEnv('PATH', projectFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await repositoryOf(project)).toBeNull();
});

test('a folder belongs to the repository around it only if that holds it', async () => {
  const { file, release, git } = repository({ '.gitignore': 'demo\n' });
  release('v1');
  for (const folder of ['demo', 'api']) mkdirSync(file(folder));
  writeFileSync(file('api/index.js'), '');
  const commit = release('v2');
  expect(await repositoryOf(projectIn(file('demo')))).toBeNull();
  await expect(checkOutRelease(projectIn(file('demo')), 'v1')).rejects.toThrow('not in a git repository');
  expect(await repositoryOf(projectIn(file('api')))).toMatchObject({ branch: 'main', commit });
  await expect(checkOutRelease(projectIn(file('api')), 'v1')).rejects.toThrow("does not hold this project's folder");
  expect(git('branch', '--show-current')).toBe('main');
});

test('a release is checked out by its name, or as the latest, and no hook runs', async () => {
  const { project, release, git, file, version } = repository();
  for (const tag of ['v1.10.0-rc.1', 'v1.10.0', 'v1.9.1', 'nightly;$(x)']) release(tag);
  git('branch', 'v1.9.1');
  writeFileSync(file('.git/hooks/post-checkout'), '#!/bin/sh\ntouch hooked', { mode: 0o755 });
  const { tags } = await repositoryOf(project);
  expect(tags.map(({ name }) => name)).toEqual(['v1.10.0', 'v1.10.0-rc.1', 'v1.9.1', 'nightly;$(x)']);
  expect(await checkOutRelease(project)).toEqual({ tag: 'v1.10.0', left: 'main' });
  expect([version(), existsSync(file('hooked'))]).toEqual(['v1.10.0', false]);
  for (const tag of ['v1.9.1', 'nightly;$(x)']) {
    await checkOutRelease(project, tag);
    expect(version()).toBe(tag);
  }
  for (const name of ['main', '--force', 'HEAD~1'])
    await expect(checkOutRelease(project, name)).rejects.toThrow('no tag');
});

test('nothing is checked out in read-only mode, or where work could be lost', async () => {
  const { directory, project, release, git, file, version } = repository({ '.env': 'OLD=1' });
  release('v1');
  git('rm', '--cached', '.env');
  writeFileSync(file('.gitignore'), '.env\n');
  writeFileSync(file('.env'), 'MINE=1');
  release('v2');
  release('v3');
  await expect(checkOutRelease(projectIn(directory, { readOnly: true }), 'v2')).rejects.toMatchObject({
    code: 'READ_ONLY',
  });
  await expect(checkOutRelease(project, 'v1')).rejects.toThrow('.env');
  writeFileSync(file('notes.txt'), '');
  await expect(checkOutRelease(project, 'v2')).rejects.toThrow('uncommitted work: notes.txt');
  rmSync(file('notes.txt'));
  git('switch', '--detach');
  git('commit', '--allow-empty', '--message', 'On no branch');
  await expect(checkOutRelease(project, 'v2')).rejects.toThrow('on no branch');
  expect([version(), readFileSync(file('.env'), 'utf8')]).toEqual(['v3', 'MINE=1']);
});

test('changes and fresh traces record the commit', async () => {
  const directory = tracedFolder();
  const commit = gitRepository(directory).release('v1');
  const first = await tracedProject({ directory });
  await applyRecorded(first.connection, seedChange({ model: 'tags' }));
  const span = { id: '1', parentId: null, source: 'otel', milliseconds: 1 };
  await tracesOf(first.project).add([
    { ...span, traceId: 'a', name: 'fresh', startedAt: Date.now() },
    { ...span, traceId: 'b', name: 'old', startedAt: Date.now() - 3_600_000 },
  ]);
  await first.close();

  const { connection, list } = await tracedProject({ directory });
  expect((await History.of(connection)).list()).toMatchObject([{ commit }]);
  expect(await list({ source: 'otel' })).toMatchObject([
    { name: 'fresh', commit },
    { name: 'old', commit: null },
  ]);
});
