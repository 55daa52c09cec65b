import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { blogSql } from '../../testing/blog';
import { projectFolder, sqliteFile } from '../../testing/project-folder';
import { Project } from './project';
import { removeSaved, renameSaved, save } from './saved';

function open() {
  const directory = projectFolder({ '.env': 'DATABASE_URL=sqlite:app.db', 'app.db': sqliteFile(blogSql('sqlite')) });
  const project = new Project({ directory, variables: {} });
  const connection = project.defaultConnection;
  onTestFinished(() => project.close());
  const add = (kind, name, document, more = {}) =>
    save(connection, { kind, name, model: 'posts', conditions: JSON.stringify(document), ...more });
  return { project, connection, add, file: () => JSON.parse(readFileSync(project.configFile.path, 'utf8')) };
}

test('each kind keeps its own part of the query', async () => {
  const { add, file } = open();
  const document = { status: { $param: 's' }, __trashed: 'with', __select: ['id', { name: 'title' }], __limit: 5 };
  for (const kind of ['query', 'scope', 'columnSet']) await add(kind, 'constructor', document);
  await add('columnSet', 'shown', {}, { columns: ['title'] });
  expect(file()).toEqual({
    version: 1,
    queries: { constructor: { model: 'posts', conditions: document } },
    models: {
      posts: {
        scopes: { constructor: { status: { $param: 's' } } },
        columnSets: { constructor: ['id', 'title as name'], shown: ['title'] },
      },
    },
  });
});

test('what would not work, or would overwrite, is refused', async () => {
  const { add, file } = open();
  await add('scope', 'one', { id: 1 });
  const before = file();
  await expect(add('scope', 'one', { id: 2 })).rejects.toThrow('There is already a scope "one".');
  await expect(add('scope', 'one', { __scopes: { one: {} } }, { replace: true })).rejects.toThrow(/uses itself/);
  await expect(add('scope', 'two', { __limit: 1 })).rejects.toThrow(/has none/);
  await expect(add('query', 'two', { titel: 'x' })).rejects.toThrow(/Did you mean "title"/);
  await expect(add('query', '__proto__', {})).rejects.toThrow(/A name is/);
  expect(file()).toEqual(before);
});

test('what is in use cannot be renamed or deleted', async () => {
  const { connection, add, file } = open();
  const [scope, set, query] = ['scope', 'columnSet', 'query'].map((kind) => ({ kind, name: 'a', model: 'posts' }));
  await add('scope', 'a', { id: 1 });
  await add('columnSet', 'a', { __select: ['id'] });
  await add('query', 'a', { __columns: 'a' });
  await add('query', 'b', { __relations: { posts: { __scopes: { a: {} } } } }, { model: 'tags' });
  await expect(removeSaved(connection, scope)).rejects.toThrow('"a" is used by the query "b".');
  await expect(renameSaved(connection, { ...set, to: 'c' })).rejects.toThrow('"a" is used by the query "a".');
  await expect(renameSaved(connection, { ...query, to: 'b' })).rejects.toThrow(/already/);

  await renameSaved(connection, { ...query, to: 'c' });
  expect(Object.keys(file().queries)).toEqual(['c', 'b']);
  for (const item of [{ ...query, name: 'c' }, { ...query, name: 'b' }, scope, set])
    await removeSaved(connection, item);
  expect(file()).toEqual({ version: 1 });
});
