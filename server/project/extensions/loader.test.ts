import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NO_EXTENSIONS } from '../../../db/model/types/extensions';
import { planChange } from '../../../db/write/run/plan';
import { blogSql } from '../../../testing/blog';
import { queryRows } from '../../../testing/engines';
import { projectFolder, sqliteFile } from '../../../testing/project-folder';
import { actionsOf, paramProblems, prepareRun } from '../../features/actions/actions';
import { extensionsOverview } from '../../features/actions/overview';
import { resultOf, startPreview } from '../../features/actions/runs';
import { jobsOf } from '../../services/jobs/jobs';
import { Project } from '../project';
import { contributionsOf } from './contributions';
import { loaderOf } from './loader';

function open(files) {
  const directory = projectFolder({ 'blog.sqlite': sqliteFile(blogSql('sqlite')), ...files });
  const project = new Project({
    directory,
    url: `sqlite:${join(directory, 'blog.sqlite')}`,
    variables: {},
  });
  const connection = project.defaultConnection;
  onTestFinished(() => project.close());
  async function preview(name, params = {}) {
    const run = await prepareRun(connection, { name, params });
    await planChange(await connection.database(), run);
    return run.result;
  }
  return { project, connection, preview, write: (path, text) => writeFileSync(join(directory, path), text), directory };
}

const action = (body, more = '') => `export default { title: 'Test', ${more} handle: ${body} };`;
const plugin = (name, more = '') => `export default { name: '${name}', ${more} };`;
const errorsOf = (list) => Object.fromEntries(list.map(({ name, error }) => [name, error]));

test('actions are found in every kind of file, and reload when they or their imports change', async () => {
  const { preview, write, directory } = open({
    'package.json': '{"type": "module"}',
    'lib/word.js': "export const word = 'one';",
    'lib/data.json': '{"n": 1}',
    'lib/old.cjs': "exports.old = 'a';",
    'rowsmith/actions/_shared.ts': "export { word } from '../../lib/word.js';",
    'rowsmith/actions/typed.ts': `\uFEFFimport { Action } from 'rowsmith';\r\nimport { word } from './_shared';\r\nconst it: Action = { title: 'T', handle: () => word };\r\nexport default it;\r\n`,
    'rowsmith/actions/mail/plain.js': `import data from '../../../lib/data.json';\n${action('() => data.n')}`,
    'rowsmith/actions/old.cjs':
      "const { old } = require('../../lib/old.cjs');\nmodule.exports = { title: 'T', handle: () => old };",
    'rowsmith/actions/waits.mjs': `const n = await Promise.resolve(3);\n${action('() => n')}`,
    'node_modules/modern/package.json': '{"name": "modern", "type": "module", "exports": "./index.js"}',
    'node_modules/modern/index.js': 'export const size = 4;',
    'rowsmith/actions/imports.ts': `import { size } from 'modern';\n${action('() => size')}`,
  });
  const all = () => Promise.all(['typed', 'mail/plain', 'old', 'waits', 'imports'].map((name) => preview(name)));
  expect(await all()).toEqual(['one', 1, 'a', 3, 4]);
  for (const [path, text, expected] of [
    ['lib/word.js', "export const word = 'two';", ['two', 1, 'a', 3, 4]],
    ['lib/data.json', '{"n": 2}', ['two', 2, 'a', 3, 4]],
    ['lib/old.cjs', "exports.old = 'b';", ['two', 2, 'b', 3, 4]],
    ['rowsmith/actions/waits.mjs', action('() => 5'), ['two', 2, 'b', 5, 4]],
  ]) {
    write(path, text);
    expect(await all()).toEqual(expected);
  }
  rmSync(join(directory, 'rowsmith/actions/typed.ts'));
  await expect(preview('typed')).rejects.toThrow('There is no action "typed".');
});

test('a file that fails is listed with its error, stops nothing else, and loads once it is mended', async () => {
  const { connection, preview, write } = open({
    'rowsmith/actions/fine.ts': action('() => 1'),
    'rowsmith/actions/fine.test.ts': 'throw new Error("A test is no action");',
    'rowsmith/actions/prune.ts': action('() => 1'),
    'rowsmith/actions/syntax.ts': 'export default {\n  title: ,\n};',
    'rowsmith/actions/throws.ts': '\n\nthrow new Error("No key");',
    'rowsmith/actions/misspelt.ts': action('() => 1', 'authorise: () => false,'),
    'rowsmith/actions/params.ts': action(
      '() => 1',
      "params: { a: { type: 'choice' }, b: { type: 'integer', default: 0.5 } },",
    ),
    'rowsmith/actions/lacks.ts': `import { n } from '../../later';\n${action('() => n')}`,
    'rowsmith/actions/late.ts': `interface Unused {\n  a: 1;\n}\n${action('() => {\n  throw new Error("Jam");\n}')}`,
    'rowsmith/actions/write.ts': `\n${action("async ({ db }) => {\n  await db.insert('tags', { nam: 1 });\n}")}`,
  });
  expect(errorsOf((await actionsOf(connection)).broken)).toEqual({
    prune: 'The name "prune" is taken by a built-in action.',
    syntax: expect.stringMatching(/Unexpected token.* rowsmith\/actions\/syntax.ts:2:9$/),
    throws: 'No key (rowsmith/actions/throws.ts:3)',
    misspelt: expect.stringContaining('Did you mean "authorize"?'),
    params: expect.stringMatching(
      /At params.a: A choice needs its "options". At params.b.default: "0.5" is not a whole/,
    ),
    lacks: expect.stringContaining("Cannot find module '../../later'"),
  });
  expect(await preview('fine')).toBe(1);
  await expect(preview('throws')).rejects.toThrow('rowsmith/actions/throws.ts did not load: No key');
  await expect(preview('late')).rejects.toThrow('Jam (rowsmith/actions/late.ts:5)');
  await expect(preview('write')).rejects.toThrow('Did you mean "name"? (rowsmith/actions/write.ts:3)');
  write('later.ts', 'export const n = ;');
  await expect(preview('lacks')).rejects.toThrow('later.ts:1');
  write('later.ts', 'export const n = 2;');
  expect(await preview('lacks')).toBe(2);
});

