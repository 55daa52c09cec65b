import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseJson } from '../../db/base/errors/json';
import { projectFolder } from '../../testing/project-folder';
import { ConfigFile } from './config-file';
import { editConfig } from './edit-config';

function open(text?, name = 'rowsmith.json') {
  const directory = projectFolder(text === undefined ? {} : { [name]: text });
  const configFile = new ConfigFile(directory);
  const edit = (...edits) => {
    editConfig({ configFile }, ...edits);
    return readFileSync(configFile.path, 'utf8');
  };
  return { directory, configFile, edit };
}

const LABEL = { path: ['models', 'posts', 'label'], value: 'title' };

test.each([undefined, '', ' \n'])('starts a file from %j', (text) => {
  const { edit, configFile, directory } = open(text);
  configFile.read();
  expect(edit(LABEL)).toBe(`${JSON.stringify({ version: 1, models: { posts: { label: 'title' } } }, null, 2)}\n`);
  expect(configFile.read().config.models).toEqual({ posts: { label: 'title' } });
  expect(readdirSync(directory)).toEqual(['rowsmith.json']);
});

test('keeps the mark, the line ends, the tabs and the digits of a file as it was saved', () => {
  const head =
    '\ufeff{\r\n\t"version" :1,\r\n\t"models": {\r\n\t\t"users": {"access": {"id":9007199254740993,"a":1.10}}';
  const tail = '\r\n\t}\r\n}';
  const { edit } = open(head + tail);
  const access = { path: ['models', 'posts', 'access'], value: parseJson('{"id": 18446744073709551615}') };
  expect(edit(access)).toBe(
    `${head},\r\n\t\t"posts": {\r\n\t\t\t"access": {\r\n\t\t\t\t"id": 18446744073709551615\r\n\t\t\t}\r\n\t\t}${tail}`,
  );
  expect(edit({ ...access, value: undefined })).toBe(head + tail);
});

test('replaces, renames and removes in place', () => {
  const { edit } = open('{"models": {"a": {"label": "x"}, "b": {}}}');
  expect(edit({ path: ['models', 'a', 'label'], value: 'y' })).toBe('{"models": {"a": {"label": "y"}, "b": {}}}');
  expect(edit({ path: ['models', 'a'], rename: 'c"' })).toBe('{"models": {"c\\"": {"label": "y"}, "b": {}}}');
  expect(edit({ path: ['models', 'c"'], value: undefined }, { path: ['version'], value: 1 })).toBe(
    '{"models": {"b": {}}, "version": 1}',
  );
  expect(edit({ path: ['queries', 'none'], value: undefined })).toBe('{"models": {"b": {}}, "version": 1}');
});

test.each([
  ['{"version": 1,', LABEL, /not valid JSON/],
  ['{"version": 2}', LABEL, /newer Rowsmith/],
  ['{"modles": {}}', LABEL, /no setting "modles"/],
  ['{}', { ...LABEL, value: 7 }, /at models\.posts\.label/],
  ['{"models": {"a": {}, "b": {"label": "x"}}}', { path: ['models', 'a'], rename: 'b' }, /Duplicate key/],
])('leaves %s untouched', (text, change, message) => {
  const { edit, configFile } = open(text);
  expect(() => edit({ path: ['timezone'], value: 'UTC' }, change)).toThrow(message);
  expect(readFileSync(configFile.path, 'utf8')).toBe(text);
});

test('read-only mode covers the file', () => {
  const { configFile } = open('{}');
  expect(() => editConfig({ configFile, readOnly: 'APP_ENV says production.' }, LABEL)).toThrow('says production');
  expect(readFileSync(configFile.path, 'utf8')).toBe('{}');
});

test.skipIf(process.platform === 'win32')('writes through a link, and keeps the mode', () => {
  const { edit, configFile, directory } = open('{}', 'shared.json');
  chmodSync(join(directory, 'shared.json'), 0o640);
  symlinkSync('shared.json', configFile.path);
  expect(edit(LABEL)).toContain('"title"');
  expect([lstatSync(configFile.path).isSymbolicLink(), statSync(configFile.path).mode & 0o777]).toEqual([true, 0o640]);
});
