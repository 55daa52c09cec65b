import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hasPhpdotenv } from '../../../testing/phpdotenv';
import { projectFolder } from '../../../testing/project-folder';
import { Project } from '../../project/project';
import { backupsOf } from './backups';
import { saveDraft } from './draft';
import { envFiles, reveal, viewDraft, writeKey } from './editor';
import { reloadConfiguration } from './reload';

function open(files, options = {}) {
  const project = new Project({ directory: projectFolder(files), variables: {}, ...options });
  onTestFinished(() => project.close());
  const path = (name = '.env') => join(project.directory, name);
  return { project, path, read: (name) => readFileSync(path(name), 'utf8') };
}

describe('saving', () => {
  test.each([
    ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('keeps %s, the mode and the link, and a backup brings every byte back', (_, bytesOf) => {
    const before = bytesOf('# café\nexport A=1 # one\nB=2');
    const { project, path } = open({ 'config/local': before });
    symlinkSync('config/local', path());
    chmodSync(path(), 0o640);
    const { backup } = writeKey(project, {}, 'A', 'x');
    expect(readFileSync(path())).toEqual(bytesOf('# café\nexport A=x # one\nB=2'));
    expect([lstatSync(path()).isSymbolicLink(), statSync(path()).mode & 0o777]).toEqual([true, 0o640]);
    expect(readdirSync(path('config'))).toEqual(['local']);
    expect(statSync(path('.rowsmith/env-backups.sqlite')).mode & 0o777).toBe(0o600);
    saveDraft(project, { edits: [{ kind: 'restore', backup }] });
    expect(readFileSync(path())).toEqual(before);
  });

  test('a Windows-1252 file takes accents only once it is converted', () => {
    const { project, read } = open({ '.env': Buffer.from('A=é\n', 'latin1') });
    expect(() => writeKey(project, {}, 'B', 'é')).toThrow(/Convert it to UTF-8/);
    saveDraft(project, { edits: [{ kind: 'to-utf8' }, { kind: 'add', key: 'B', value: '日' }] });
    expect(read()).toBe('A=é\nB="日"\n');
  });

  test('is refused when the file has changed meanwhile', async () => {
    const { project, path, read } = open({ '.env': 'A=1' });
    const { version } = await viewDraft(project, {});
    writeFileSync(path(), 'A=2');
    expect(() => saveDraft(project, { version, edits: [{ kind: 'add', key: 'B', value: '' }] })).toThrow(
      /changed on disk/,
    );
    expect(read()).toBe('A=2');
  });

  test('backups are pruned by count and by age', () => {
    const { project } = open({ '.env': 'A=0' });
    for (let round = 1; round <= 52; round++) writeKey(project, {}, 'A', String(round));
    const kept = backupsOf(project).list('.env');
    expect([kept.length, backupsOf(project).bytesOf('.env', kept.at(-1).id).toString()]).toEqual([50, 'A=2']);
    vi.setSystemTime(Date.now() + 31 * 86_400_000);
    onTestFinished(() => vi.useRealTimers());
    expect(backupsOf(project).list('.env')).toEqual([]);
  });

  test('read-only mode holds, whichever way APP_ENV changes', () => {
    for (const [start, later, options] of [
      ['production', 'production'],
      ['production', 'local'],
      ['local', 'production'],
      ['local', 'local', { readOnly: true }],
    ]) {
      const { project, path, read } = open({ '.env': `APP_ENV=${start}` }, options);
      writeFileSync(path(), `APP_ENV=${later}`);
      expect(() => writeKey(project, {}, 'APP_ENV', 'dev')).toThrow(/Read-only/);
      expect(read()).toBe(`APP_ENV=${later}`);
    }
  });
});

test('only env files inside the project are opened', async () => {
  const outside = join(projectFolder({ '.env': 'A=1' }), '.env');
  const { project, path } = open({ '.env.example': '', '.env.local': '', '.envrc': '', 'package.json': '{}' });
  expect(envFiles(project)).toEqual({ main: '.env.local', files: ['.env.local', '.env.example'] });
  symlinkSync(outside, path('.env.link'));
  symlinkSync(join(outside, '..'), path('shared'));
  for (const file of [outside, '../.env', 'package.json', '.envrc', '.env.link', 'shared/.env', 'shared/.env.new']) {
    await expect(viewDraft(project, { file }), file).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(() => writeKey(project, { file }, 'A', '2'), file).toThrow(/project/);
  }
});

test.each(['php', 'node', 'expand'])(
  '%s: no secret is in a view, a difference or the list of backups',
  async (dialect) => {
    const text = [
      'DB_PASSWORD=hunter2#hunter2',
      'MAIL_PASSWORD="hunter2 $hunter2" # was PASSWORD=hunter2',
      '# API_TOKEN=hunter2',
      '# See redis://:hunter2@cache',
      'DATABASE_URL=mysql://app:hunter2@hunter2@db/shop',
      'CUT_URL=mysql://app:hunter2#hunter2@db/shop',
      'COPY="x${DB_PASSWORD}${SHELL_SECRET}"',
      'ODBC="Server=db;Password=hunter2;Pooling=true"',
      `JSON='{"private_key": "hunter2"}'`,
      'PEM="-----BEGIN PRIVATE KEY-----\nhunter2\n-----END PRIVATE KEY-----"',
      '# OLD_KEY="hunter2\n# hunter2"',
      'apiKey=hunter2 hunter2',
      'LOST_SECRET="hunter2\nhunter2',
      'AWS_SECRET_ACCESS_KEY=hunter2',
    ].join('\n');
    const { project } = open({ '.env': text }, { variables: { SHELL_SECRET: 'hunter2' } });
    const edits = [{ kind: 'set', item: { key: 'MAIL_PASSWORD', nth: 0 }, value: 'hunter2!' }];
    const views = [
      await viewDraft(project, { dialect, edits }),
      await viewDraft(project, { dialect, edits: [{ kind: 'text', text: '' }] }),
    ];
    saveDraft(project, { dialect, edits });
    expect(JSON.stringify([views, backupsOf(project).list('.env')]).match(/.{0,60}hunter2/g)).toBeNull();
    expect(views[0].difference.flat().filter(({ kind }) => kind !== 'same')).toHaveLength(2);
    expect(views[0].text).toMatch(/mysql:\/\/app:•+\d+•+@db\/shop/);
    expect(reveal(project, { dialect, item: { key: 'MAIL_PASSWORD', nth: 0 } }).value).toBe('hunter2!');
  },
);

test('each kind of mistake gets its warning, and missing keys are added from the example', async () => {
  const { project, read } = open(
    {
      '.env': 'A=1\nA=2\nB=a#b\nC=${NONE}\nD=a b\n',
      '.env.example': 'A=\nB=\nC=\nNAME="${A} app"\n',
      'bootstrap/cache/config.php': '',
      artisan: '',
    },
    { variables: { B: 'shell' } },
  );
  for (const args of [
    ['init', '-q'],
    ['add', '-f', '.env'],
  ])
    execFileSync('git', args, { cwd: project.directory });
  const { warnings } = await viewDraft(project, {});
  expect(warnings.map(({ kind, line }) => `${kind} ${line ?? ''}`.trim())).toEqual([
    'cached',
    'missing',
    'tracked',
    'duplicate 1',
    'cut 3',
    'overridden 3',
    'reference 4',
    'rejected 5',
  ]);
  saveDraft(project, { edits: warnings[1].fix.edits });
  expect(read()).toMatch(/\nNAME="\$\{A\} app"\n$/);
  expect((await viewDraft(project, {})).groups[0].at(-1)).toMatchObject({ value: '${A} app', resolved: '2 app' });

  const node = open({ '.env': 'A="open\nsome words\n', '.env.example': '' });
  expect((await viewDraft(node.project, {})).warnings.map(({ kind }) => kind)).toEqual([
    'extra',
    'unclosed',
    'ignored',
  ]);
});

test('a value with bytes of another encoding is named', async () => {
  const { project } = open({ '.env': Buffer.concat([Buffer.from('A=é\n'), Buffer.from('B=é\n', 'latin1')]) });
  expect((await viewDraft(project, {})).warnings).toMatchObject([{ kind: 'encoding', key: 'B', line: 2 }]);
});

test.skipIf(!hasPhpdotenv)('reloading runs the commands up to a failure, and masks their output', async () => {
  const artisan = `<?php echo $argv[1], ' hunter2'; exit($argv[1] === 'config:cache' ? 3 : 0);`;
  const files = { '.env': 'DB_PASSWORD=hunter2', artisan, 'bootstrap/cache/config.php': '' };
  const job = { signal: new AbortController().signal, onProgress: () => {} };
  expect(await reloadConfiguration(open(files).project, job)).toEqual([
    { command: 'php artisan config:clear', ok: true, output: 'config:clear ••••••••' },
    { command: 'php artisan config:cache', ok: false, output: 'config:cache ••••••••\nIt ended with status 3.' },
  ]);
  await expect(reloadConfiguration(open(files, { readOnly: true }).project, job)).rejects.toThrow(/Read-only/);
});

test('the commands create, set, get, list and unset', () => {
  const { project, read } = open({});
  const cli = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
  const run = (...args) => {
    const { status, stdout } = spawnSync(process.execPath, [cli, 'env', ...args, '--json'], {
      cwd: project.directory,
      env: {},
    });
    return [status, JSON.parse(stdout)];
  };
  expect(run('set', 'API_KEY', '-a $b', '--dialect', 'php')).toEqual([0, { key: 'API_KEY', file: '.env' }]);
  expect(read()).toBe('API_KEY="-a \\$b"\n');
  expect(statSync(join(project.directory, '.env')).mode & 0o777).toBe(0o600);
  expect(run('get', 'API_KEY', '--dialect', 'php')).toEqual([0, { key: 'API_KEY', value: '-a $b' }]);
  expect(run('list')).toEqual([0, [{ key: 'API_KEY', value: '••••••••' }]]);
  expect(run('set', 'A', 'hunter2', 'hunter2')).toEqual([
    2,
    { error: { code: 'USAGE', message: expect.not.stringContaining('hunter2') } },
  ]);
  expect(run('unset', 'API_KEY', '--read-only')).toMatchObject([1, { error: { code: 'READ_ONLY' } }]);
  expect(run('unset', 'API_KEY')[0]).toBe(0);
  expect(run('get', 'API_KEY')).toMatchObject([1, { error: { code: 'NOT_FOUND' } }]);
  run('set', 'A', '', '--env', '.env.staging');
  expect([read(), read('.env.staging')]).toEqual(['', 'A=\n']);
});
