import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../testing/project-folder';
import { changeSetting, modelPage } from './model-settings';
import { Project } from './project';

const SCHEMA = `
CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT, email TEXT, edits INT, deleted_at TEXT);
CREATE TABLE posts (id INTEGER PRIMARY KEY, editor INT);`;
const USER = String.raw`<?php class User extends \Illuminate\Database\Eloquent\Model {
  protected $hidden = ['email'];
  function getRouteKeyName() { return 'name'; }
}`;

function open(config, options = {}) {
  const files = {
    'app.sqlite': sqliteFile(SCHEMA),
    'rowsmith.json': JSON.stringify(config),
    'app/Models/User.php': USER,
  };
  const directory = projectFolder(files);
  const project = new Project({ directory, url: `sqlite:${join(directory, 'app.sqlite')}`, variables: {}, ...options });
  const connection = project.defaultConnection;
  onTestFinished(() => project.close());
  return { project, connection, written: () => JSON.parse(readFileSync(project.configFile.path, 'utf8')) };
}

test('each fact has its origin, and what does not fit is listed apart', async () => {
  const { connection } = open({ models: { User: { hidden: [], active: 'edit' }, posts: { label: 'nope' } } });
  const page = await modelPage(connection, 'users');
  expect(page.facts.map(({ setting, value, origin, place }) => [setting, value, place ?? origin])).toEqual([
    ['key', '["id"]', 'database'],
    ['label', '["name"]', 'convention'],
    ['hidden', '["email"]', 'app/Models/User.php:2'],
    ['softDelete', 'false', 'app/Models/User.php:1'],
    ['morphType', '"User"', 'app/Models/User.php:1'],
    ['active', '"edit"', 'config'],
    ['hidden', '[]', 'config'],
  ]);
  expect(page.mistakes).toEqual([expect.stringMatching(/at models.User.active: .* Did you mean "edits"\?/)]);
  expect(page.notes).toEqual([{ place: 'app/Models/User.php:3', message: expect.stringContaining('unique index') }]);
});

test('a setting is written only if it brings no mistake, there or elsewhere', async () => {
  const relations = { edited: { hasMany: 'posts', foreignKey: 'editor' } };
  const models = { User: { relations, caches: { edits: { count: 'edited' } }, active: 'old mistake' } };
  const { connection, written } = open({ models });
  const change = (setting, value, entry) => changeSetting(connection, { model: 'users', setting, entry, value });
  await expect(change('label', 'emial')).rejects.toThrow('Did you mean "email"?');
  await expect(change('lable', 'email')).rejects.toThrow('Did you mean "label"?');
  await expect(change('relations', undefined, 'edited')).rejects.toThrow('at models.User.caches.edits');
  expect(written()).toEqual({ models });
  await change('label', 'email');
  expect(written()).toEqual({ models: { User: { ...models.User, label: 'email' } } });

  const locked = open({}, { readOnly: true });
  await expect(changeSetting(locked.connection, { model: 'users', setting: 'label', value: 'email' })).rejects.toThrow(
    '--read-only',
  );
  expect(locked.written()).toEqual({});
});

test('a wrong setting cannot be replaced by another wrong one', async () => {
  const { connection } = open({ models: { users: { label: 'nope' } } });
  await expect(changeSetting(connection, { model: 'users', setting: 'label', value: 'emial' })).rejects.toThrow(
    'emial',
  );
});
