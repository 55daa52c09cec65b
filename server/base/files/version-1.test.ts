// The files in testing/fixtures/version-1 are what the first release stored. They are never changed or made again.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dump } from '../../../testing/changes';
import { createDatabase, execute } from '../../../testing/databases';
import { projectFolder } from '../../../testing/project-folder';
import { tracedProject } from '../../../testing/traces';
import { backupsOf } from '../../features/env/backups';
import { applyRecorded } from '../../services/changes/changes';
import { History } from '../../services/changes/history';

const SAMPLE = fileURLToPath(new URL('../../../testing/fixtures/version-1', import.meta.url));
const read = (name) => readFileSync(join(SAMPLE, name));

function openSample(alterState) {
  // The journal and the backups forget what is old.
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-12-22T00:00:00Z') });
  onTestFinished(() => vi.useRealTimers());
  const directory = projectFolder({
    '.env': 'DATABASE_URL=sqlite:app.sqlite\nMAIL_HOST=new\n',
    'rowsmith.json': read('rowsmith.json'),
    'app.sqlite': read('app.sqlite'),
  });
  cpSync(join(SAMPLE, 'state'), join(directory, '.rowsmith'), { recursive: true });
  alterState?.(join(directory, '.rowsmith'));
  return tracedProject({ directory });
}

test('every setting of version 1 still applies', async () => {
  const { project, connection, call } = await openSample();
  const database = await connection.database();
  expect(project.configFile.read().error).toBeUndefined();
  const catalog = await database.catalog();
  expect(catalog.warnings).toEqual([]);
  expect(catalog.model('users').caches.map(({ column }) => column)).toEqual(['post_count', 'revenue_total']);
  expect(catalog.model('posts')).toMatchObject({ slug: { from: 'post_title' }, touches: ['user'] });

  const conditions = { __scopes: { dear: {} }, __relations: { country: { name: 'Norway' } }, caption: 'One' };
  const { data } = await call('rows.page', { model: 'posts', conditions: JSON.stringify(conditions), size: 10 });
  expect(data.rows).toHaveLength(1);
  expect(JSON.stringify(data.rows)).toContain('"25.50"');
});

test('the changes in a journal of version 1 can be listed and undone', async () => {
  const { connection, directory } = await openSample();
  const entries = (await History.of(connection)).list();
  expect(entries.map(({ title, status }) => `${title}: ${status}`)).toEqual([
    'Delete from users: applied',
    'Import new.csv into posts: applied',
    'Update posts: applied',
  ]);
  for (const { id } of entries) await applyRecorded(connection, (await History.of(connection)).undo(id));

  const original = await createDatabase('sqlite', read('original.sql').toString());
  onTestFinished(() => original.drop());
  const { models } = await (await connection.database()).catalog();
  const undone = {
    engine: 'sqlite',
    sql: (text) => execute('sqlite', `sqlite:${join(directory, 'app.sqlite')}`, text),
  };
  expect(await dump(undone, models)).toEqual(await dump(original, models));
});

test('a journal of version 1 is migrated, so that the first release no longer opens it', async () => {
  const { connection, directory } = await openSample();
  await History.of(connection);
  const journal = new Sqlite(join(directory, '.rowsmith/journal.sqlite'), { readonly: true });
  onTestFinished(() => journal.close());
  expect(journal.pragma('user_version', { simple: true })).toBe(2);
  const rows = journal.prepare('SELECT committed, pending FROM changes').all();
  expect(rows.map(({ pending }) => pending)).toEqual([null, null, null]);
  for (const { summary, steps } of rows.map(({ committed }) => JSON.parse(committed))) {
    expect(summary.shapes).toEqual([]);
    expect(steps[0]).toEqual({ kind: 'rows', stage: 0, batch: { offset: 0, length: expect.any(Number) } });
  }
});

test('a change that was too large for a journal of version 1 still has no undo', async () => {
  const edit = `UPDATE changes SET committed = json_set(committed, '$.frames[0].stage', -1) WHERE number = 1`;
  const { connection } = await openSample((state) => new Sqlite(join(state, 'journal.sqlite')).exec(edit).close());
  expect((await History.of(connection)).list().at(-1).cannotUndo).toBe('It was too large for the journal.');
});

test('the traces, the intake key and the env backups of version 1 open', async () => {
  const { project, key, list, trace } = await openSample();
  expect(key).toBe('sample-intake-key');
  const update = (await list()).find(({ name }) => name === 'rowsmith update');
  expect(JSON.stringify(await trace(update.id))).toContain('UPDATE');

  const backups = backupsOf(project);
  const [{ id, changes }] = backups.list('.env');
  expect(changes).toMatchObject([{ key: 'MAIL_HOST' }]);
  expect(backups.bytesOf('.env', id).toString()).toBe('DATABASE_URL=sqlite:app.sqlite\nMAIL_HOST=old\n');
});
