import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sql } from '../../../db/base/sql/fragment';
import { deleteChange, updateChange } from '../../../db/tools/edit/bulk';
import { editChange } from '../../../db/tools/edit/edit';
import { applyChange } from '../../../db/write/run/apply';
import { blogSql } from '../../../testing/blog';
import { workbench } from '../../../testing/changes';
import { createDatabase } from '../../../testing/databases';
import { describeEngines } from '../../../testing/engines';
import { Project } from '../../project/project';
import { applyRecorded } from './changes';
import { History } from './history';
import { journalOf } from './journal';
import { JournalRecorder } from './recorder';

const rename = (id, name) => updateChange({ model: 'tags', conditions: { id } }, { name });
const statuses = async (bench) => (await bench.history()).list().map(({ status }) => status);

/** Applies with a recorder whose methods can be replaced, to fail at a chosen point. */
async function applyWith(bench, change, replace, options = {}) {
  const recorder = new JournalRecorder(journalOf(bench.project), (await bench.history()).identity, null);
  const original = { prepare: recorder.prepare.bind(recorder), settle: recorder.settle.bind(recorder) };
  return applyChange(bench.database, change, { recorder: Object.assign(recorder, replace(original)), ...options });
}

describeEngines('the history', (engine) => {
  const open = () => workbench(engine, blogSql(engine));

  test('undo goes back a change at a time, and can itself be undone', async () => {
    const bench = await open();
    const name = async () => (await bench.sql('SELECT name FROM tags WHERE id = 1'))[0][0];
    await bench.apply(rename(1, 'one'));
    const { id } = await bench.apply(rename(1, 'two'));
    expect(await (await bench.history()).differences(id)).toMatchObject({
      differences: [{ rows: [{ before: [1, 'one'], after: [1, 'two'] }] }],
      next: null,
    });
    await bench.undo();
    const undone = await bench.undo();
    expect(await name()).toBe('sale');
    await expect(bench.undo(id)).rejects.toThrow('undone already');
    await bench.undo(undone.id);
    expect(await name()).toBe('one');
    expect(await statuses(bench)).toEqual(['applied', 'undone', 'applied', 'undone', 'applied']);
  });

  test('an apply refuses rows that are not those of its plan', async () => {
    const bench = await open();
    const change = deleteChange({ model: 'comments', conditions: { post_id: 1 } });
    for (const meddling of [
      "UPDATE comments SET body = 'FIRST' WHERE id = 1",
      'UPDATE comments SET post_id = 1 WHERE id = 3',
    ]) {
      const { digest } = await bench.plan(change);
      await bench.sql(meddling);
      await expect(applyRecorded(bench.connection, change, { digest })).rejects.toThrow(
        'have changed since this plan was made',
      );
    }
    expect(await bench.sql('SELECT COUNT(*) FROM comments')).toEqual([['6']]);
  });

  test('undo refuses, and writes nothing, where another client has been', async () => {
    const bench = await open();
    for (const [change, meddling, message] of [
      [
        updateChange({ model: 'posts', conditions: { user_id: 1 } }, { title: 'x' }),
        "UPDATE posts SET labels = 'AB' WHERE id = 2",
        '"posts" {"id":2} has been changed since',
      ],
      [
        deleteChange({ model: 'comments', conditions: { id: [5, 6] } }),
        "INSERT INTO comments VALUES (6, 1, 'new')",
        '{"id":6} exists again',
      ],
      [
        editChange({ model: 'tags', inserts: [{ values: { id: 9, name: 'new' } }] }),
        'INSERT INTO post_tag VALUES (1, 9)',
        '1 in "post_tag"',
      ],
      [rename(3, 'x'), 'DELETE FROM tags WHERE id = 3', 'has been deleted since'],
    ]) {
      await bench.apply(change);
      await bench.sql(meddling);
      const before = await bench.snapshot();
      await expect(bench.undo()).rejects.toThrow(message);
      expect(await bench.snapshot()).toEqual(before);
    }
  });

  test('undo refuses a journal from another database', async () => {
    const [bench, twin] = [await open(), await createDatabase(engine, blogSql(engine))];
    const other = new Project({ directory: bench.directory, url: twin.url, variables: {} });
    onTestFinished(() => other.close().then(() => twin.drop()));
    await bench.apply(rename(1, 'same'));
    await twin.sql("UPDATE tags SET name = 'same' WHERE id = 1");
    await expect(History.of(other.defaultConnection).then((history) => history.undo())).rejects.toThrow(
      'another database',
    );
  });

  test('a full disk, Cancel and read-only mode leave the database as it was', async () => {
    const bench = await open();
    const before = await bench.snapshot();
    const change = deleteChange({ model: 'comments', conditions: {}, all: true });
    const full = () => {
      throw new Error('ENOSPC: no space left on device');
    };
    await expect(applyWith(bench, change, () => ({ prepare: full }))).rejects.toThrow('Nothing was written');
    for (const step of ['Reading', 'Writing', 'Saving']) {
      const controller = new AbortController();
      const onProgress = (progress) => progress.step.startsWith(step) && controller.abort();
      await expect(
        applyRecorded(bench.connection, change, { signal: controller.signal, onProgress }),
      ).rejects.toMatchObject({ code: 'CANCELLED' });
    }
    const forbidding = () => {
      bench.database.configure({ readOnly: 'No.' });
      return {};
    };
    await expect(applyWith(bench, change, forbidding)).rejects.toMatchObject({ code: 'READ_ONLY' });
    expect(await bench.snapshot()).toEqual(before);
    expect(await statuses(bench)).toEqual([]);
    expect(readdirSync(join(bench.directory, '.rowsmith/journal'))).toEqual([]);
  });

  test('after a crash on either side of the commit, the rows tell which it was', async () => {
    const bench = await open();
    const dying = ({ settle }) => ({ settle: () => settle('unknown') });
    const beforeCommit = (original) => ({
      ...dying(original),
      prepare(summary) {
        original.prepare(summary);
        throw new Error('crash');
      },
    });
    for (const change of [
      rename(1, 'x'),
      deleteChange({ model: 'tags', conditions: { id: 3 } }),
      editChange({ model: 'tags', inserts: [{ values: { id: 9, name: '' } }] }),
    ]) {
      const [before, known] = [await bench.snapshot(), await statuses(bench)];
      await expect(applyWith(bench, change, beforeCommit)).rejects.toThrow('crash');
      expect(await statuses(bench)).toEqual(known);
      await applyWith(bench, change, dying);
      expect(await statuses(bench)).toEqual(['applied', ...known]);
      await bench.undo();
      expect(await bench.snapshot()).toEqual(before);
    }
  });

  test('a change too large for the journal needs consent, and says that it cannot be undone', async () => {
    const bench = await open();
    await expect(applyRecorded(bench.connection, rename([1, 2], 'x'), { journalLimit: 10 })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
    await applyRecorded(bench.connection, rename([1, 2], 'x'), { journalLimit: 10, withoutUndo: true });
    await expect(bench.undo()).rejects.toThrow('too large for the journal');
  });

  test('a change in several commits is undone as one, also when it was cut short', async () => {
    const bench = await open();
    const before = await bench.snapshot();
    const steps = [
      editChange({ model: 'tags', inserts: [{ values: { id: 9, name: 'a' } }] }),
      rename([1, 9], 'b'),
      deleteChange({ model: 'tags', conditions: { id: 9 } }),
    ];
    const plan = async (draft) => {
      for (const step of steps) await step.plan(draft).then(() => draft.checkpoint());
      await rename(2, 'never').plan(draft);
      await draft.flush();
      throw new Error('Cut short.');
    };
    await expect(applyRecorded(bench.connection, { title: 'Steps', model: 'tags', plan, live: true })).rejects.toThrow(
      'already committed stay',
    );
    expect((await bench.sql('SELECT name FROM tags ORDER BY id')).flat()).toEqual(['b', 'food', 'unused']);
    await bench.undo();
    expect(await bench.snapshot()).toEqual(before);
  });
});

describeEngines(
  'against another client',
  (engine) => {
    test('a deadlock is tried again', async () => {
      const bench = await workbench(engine, blogSql(engine));
      let tries = 0;
      await (
        await bench.test.open()
      ).write(async (other) => {
        // Heavier and more patient than ours, so that the server picks ours to roll back.
        const patience = engine === 'postgres' ? [sql`SET deadlock_timeout = '60s'`] : [];
        for (const statement of [
          ...patience,
          sql`BEGIN`,
          sql`UPDATE comments SET body = 'busy'`,
          sql`UPDATE tags SET name = 'theirs' WHERE id = 2`,
        ])
          await other.run(statement);
        let rival;
        const plan = async (draft) => {
          await rename(1, 'ours').plan(draft);
          if (tries++ === 0)
            rival = other.run(sql`UPDATE tags SET name = 'theirs' WHERE id = 1`).then(() => other.run(sql`COMMIT`));
          await rename(2, 'ours').plan(draft);
        };
        await applyRecorded(bench.connection, { title: 'Both', model: 'tags', plan });
        await rival;
      });
      expect(tries).toBe(2);
      expect((await bench.sql('SELECT name FROM tags WHERE id < 3')).flat()).toEqual(['ours', 'ours']);
    });

    test('a connection lost halfway leaves the database as it was', async () => {
      const bench = await workbench(engine, blogSql(engine));
      const before = await bench.snapshot();
      const plan = async (draft) => {
        await rename(1, 'x').plan(draft);
        await draft.flush();
        const [[id]] = (
          await draft.session.run(engine === 'mysql' ? sql`SELECT CONNECTION_ID()` : sql`SELECT pg_backend_pid()`)
        ).rows;
        await bench.sql(engine === 'mysql' ? `KILL ${id}` : `SELECT pg_terminate_backend(${id}, 10000)`);
        await rename(2, 'x').plan(draft);
      };
      await expect(applyRecorded(bench.connection, { title: 'Lost', model: 'tags', plan })).rejects.toThrow(
        /connection to the database was lost.*Nothing was written/,
      );
      expect(await bench.snapshot()).toEqual(before);
    });
  },
  ['mysql', 'postgres'],
);

test('the journal is private, ignores itself, forgets old changes and clears up after crashes', async () => {
  const bench = await workbench('sqlite', blogSql('sqlite'));
  const state = (...names) => join(bench.directory, '.rowsmith', ...names);
  await bench.apply(rename(1, 'old'));
  writeFileSync(state('journal', 'abandoned.4194305.ndjson'), '');
  vi.setSystemTime(Date.now() + 91 * 24 * 3600 * 1000);
  onTestFinished(() => vi.useRealTimers());
  const { id } = await bench.apply(rename(1, 'new'));
  expect((await bench.history()).list()).toMatchObject([{ id }]);
  expect(readdirSync(state('journal'))).toEqual([expect.stringContaining(id)]);
  expect(statSync(state()).mode & 0o777).toBe(0o700);
  expect(readdirSync(state())).toContain('.gitignore');

  new Sqlite(state('journal.sqlite')).exec('PRAGMA user_version = 99').close();
  const later = new Project({ directory: bench.directory, url: bench.test.url, variables: {} });
  await expect(History.of(later.defaultConnection).finally(() => later.close())).rejects.toThrow(
    'written by a newer Rowsmith',
  );
});
