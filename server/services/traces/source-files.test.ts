import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { projectFolder } from '../../../testing/project-folder';
import { projectPath, readSource } from './source-files';

test('paths from containers and other systems map to the project', () => {
  const directory = projectFolder({ 'app/Cart.php': '', 'src/index.js': '', 'index.js': '', 'vendor/a/b/C.php': '' });
  const mapped = {
    '/var/www/html/app/Cart.php': 'app/Cart.php',
    'C:\\sites\\shop\\app\\Cart.php': 'app/Cart.php',
    '/srv/releases/41/vendor/a/b/C.php': 'vendor/a/b/C.php',
    '/usr/src/app/index.js': 'index.js',
    [pathToFileURL(join(directory, 'index.js')).href]: 'index.js',
    '/app/node_modules/left-pad/src/index.js': null,
    '/app/lib/index.js': null,
    'node:internal/index.js': null,
  };
  for (const [file, path] of Object.entries(mapped)) expect([file, projectPath(directory, file)]).toEqual([file, path]);
});

test('source is served only for code files inside the project', () => {
  const outside = projectFolder({ 'other.js': 'outside' });
  const refused = ['.env', '.env.local.php', 'app.env.js', 'bootstrap/cache/config.php', 'auth.json'];
  const directory = projectFolder({
    ...Object.fromEntries(refused.map((name) => [name, 'secret'])),
    'a.js': '\uFEFFone\r\ntwo\r\n',
  });
  symlinkSync(join(outside, 'other.js'), join(directory, 'link.js'));
  symlinkSync(outside, join(directory, 'linked'));
  symlinkSync(join(directory, '.env'), join(directory, 'settings.js'));
  for (const path of [
    ...refused,
    'link.js',
    'linked/other.js',
    'settings.js',
    join(outside, 'other.js'),
    `../../${outside}/other.js`,
  ]) {
    expect(() => readSource(directory, path, 1)).toThrow('not a code file inside the project');
    expect(projectPath(directory, `/app/${path}`)).toBeNull();
  }
  expect(readSource(directory, 'a.js', 2)).toEqual({ firstLine: 1, lines: ['one', 'two'] });
  expect(() => readSource(directory, 'a.js', 3)).toThrow('has no line 3');
});
