import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { readSheet } from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { blogSql } from '../../../../testing/blog';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { projectFolder } from '../../../../testing/project-folder';

const CLI = fileURLToPath(new URL('../../../../dist/cli.js', import.meta.url));
const conditions = { status: { $param: 'status' }, user_id: { $param: 'author' }, __select: ['id'] };
const FILES = {
  'rowsmith.json': JSON.stringify({ queries: { 'by-author': { model: 'posts', conditions } } }),
  'where.json': '\ufeff{"id": 1}\r\n',
};

function run({ test: { url } }, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, '--url', url, ...args], {
    cwd: projectFolder(FILES),
  });
  return { status, bytes: stdout, text: String(stdout), stderr: String(stderr) };
}

describeEngines('the command line', (engine) => {
  const state = useDatabase(engine, blogSql(engine));

  test('models lists keys, columns and relations', () => {
    expect(JSON.parse(run(state, 'models', '--json').text).find(({ name }) => name === 'tags')).toEqual({
      name: 'tags',
      table: 'tags',
      key: ['id'],
      columns: ['id', 'name'].map((name) => ({ name, type: expect.any(String) })),
      relations: expect.arrayContaining([{ name: 'posts', kind: 'belongsToMany', model: 'posts' }]),
    });
  });

  test('a saved query leaves out the condition of an absent parameter', () => {
    const { text } = run(state, 'query', '--saved', 'by-author', '--param', 'status=published', '--json');
    expect(JSON.parse(text)).toEqual({ rows: [{ id: 1 }, { id: 3 }], next: null });
  });
});

describe('query', () => {
  const state = useDatabase('sqlite', blogSql('sqlite'));
  const query = (...args) => run(state, 'query', ...args);

  test('prints a table, with conditions from a file', () => {
    expect(query('tags', '@where.json')).toMatchObject({ status: 0, text: 'id  name\n──  ────\n1   sale\n' });
  });

  test('gives the cursor of the next page', () => {
    const { next } = JSON.parse(query('tags', '{"__cursorPaginate": 2}', '--json').text);
    const { text } = query('tags', JSON.stringify({ __cursorPaginate: 2, __cursor: next }), '--json');
    expect(JSON.parse(text)).toEqual({ rows: [{ id: 3, name: 'unused' }], next: null });
  });

  test('exports, with a repeated parameter as a list', async () => {
    const saved = ['--saved', 'by-author', '--param', 'author=2', '--param', 'author=4', '--format'];
    expect(query(...saved, 'csv').text).toBe('id\n3\n4\n6\n');
    expect(await readSheet(query(...saved, 'xlsx').bytes)).toEqual([['id'], [3], [4], [6]]);
  });

  test('prints the statement, and the plan', async () => {
    expect(await state.test.sql(query('tags', '{"name": "food"}', '--sql').text)).toEqual([['2', 'food']]);
    expect(query('tags', '{"name": "food"}', '--explain').text).toBe(
      'Scan an index of tags using sqlite_autoindex_tags_1 (about 3 rows) [full scan]\n\n-- No index serves the filter.\nCREATE INDEX "tags_name_index" ON "tags" ("name");\n',
    );
  });

  test.each([
    [['--saved', 'by-auther'], 1, /Did you mean "by-author"/],
    [['--saved', 'by-author', '--param', 'autor=1'], 1, /no parameter "autor".*"author"/],
    [['--saved', 'by-author', '--param', 'author=x'], 1, /"x" is not a number/],
    [['--saved', 'by-author', '--param', 'author'], 2, /NAME=VALUE/],
    [['posts', '--saved', 'by-author'], 2, /give neither/],
    [['posts', '--format', 'xls'], 2, /Allowed choices/],
  ])('refuses %j', (args, status, message) => {
    expect(query(...args)).toMatchObject({ status, text: '', stderr: expect.stringMatching(message) });
  });
});
