import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { deleteChange } from '../../db/tools/edit/bulk';
import { root } from '../../scripts/root.js';
import { projectFolder, sqliteFile } from '../../testing/project-folder';
import { startServer } from '../doors/http/server';
import { uploadsOf } from '../features/import/uploads';
import { applyRecorded } from '../services/changes/changes';
import { Project } from './project';

const PETS = sqliteFile("CREATE TABLE pets (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO pets VALUES (1, 'Rex')");

function twoDatabases() {
  const directory = projectFolder({ '.env': 'DATABASE_URL=sqlite:første.db', 'første.db': PETS, 'second.db': PETS });
  const project = new Project({ directory, variables: {} });
  onTestFinished(() => project.close());
  return project;
}

test('a page that shows one database can neither write nor read another', async () => {
  const project = twoDatabases();
  const server = await startServer({ project, uiDirectory: project.directory, port: 0, token: 'token' });
  onTestFinished(() => server.close());
  const shown = 'sqlite:første.db';
  /** Gives a procedure's answer, or the end of the job that it starts. */
  async function call(path, input = undefined) {
    const response = await fetch(`http://127.0.0.1:${server.port}/api/trpc/${path}`, {
      method: 'POST',
      headers: {
        authorization: 'Bearer token',
        'content-type': 'application/json',
        'rowsmith-database': encodeURIComponent(shown),
      },
      body: JSON.stringify(input),
    });
    const { result, error } = await response.json();
    let state = result?.data;
    while (state?.jobId || state?.status === 'running')
      state = await call('jobs.watch', { jobId: state.jobId ?? state.id });
    return state ?? { error };
  }

  expect((await call('project.status')).identity).toBe(shown);
  const staged = { kind: 'edit', model: 'pets', deletes: [{ id: 1 }] };
  const { planId, database } = (await call('changes.plan', staged)).result;
  expect(database).toBe(shown);
  expect((await call('project.connect', { url: 'sqlite:second.db' })).identity).toBe('sqlite:second.db');

  const { id: upload } = await uploadsOf(project).receive('pets.csv', Readable.from([Buffer.from('name\nTom\n')]));
  const all = { model: 'pets', conditions: '{}', all: true };
  for (const [path, input] of [
    ['changes.commit', { planId }],
    ['changes.plan', staged],
    ['changes.plan', { kind: 'update', ...all, set: { name: 'x' } }],
    ['changes.plan', { kind: 'link', model: 'pets', key: { id: 1 }, relation: 'toys', mode: 'sync', targets: [] }],
    ['imports.plan', { upload, model: 'pets', read: {}, options: {} }],
    ['actions.plan', { name: 'prune', params: {} }],
    ['chores.prune', {}],
    ['chores.rebuild', {}],
    ['chores.backfill', {}],
    ['chores.orphans', { model: 'pets', relation: 'owner', action: 'delete' }],
    ['definitions.sync', undefined],
    ['definitions.seed', { model: 'pets', count: 1, seed: 1, set: {}, create: [] }],
    ['rows.page', { ...all, size: 10 }],
  ] as const) {
    expect((await call(path, input)).error?.message, path).toContain(
      'This page shows sqlite:første.db, but Rowsmith is now connected to sqlite:second.db',
    );
  }

  await call('project.reconnect');
  const again = (await call('changes.plan', staged)).result;
  expect((await call('changes.commit', { planId: again.planId })).result.counts.deleted).toBe(1);
});

test('the history command names the database of a change that was made on another', async () => {
  const project = twoDatabases();
  await applyRecorded(project.defaultConnection, deleteChange({ model: 'pets', conditions: { id: 1 } }));
  const history = (...args) =>
    execFileSync(process.execPath, [join(root, 'dist/cli.js'), 'history', ...args], {
      cwd: project.directory,
      env: {},
      encoding: 'utf8',
    });
  expect(history()).not.toContain('database');
  expect(history('--url', 'sqlite:second.db')).toMatch(/other database.*Delete from pets +sqlite:første\.db/s);
});
