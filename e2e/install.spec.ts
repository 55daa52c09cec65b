import { readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../scripts/root.js';
import { createDatabase, ENGINES, isAvailable } from '../testing/databases';
import { install, pack, run } from '../testing/packed';
import { expect, test } from './support/fixtures';

const require = createRequire(import.meta.url);

/**
 * Checks the types of the examples in docs/reference/library.md, and runs them on each engine. `// =>` gives a result
 * to expect.
 */
async function tryLibrary(application) {
  const { default: ts } = await import('typescript');
  const manual = await readFile(path.join(root, 'docs/reference/library.md'), 'utf8');
  const blocks = (language) =>
    [...manual.matchAll(new RegExp(`^\`{3}${language}\n(.*?)^\`{3}`, 'gms'))].map(([, text]) => text);
  const examples = blocks('ts').join('\n');
  const checked = examples.replace(/^(\s*)(.+); \/\/ => (.+)$/gm, '$1assert.deepEqual($2, $3);');
  expect(checked.match(/assert\.deepEqual/g)).toHaveLength(examples.split('// =>').length - 1);
  const misuse = '// @ts-expect-error\nexport const wrong = async () => (await queryByConditions(Post))[0].nothing;';
  await writeFile(
    path.join(application, 'manual.mts'),
    `import assert from 'node:assert/strict';\n${checked}\n${misuse}`,
  );
  await writeFile(path.join(application, 'rowsmith.json'), blocks('json')[0]);
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--resolveJsonModule', '--types', 'node'];
  const compiler = [require.resolve('typescript/bin/tsc'), ...options, 'manual.mts'];
  const faults = await run(application, process.execPath, compiler).catch(({ stdout }) => stdout);
  expect(faults).toBe('');

  const adapter = await readFile(path.join(root, 'testing/sqlite3.ts'), 'utf8');
  await writeFile(
    path.join(application, 'node_modules/sqlite3.js'),
    ts.transpile(adapter, { module: ts.ModuleKind.CommonJS }),
  );
  for (const engine of ENGINES.filter(isAvailable)) {
    const database = await createDatabase(engine);
    await run(application, process.execPath, ['manual.mjs'], { DATABASE_URL: database.url }).finally(database.drop);
  }

  const probe = `const names = Object.keys(require('rowsmith'));
    console.log(JSON.stringify({ names, files: Object.keys(require.cache) }));`;
  const { names, files } = JSON.parse(await run(application, process.execPath, ['-e', probe]));
  expect(names).toContain('attach');
  expect(names.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
  const unwanted = /node_modules\/(?:@trpc|commander|react|next|sequelize|mysql2|pg|better-sqlite3)\//;
  expect(files.filter((file) => unwanted.test(file))).toEqual([]);
}

const SOURCES = {
  'npm pack': pack,

  /** A repository of the working tree as it is now, committed or not. */
  async 'a git URL'(folder) {
    const repository = path.join(folder, 'rowsmith.git');
    const settings = ['user.name=Test', 'user.email=test@example.test', 'commit.gpgsign=false'];
    const git = ['--git-dir', repository, '--work-tree', root, ...settings.flatMap((setting) => ['-c', setting])];
    await run(folder, 'git', ['init', '--bare', repository]);
    await run(root, 'git', [...git, 'add', '--all']);
    await run(root, 'git', [...git, 'commit', '--no-verify', '--quiet', '--message', 'Snapshot']);
    return `git+${pathToFileURL(repository).href}`;
  },
};

for (const [source, prepare] of Object.entries(SOURCES)) {
  test(`installed from ${source}, it serves the page and queries a database`, async ({
    page,
    scratch,
    openRowsmith,
  }) => {
    test.setTimeout(15 * 60_000);
    const { application, mebibytes } = await install(scratch, await prepare(scratch));

    const installed = path.join(application, 'node_modules/rowsmith');
    const shipped = (await readdir(installed)).filter((name) => !['README.md', 'node_modules'].includes(name));
    expect(shipped.sort()).toEqual(['LICENSE', 'dist', 'package.json']);

    const cache = path.join(scratch, 'cache');
    const command = path.join(installed, 'dist/cli.js');
    const rowsmith = await openRowsmith({
      command,
      project: application,
      args: ['--demo'],
      env: { XDG_CACHE_HOME: cache },
    });
    await rowsmith.goto('/browse?model=countries');
    await expect(page.getByText('United Kingdom')).toBeVisible();

    const [edition] = await readdir(path.join(cache, 'rowsmith'));
    const project = path.join(cache, 'rowsmith', edition, 'shop');
    const query = ['query', 'countries', '{"code": "NO"}', '--json', '--project', project];
    const { rows } = JSON.parse(await run(application, 'npm', ['exec', '--no', '--', 'rowsmith', ...query]));
    expect(rows).toEqual([{ id: 7, name: 'Norway', code: 'NO', currency: 'NOK' }]);

    console.log(`Installed from ${source}: ${mebibytes.toFixed(1)} MiB`);
    expect(mebibytes).toBeLessThanOrEqual(120);

    if (source === 'npm pack') await test.step('the library works as its manual says', () => tryLibrary(application));
  });
}