test('plugins register in the order of their uses, each once, then boot, and stop before a reload', async () => {
  const log = (globalThis.pluginLog = []);
  onTestFinished(() => void delete globalThis.pluginLog);
  const steps = (name, register = '') =>
    `register(r) { pluginLog.push('register ${name}'); ${register} }, boot({ services }) { pluginLog.push('boot ${name} ' + services.rate); return () => pluginLog.push('stop ${name}'); }`;
  const { project, connection, preview, write } = open({
    'rowsmith.json': '{"extensions": {"plugins": ["rowsmith-base"]}}',
    'node_modules/rowsmith-base/package.json': '{"name": "rowsmith-base", "type": "module", "exports": "./index.js"}',
    'node_modules/rowsmith-base/index.js': plugin('base', steps('base')),
    'rowsmith/plugins/a.ts': plugin(
      'a',
      `uses: ['z', 'rowsmith-base'], ${steps('a', "r.action('rate', { title: 'Rate', handle: ({ services }) => services.rate }); r.scope('posts', 'drafts', { status: 'draft' });")}`,
    ),
    'rowsmith/plugins/z/index.ts': `import { rate } from './rate';\n${plugin('z', `uses: ['base'], ${steps('z', "r.service('rate', rate);")}`)}`,
    'rowsmith/plugins/z/rate.ts': 'export const rate = 2;',
    'rowsmith/actions/own.ts': action('({ services }) => services.rat'),
  });
  const first = await contributionsOf(project);
  expect(log.splice(0)).toEqual(['register base', 'register z', 'register a', 'boot base 2', 'boot z 2', 'boot a 2']);
  expect(first.scopes).toEqual({ posts: { drafts: { status: 'draft' } } });
  expect(await queryRows(await connection.database(), 'posts', { __scopes: { drafts: {} } })).toMatchObject([
    { id: 2 },
  ]);
  expect(await preview('rate')).toBe(2);
  await expect(preview('own')).rejects.toThrow('provides a service "rat"');

  write('rowsmith/actions/own.ts', action('() => 1'));
  expect(await preview('own')).toBe(1);
  expect(await contributionsOf(project)).toBe(first);
  expect(log).toEqual([]);
  write('rowsmith/plugins/z/rate.ts', 'export const rate = 3;');
  expect(await preview('rate')).toBe(3);
  expect(log.slice(0, 4)).toEqual(['stop a', 'stop z', 'stop base', 'register base']);
});

test('a plugin that fails takes only its users with it, and leaves nothing behind', async () => {
  const { project } = open({
    'rowsmith.json': '{"extensions": {"plugins": ["not-there"]}}',
    'rowsmith/plugins/a.ts': plugin('a', "uses: ['b']"),
    'rowsmith/plugins/b.ts': plugin('b', "uses: ['a']"),
    'rowsmith/plugins/c.ts': plugin('c', "uses: ['a']"),
    'rowsmith/plugins/d.ts': plugin(
      'd',
      "register(r) { r.templateFunctions('d', { f() {} }); }, boot() { throw new Error('Flat'); }",
    ),
    'rowsmith/plugins/e.ts': plugin('e', "uses: ['nobody']"),
    'rowsmith/plugins/f.ts': plugin(
      'f',
      "uses: [{ name: 'inner' }], register(r) { r.templateFunctions('f', { f() {} }); }",
    ),
    'rowsmith/plugins/g.ts': plugin('g', "register(r) { r.templateFunctions('f', {}); }"),
    'rowsmith/plugins/h.ts': plugin('h', "register(r) { r.importStep('trim', { apply() {} }); }"),
  });
  expect(errorsOf((await extensionsOverview(project)).plugins)).toEqual({
    'not-there': expect.stringContaining('npm install not-there'),
    a: 'Plugins use one another in a cycle: a → b → a.',
    b: 'Plugins use one another in a cycle: a → b → a.',
    c: 'It uses "a", which did not load.',
    d: 'Flat (rowsmith/plugins/d.ts:1)',
    e: expect.stringContaining('It uses "nobody", which is neither'),
    inner: undefined,
    f: undefined,
    g: expect.stringContaining('The namespace "f" is already provided by "f".'),
    h: expect.stringContaining('"trim" is built in'),
  });
  expect(Object.keys((await contributionsOf(project)).templateFunctions)).toEqual(['f']);
});

