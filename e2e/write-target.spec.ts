import Sqlite from 'better-sqlite3';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { FORUM_MODELS, FORUM_SQL, writeModels } from '../testing/forum';
import { apply, openModel, press, reviewDialog, save, test, unsaved } from './support/editing';
import { expect } from './support/fixtures';
import { button, cell, expectAccessible, sqliteUrl } from './support/screens';

const pets = (name) => `CREATE TABLE pets (id INTEGER PRIMARY KEY, name TEXT, deleted_at DATETIME);
INSERT INTO pets VALUES (1, '${name}', NULL), (2, 'Tom', NULL)`;

/** A project with the databases `a.db` and `b.db`. Gives the function that reads the names in one. */
function twoDatabases(folder) {
  new Sqlite(path.join(folder, 'a.db')).exec(pets('Rex')).close();
  new Sqlite(path.join(folder, 'b.db')).exec(pets('Bella')).close();
  return (file) => {
    const database = new Sqlite(path.join(folder, file));
    const names = database.prepare('SELECT name FROM pets WHERE deleted_at IS NULL').pluck().all();
    database.close();
    return names;
  };
}

async function connect(page, file) {
  await page.getByRole('link', { name: 'Connection', exact: true }).click();
  await page.getByLabel('Another database URL').fill(`sqlite:${file}`);
  await button(page, 'Connect').click();
  await expect(page.getByRole('heading', { name: `Connected to ${file}` })).toBeVisible();
}

test('staged edits wait for their own database', async ({ page, openRowsmith, scratch }) => {
  const namesIn = twoDatabases(scratch);
  await openRowsmith({ follow: true, project: scratch, url: 'sqlite:a.db' });
  await openModel(page, 'pets');
  await cell(page, 1, 2).click();
  await button(page, 'Delete row').click();

  await connect(page, 'b.db');
  await openModel(page, 'pets');
  await expect(cell(page, 1, 2)).toHaveText('Bella');
  await expect(unsaved(page)).toBeHidden();
  await expect(page.getByRole('region', { name: 'Changes kept for sqlite:a.db' })).toContainText('1 row to delete');
  await cell(page, 2, 2).click();
  await press(page, 'Z', 'Enter', 'ControlOrMeta+s');
  await expect(reviewDialog(page)).toContainText('sqlite:b.db');
  await expect(button(page, 'Apply')).toBeEnabled();
  await apply(page);

  await connect(page, 'a.db');
  await expect(unsaved(page)).toContainText('1 row to delete');
  await save(page);
  expect([namesIn('a.db'), namesIn('b.db')]).toEqual([['Tom'], ['Bella', 'Z']]);
  await page.getByRole('link', { name: 'Overview', exact: true }).click();
  const change = (title) => page.getByRole('listitem').filter({ hasText: title });
  await expect(change('Edit pets')).toContainText('sqlite:b.db');
  await expect(change('Delete from pets')).not.toContainText('sqlite:');
});

test('a second tab follows a switch, but not with a form open', async ({
  page,
  context,
  openRowsmith,
  scratch,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 409/);
  const namesIn = twoDatabases(scratch);
  const rowsmith = await openRowsmith({ follow: true, project: scratch, url: 'sqlite:a.db' });
  const second = await context.newPage();
  await second.goto(`${rowsmith.origin}/browse?model=pets`);
  await expect(cell(second, 1, 2)).toHaveText('Rex');
  await connect(page, 'b.db');
  await expect(second.getByText('Rowsmith is now connected to sqlite:b.db')).toBeVisible();
  await expect(cell(second, 1, 2)).toHaveText('Bella');

  await cell(second, 1, 2).click();
  await press(second, 'Shift+Enter');
  await button(second, 'Edit').click();
  await second.getByRole('dialog').getByRole('button', { name: /^name/ }).click();
  await press(second, 'ControlOrMeta+a', 'Z', 'Enter');
  await connect(page, 'a.db');
  await expect(second.getByText('This tab still shows sqlite:b.db')).toBeVisible();
  await button(second, 'Review').click();
  await expect(reviewDialog(second).getByRole('alert')).toContainText('now connected to sqlite:a.db');

  await connect(page, 'b.db');
  await button(second, 'Plan again').click();
  await apply(second);
  expect([namesIn('a.db'), namesIn('b.db')]).toEqual([
    ['Rex', 'Tom'],
    ['Z', 'Tom'],
  ]);
});

test('a staged delete of a row that has changed since is a conflict', async ({ page, openDatabase }) => {
  const database = await openDatabase('sqlite', pets('Rex'));
  await openModel(page, 'pets');
  for (const row of [1, 2]) {
    await cell(page, row, 2).click();
    await button(page, 'Delete row').click();
  }
  await database.sql("UPDATE pets SET name = name || ' II'");
  await press(page, 'ControlOrMeta+s');
  await expect(reviewDialog(page).getByRole('row', { name: 'name Rex Rex II' })).toBeVisible();
  await expect(button(page, 'Apply')).toBeDisabled();
  await expectAccessible(page);
  for (const choice of ['Keep theirs', 'Delete it anyway']) await button(page, choice).first().click();
  await apply(page);
  expect(await database.sql('SELECT name FROM pets WHERE deleted_at IS NULL')).toEqual([['Rex II']]);
});

test('says what a relation or a trash cannot do, and cascades a typed date', async ({
  page,
  openRowsmith,
  scratch,
}) => {
  writeModels(scratch, { ...FORUM_MODELS, Note: 'use SoftDeletes;', Board: 'use SoftDeletes;' });
  const models = { boards: { cascadeDelete: ['threads'] } };
  writeFileSync(path.join(scratch, 'rowsmith.json'), JSON.stringify({ models }));
  const url = sqliteUrl(scratch, `${FORUM_SQL} ALTER TABLE boards ADD deleted_at TEXT`);
  const rowsmith = await openRowsmith({ project: scratch, url });
  const choose = async (menu, item) => {
    await button(page, menu).click();
    await page.getByRole('menuitem', { name: item }).click();
  };

  await rowsmith.goto(`/browse?model=threads&where=${encodeURIComponent('{"__relations":{"likers":{}}}')}`);
  await expect(page.getByRole('note')).toContainText('"likers" of "threads" has a constraint that is not applied');
  await choose('All matching rows', 'Delete all matching rows…');
  await expect(reviewDialog(page).getByRole('alert')).toContainText('It cannot drive a write');
  await button(page, 'Back').click();

  await openModel(page, 'notes');
  await choose('All rows', 'Delete all rows…');
  await expect(reviewDialog(page).getByRole('alert')).toContainText('"notes" has no column "deleted_at"');
  await button(page, 'Back').click();
  await choose('All rows', 'Delete all rows permanently…');
  await apply(page);

  await openModel(page, 'boards');
  await cell(page, 1, 3).click();
  await page.keyboard.type('2024-07-01');
  await press(page, 'Enter', 'ControlOrMeta+s');
  await expect(reviewDialog(page).getByRole('table', { name: 'Trash boards' })).toBeVisible();
  await expect(reviewDialog(page).getByRole('table', { name: 'Trash threads' })).toContainText('2024-07-01');
});
