import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { appRouter } from '../../../server/doors/routers/app';
import { flushOwnTraces, traceOperation } from '../../../server/services/traces/own';
import { traceView } from '../../../server/services/traces/views';
import { workbench } from '../../../testing/changes';
import { columnOf, exported, gridPage } from '../../../testing/display';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { readRecord } from '../../read/browse/record';
import { updateChange } from '../../tools/edit/bulk';
import { observeDeprecations } from '../types/deprecations';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

const SCRIPT = `
CREATE TABLE posts (
  id INT PRIMARY KEY, post_id INT, post_title VARCHAR(20), title VARCHAR(20), post_note VARCHAR(20), remark VARCHAR(20),
  post_view_count INT
);
CREATE TABLE comments (id INT PRIMARY KEY, post_id INT, FOREIGN KEY (post_id) REFERENCES posts (id));
INSERT INTO posts VALUES (1, 2, 'new A', 'old A', 'note A', 'remark A', 10), (2, 1, 'new B', 'old B', 'note B', 'remark B', 20);
INSERT INTO comments VALUES (7, 1);`;

const posts = {
  camelCase: true,
  prefix: 'post_',
  aliases: { note: 'remark', headline: 'post_title', hits: 'viewCount' },
  deprecated: { strap: 'caption', caption: 'headline' },
};
const config = { models: { posts } };
const FIRST = {
  idColumn: 1,
  id: 2,
  title: 'new A',
  titleColumn: 'old A',
  postNote: 'note A',
  remark: 'remark A',
  viewCount: 10,
};

describeEngines('column names', (engine) => {
  const state = useDatabase(engine, SCRIPT, { config });
  const keys = (conditions) => columnOf(state.database, 'posts', 'idColumn', conditions);

  test('an alias wins, then the prefix, then the real column, and each column keeps a name', async () => {
    expect((await state.database.catalog()).warnings).toEqual([]);
    expect((await queryRows(state.database, 'posts'))[0]).toEqual(FIRST);
    for (const conditions of [
      { note: 'remark A' },
      { title: 'new A' },
      { 'posts.title': 'new A' },
      { headline: 'new A' },
      { post_title: 'new A', post_note: 'note A', remark: 'remark A' },
      { view_count: 10, postViewCount: 10, hits: 10 },
      { titleColumn: 'old A', id: 2 },
    ])
      expect(await keys(conditions), JSON.stringify(conditions)).toEqual([1]);
    expect(await keys({})).toEqual([1, 2]);
    expect(await keys({ __orderBy: { id: 'asc' } })).toEqual([2, 1]);
    await expect(keys({ viewCuont: 1 })).rejects.toThrow('Did you mean "viewCount"?');
    expect(await queryRows(state.database, 'comments', { __with: ['post'] })).toEqual([
      { id: 7, post_id: 1, post: FIRST },
    ]);
  });

  test('a sort is not misled by a name that differs only in case', async () => {
    await state.test.sql('CREATE TABLE people (id INT PRIMARY KEY, user_name INT, username INT)');
    await state.test.sql('INSERT INTO people VALUES (1, 1, 2), (2, 2, 1)');
    const database = await state.test.open({ config: { models: { people: { camelCase: true } } } });
    expect(await columnOf(database, 'people', 'userName', { __orderBy: { username: 'asc' } })).toEqual([2, 1]);
  });

  test('a row is found by its key, though another column has taken that name', async () => {
    const [{ key }] = (await gridPage(state.database, 'posts')).rows;
    const { row, children } = await readRecord(state.database, 'posts', JSON.stringify(key));
    expect(row.values).toEqual(Object.values(FIRST));
    expect(await columnOf(state.database, 'comments', 'id', children[0].conditions)).toEqual([7]);
  });

  test('a chain of deprecated names works, and a circle is an error', async () => {
    const told = [];
    expect(
      await observeDeprecations(
        ({ message }) => told.push(message),
        () => keys({ strap: 'new B' }),
      ),
    ).toEqual([2]);
    expect(new Set(told)).toEqual(new Set(['"strap" of "posts" is deprecated. Use "headline".']));

    const deprecated = { a: 'b', b: 'a', c: 'gone', remark: 'comment' };
    const database = await state.test.open({
      config: { models: { posts: { aliases: { comment: 'remark' }, deprecated } } },
    });
    expect((await database.catalog()).warnings).toEqual([
      expect.stringContaining('deprecated.a: These names lead in a circle: a → b → a.'),
      expect.stringContaining('deprecated.b: These names lead in a circle'),
      expect.stringContaining('deprecated.c: "posts" has no column "gone"'),
    ]);
    await expect(queryRows(database, 'posts', { a: 1 })).rejects.toThrow('no column "a"');
    expect(await columnOf(database, 'posts', 'comment')).toEqual(['remark A', 'remark B']);
  });

  test('writes and files go by the same names', async () => {
    const bench = await workbench(engine, SCRIPT, config);
    const titles = async () => (await bench.sql('SELECT post_title, title, remark FROM posts WHERE id = 1'))[0];
    await bench.roundTrip(
      updateChange({ model: 'posts', conditions: { id: 2 } }, { title: 'x', note: 'y' }),
      async () => expect(await titles()).toEqual(['x', 'old A', 'y']),
    );
    const [file, before] = [await exported(bench.database, 'posts', 'csv'), await bench.snapshot()];
    expect((await previewOf(bench, 'posts', file)).counts).toMatchObject({ unchanged: 2 });
    await bench.sql("UPDATE posts SET post_id = 0, post_title = '', title = '', post_note = '', remark = ''");
    await bench.apply(await importOf(bench, 'posts', file));
    expect(await bench.snapshot()).toEqual(before);

    // The dashboard goes by real names.
    const caller = appRouter.createCaller({ project: bench.project, connection: bench.connection });
    const { rows } = await caller.rows.page({ model: 'posts', conditions: '{}', size: 1 });
    expect(await caller.rows.value({ model: 'posts', key: JSON.stringify(rows[0].key), column: 'title' })).toEqual({
      value: 'old A',
    });
  });

  test('a deprecated name leaves a warning with its caller in the trace, and on standard error', async () => {
    const { project, database, directory, test: own } = await workbench(engine, SCRIPT, config);
    const id = await traceOperation(project, 'report', async (traceId) => {
      await queryRows(database, 'posts', { caption: 'new A' });
      return traceId;
    });
    await flushOwnTraces(project);
    const message = '"caption" of "posts" is deprecated. Use "headline".';
    expect((await traceView(project, id)).warnings).toMatchObject([{ kind: 'deprecated', label: message }]);
    expect((await traceView(project, id)).warnings[0].caller).toMatch(/testing\/engines\.ts:\d+$/);

    const args = ['--url', own.url, '--project', directory, 'query', 'posts', '{"caption":"new A"}', '--json'];
    const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });
    expect([JSON.parse(stdout).rows, stderr]).toEqual([[FIRST], `Warning: ${message}\n`]);
  });
});