test('a plugin that hangs is given up', async () => {
  const boot = vi.fn(() => new Promise(() => {}));
  vi.stubGlobal('hang', boot).useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.unstubAllGlobals().useRealTimers());
  const { project } = open({ 'rowsmith/plugins/slow.ts': plugin('slow', 'boot: hang') });
  const loading = loaderOf(project).plugins();
  while (boot.mock.calls.length === 0) await new Promise((resolve) => setImmediate(resolve));
  vi.runAllTimers();
  expect(errorsOf((await loading).entries)).toEqual({ slow: '"boot" took more than 10 s.' });
});

test('patterns keep files from running at all', async () => {
  const boom = 'throw new Error("It ran");';
  const { project, write } = open({
    'rowsmith.json': JSON.stringify({
      extensions: { include: ['actions/**'], exclude: ['dev', 'rowsmith/actions/*-old.ts'] },
    }),
    'rowsmith/actions/keep.ts': action('() => 1'),
    'rowsmith/actions/keep-old.ts': boom,
    'rowsmith/actions/dev/reset.ts': boom,
    'rowsmith/plugins/p.ts': boom,
  });
  const { plugins, actions, excluded } = await extensionsOverview(project);
  expect([plugins, errorsOf(actions)]).toEqual([[], { keep: undefined }]);
  expect(excluded).toEqual(['rowsmith/plugins/p.ts', 'rowsmith/actions/dev/reset.ts', 'rowsmith/actions/keep-old.ts']);
  expect(await contributionsOf(project)).toBe(NO_EXTENSIONS);
  write('rowsmith.json', '{}');
  expect((await extensionsOverview(project)).actions).toHaveLength(3);
});

test('parameters are typed, and all their problems are told at once', async () => {
  const { connection, preview } = open({
    'rowsmith/actions/form.ts': action(
      '({ params }) => params',
      `params: {
        n: { type: 'integer', min: 1, default: 3 }, price: { type: 'decimal' }, on: { type: 'boolean' },
        day: { type: 'date', optional: true }, size: { type: 'choice', options: ['small', 'large'] },
        user: { type: 'row', model: 'users' }, code: { type: 'text', validate: (text) => text === 'x' ? 'Taken.' : undefined },
      },`,
    ),
  });
  const given = { price: '12345678901234567890.10', size: 'large', user: '2', code: ' 007' };
  expect(await preview('form', given)).toEqual({ ...given, n: 3, on: false, day: null, user: 2 });
  const params = {
    n: '9007199254740993',
    price: '1,5',
    on: 'maybe',
    day: '2023-02-29',
    size: 'smal',
    user: '4',
    code: 'x',
    nn: '1',
  };
  const problems = await paramProblems(connection, { name: 'form', params });
  expect(Object.fromEntries(problems.map(({ param, message }) => [param, message]))).toEqual({
    nn: 'The action has no such parameter. Did you mean "n"?',
    n: '"9007199254740993" has more digits than a number keeps.',
    price: '"1,5" is not a number. Write it as 12.5.',
    on: '"maybe" is not true or false.',
    day: '"2023-02-29" is not a date. Write it as 2024-03-10.',
    size: '"smal" is not one of the choices. Did you mean "small"?',
    user: '"users" has no row with the id 4.',
    code: 'Taken.',
  });
  await expect(preview('form', { ...given, n: '0', code: '' })).rejects.toThrow(
    'Parameter "n": It must be at least 1.\nParameter "code": It needs a value.',
  );
});

test('remember keeps a value across runs for its time, and keeps no failure', async () => {
  const { preview } = open({
    'rowsmith/actions/count.ts': `let calls = 0;\n${action(`async ({ remember }) => {
      await remember('kept', 60, () => { if (calls++ === 0) throw new Error('Down'); return calls; }).catch(() => {});
      return [await remember('kept', 60, () => ++calls), await remember('brief', 0, () => ++calls)];
    }`)}`,
  });
  expect([await preview('count'), await preview('count')]).toEqual([
    [2, 3],
    [2, 4],
  ]);
});

test('a result reaches the browser with its secrets masked, and cut short', async () => {
  const { connection } = open({
    'rowsmith/actions/users.ts': action("async ({ db }) => [await db.query('users', { id: 1 }), Array(9000).fill(0)]"),
  });
  const { jobId } = await startPreview(connection, { name: 'users', params: {} });
  expect((await jobsOf(connection).watch(jobId, 60_000)).status).toBe('done');
  const { value, cut } = await resultOf(connection, jobId);
  expect([value[0][0].name, value[0][0].password, value[1].length < 5000, cut]).toEqual([
    'north',
    '••••••••',
    true,
    true,
  ]);
});
