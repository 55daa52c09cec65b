import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { updateChange } from '../../../../db/tools/edit/bulk';
import { root } from '../../../../scripts/root.js';
import { blogSql } from '../../../../testing/blog';
import { workbench } from '../../../../testing/changes';
import { describeEngines } from '../../../../testing/engines';

function start({ directory, test: { url } }, ...args) {
  const child = spawn(process.execPath, [join(root, 'dist/cli.js'), ...args, '--project', directory, '--url', url]);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, output })) };
}

async function json(bench, ...args) {
  const { status, output } = await start(bench, ...args, '--json').ended;
  return [status, JSON.parse(output)];
}

test('a command prints its plan, and writes only with --apply', async () => {
  const bench = await workbench('sqlite', blogSql('sqlite'));
  const before = await bench.snapshot();
  const update = [
    'update',
    'posts',
    '--where',
    '{"user_id": 1}',
    '--set',
    '{"status": "draft", "meta": {"n": 9007199254740993}}',
  ];
  const counts = { inserted: 0, updated: 2, deleted: 0, unchanged: 0, skipped: 0 };
  const tables = [{ table: 'posts', inserted: 0, updated: 2, deleted: 0 }];
  expect(await json(bench, ...update)).toEqual([0, { id: null, applied: false, counts, tables, warnings: [] }]);
  expect((await start(bench, ...update).ended).output).toMatch(/"published" → "draft".*UPDATE.*Add --apply/s);
  expect(await json(bench, ...update, '--apply', '--read-only')).toMatchObject([1, { error: { code: 'READ_ONLY' } }]);
  expect(await json(bench, 'delete', 'posts', '--where', '{}', '--apply')).toMatchObject([
    2,
    { error: { code: 'USAGE' } },
  ]);
  expect(await json(bench, 'delete', 'users', '--where', '{"id": 1}', '--force')).toMatchObject([
    1,
    { error: { code: 'CONSTRAINT' } },
  ]);
  expect(await bench.snapshot()).toEqual(before);

  const [, { id }] = await json(bench, ...update, '--apply');
  expect(await bench.sql('SELECT meta FROM posts WHERE id = 1')).toEqual([['{"n":9007199254740993}']]);
  expect(await json(bench, 'restore', 'posts', '--where', '{"id": 5}', '--apply')).toMatchObject([
    0,
    { counts: { updated: 1 } },
  ]);
  expect(await json(bench, 'history')).toMatchObject([
    0,
    [{ title: 'Restore posts' }, { id, counts, status: 'applied' }],
  ]);
  await json(bench, 'undo', id, '--apply');
  await json(bench, 'undo', '--apply');
  expect(await bench.snapshot()).toEqual(before);
});

test('a plan names columns as results do, and an undo does not repeat the key', async () => {
  const script = "CREATE TABLE posts (id INT PRIMARY KEY, post_sub_title TEXT); INSERT INTO posts VALUES (1, 'a')";
  const bench = await workbench('sqlite', script, { models: { posts: { prefix: 'post_', camelCase: true } } });
  await bench.applyNow(updateChange({ model: 'posts', conditions: { id: 1 } }, { subTitle: 'b' }));
  expect((await start(bench, 'undo').ended).output).toMatch(/^row +subTitle\n.*\n1 +"b" → "a"$/m);
});

const MANY = `CREATE TABLE digits (n INT PRIMARY KEY); INSERT INTO digits VALUES ${[...Array(10).keys()].map((n) => `(${n})`).join()};
  CREATE TABLE items (id INT PRIMARY KEY, note VARCHAR(20));
  INSERT INTO items SELECT a.n * 1000 + b.n * 100 + c.n * 10 + d.n, 'old' FROM digits a, digits b, digits c, digits d WHERE a.n < 6`;

describeEngines('processes', (engine) => {
  test('that are killed while applying leave all or nothing, and a history that tells which', async () => {
    const bench = await workbench(engine, MANY);
    const notes = async () => (await bench.sql('SELECT DISTINCT note FROM items')).flat();
    const folder = join(bench.directory, '.rowsmith/journal');
    const isWriting = ({ pid }) => existsSync(folder) && readdirSync(folder).some((file) => file.includes(`.${pid}.`));
    // Counted from when the rows are written and the journal is begun, so that the moments fall around the commit.
    for (const delay of [0, 23, 47, 90, 400]) {
      const { child, ended } = start(bench, 'update', 'items', '--all', '--set', '{"note": "new"}', '--apply');
      while (child.exitCode === null && !isWriting(child)) await sleep(2);
      await sleep(delay);
      child.kill('SIGKILL');
      await ended;

      const standing = (await bench.history()).list().filter(({ status, undoes }) => status !== 'undone' && !undoes);
      expect([await notes(), standing.map(({ status }) => status)]).toEqual(
        standing.length > 0 ? [['new'], ['applied']] : [['old'], []],
      );
      if (standing.length > 0) await bench.undo();
      expect(await notes()).toEqual(['old']);
    }
  }, 180_000);

  test('can share one project', async () => {
    const bench = await workbench(engine, blogSql(engine));
    const before = await bench.snapshot();
    const results = await Promise.all(
      [1, 2, 3].map((id) =>
        json(bench, 'update', 'tags', '--where', `{"id": ${id}}`, '--set', '{"name": "x"}', '--apply'),
      ),
    );
    for (const [, { id }] of results) await bench.undo(id);
    expect(await bench.snapshot()).toEqual(before);
  });
});
