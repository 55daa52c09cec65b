import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../../scripts/root.js';
import { blogSql } from '../../../../testing/blog';
import { projectFolder, sqliteFile } from '../../../../testing/project-folder';

function project(files = {}) {
  const directory = projectFolder({ 'blog.sqlite': sqliteFile(blogSql('sqlite')), ...files });
  const text = (...args) =>
    spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...args, '--url', 'sqlite:blog.sqlite'], {
      cwd: directory,
      encoding: 'utf8',
    });
  const json = (...args) => {
    const { status, stdout } = text(...args, '--json');
    return [status, JSON.parse(stdout)];
  };
  return { directory, text, json, read: (path) => readFileSync(join(directory, path), 'utf8') };
}

test('what is generated works unedited with no node_modules, and nothing is overwritten', () => {
  const { directory, json, read } = project({
    'rowsmith.json': '{"version": 1, "models": {"users": {"label": "id"}}}',
    'rowsmith/actions/taken.js':
      "module.exports = { title: 'Taken', handle: ({ services }) => services.myTools.shout('a') };",
  });
  expect(json('make', 'action', 'say-hello')).toEqual([0, { file: join(directory, 'rowsmith/actions/say-hello.ts') }]);
  json('make', 'action', 'posts/count', '--model', 'posts');
  json('make', 'plugin', 'my-tools');
  json('make', 'query', 'latest-posts');
  json('make', 'model', 'users');
  expect(existsSync(join(directory, 'node_modules'))).toBe(false);

  expect(json('run', 'say-hello', '--apply')).toMatchObject([0, { applied: true, result: { status: 'done' } }]);
  expect(json('run', 'posts/count', '--where', '{"user_id": 2}')).toMatchObject([0, { result: { rows: 2 } }]);
  expect(json('run', 'taken')).toMatchObject([0, { result: 'A' }]);
  expect(json('query', '--saved', 'latest-posts')[1].rows[0].title).toBe('cafe prices');
  expect(JSON.parse(read('rowsmith.json')).models.users).toMatchObject({
    label: 'id',
    softDelete: 'deleted_at',
    columns: { name: 'varchar|length:40' },
  });

  const config = read('rowsmith.json');
  for (const made of ['action taken', 'model users', 'query latest-posts'])
    expect(json('make', ...made.split(' '))).toMatchObject([1, { error: { code: 'CONFLICT' } }]);
  expect(json('make', 'action', '../outside')).toMatchObject([2, { error: { code: 'USAGE' } }]);
  expect(json('make', 'plugin', 'other', '--read-only')).toMatchObject([1, { error: { code: 'READ_ONLY' } }]);
  expect(read('rowsmith.json')).toBe(config);
}, 60_000);

test('run previews, applies and is undone like any other write', () => {
  const { json, text } = project({
    'rowsmith/actions/retitle.cjs': `module.exports = {
      title: 'Retitle', model: 'posts', params: { suffix: { type: 'text' } },
      async handle({ selection, params }) {
        console.log('Working');
        await selection.update((post) => ({ title: post.title + params.suffix }));
        return (await selection.rows()).map(({ id, title }) => ({ id, title }));
      },
    };`,
  });
  const run = ['run', 'retitle', '--where', '{"id": 3}', '--param', 'suffix==1'];
  const title = () => json('query', 'posts', '{"id": 3}')[1].rows[0].title;
  expect(text(...run).stdout).toMatch(/3 +500 words=1\n.*"500 words" → "500 words=1".*Add --apply/s);
  expect(json(...run, '--apply', '--read-only')).toMatchObject([1, { error: { code: 'READ_ONLY' } }]);
  expect(json('run', 'retitle', '--param', 'suffix=!', '--apply')).toMatchObject([2, { error: { code: 'USAGE' } }]);
  expect(json(...run, '--apply')).toMatchObject([0, { applied: true, counts: { updated: 1 } }]);
  expect(title()).toBe('500 words=1');
  json('undo', '--apply');
  expect(title()).toBe('500 words');
}, 60_000);

test("a plugin's import step changes a column, and rejects the rows that it throws on", () => {
  const { directory, json } = project({
    'rowsmith/plugins/steps.cjs': `module.exports = { name: 'steps', register: ({ importStep }) => importStep('wrap', {
      args: ['mark'],
      apply(text, mark) { if (text === 'bad') throw new Error('No good.'); return mark + text + mark; },
    }) };`,
  });
  writeFileSync(join(directory, 'tags.csv'), 'id,name\n7,new\n8,bad\n');
  const [, { warnings }] = json('upsert', 'tags', 'tags.csv', '--step', 'name=wrap::', '--skip-invalid', '--apply');
  expect(warnings.join()).toMatch(/Line 3.*No good/);
  expect(json('query', 'tags', '{"id": [7, 8]}')[1].rows).toEqual([{ id: 7, name: ':new:' }]);
});

test('make model names a column that it leaves out', () => {
  const { text } = project({
    'blog.sqlite': sqliteFile('CREATE TABLE lines (n INT PRIMARY KEY, twice INT AS (n * 2))'),
  });
  expect(text('make', 'model', 'lines').stderr).toMatch(/^Warning: "twice" is left out[^\n]*\n$/);
});
