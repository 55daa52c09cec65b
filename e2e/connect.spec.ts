import path from 'node:path';
import { openModel, unsaved } from './support/editing';
import { expect, test } from './support/fixtures';
import { button, cell, expectAccessible, reloadIfShown, sqliteUrl } from './support/screens';
import { serve } from './support/serve';

const PETS = `CREATE TABLE pets (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO pets VALUES (1, 'Rex')`;
const trouble = (page) => page.getByRole('main').getByRole('alert').first();

test.beforeEach(({ expectedErrors }) => {
  expectedErrors.push(/Failed to load resource/);
});

test('names a missing file, and carries on once it is there', async ({ page, openRowsmith, scratch }) => {
  const rowsmith = await openRowsmith({ url: `sqlite:${path.join(scratch, 'journey.sqlite')}` });
  await rowsmith.goto('/browse?model=pets');
  await expect(trouble(page)).toContainText('Cannot connect');
  await expect(trouble(page)).toContainText('journey.sqlite');
  await expectAccessible(page);
  sqliteUrl(scratch, PETS);
  await expect(cell(page, 1, 2)).toHaveText('Rex');
});

test('takes another URL, and says what is wrong with a bad one', async ({ page, openRowsmith, scratch }) => {
  await openRowsmith({ follow: true, project: scratch });
  await expect(trouble(page)).toContainText('No database is set up');
  await page.getByLabel('Another database URL').fill('mongodb://127.0.0.1/pets');
  await button(page, 'Connect').click();
  await expect(page.getByRole('main').getByRole('alert').filter({ hasText: 'mongodb' })).toBeVisible();
  await page.getByLabel('Another database URL').fill(sqliteUrl(scratch, PETS));
  await button(page, 'Connect').click();
  await expect(page.getByRole('table', { name: 'Models' }).getByRole('link', { name: 'pets' })).toBeVisible();
});

test('says when Rowsmith has stopped, and when it has restarted', async ({ page, context, openRowsmith, scratch }) => {
  const url = sqliteUrl(scratch, PETS);
  const rowsmith = await openRowsmith({ url });
  await rowsmith.goto('/browse?model=pets');
  await expect(cell(page, 1, 2)).toHaveText('Rex');
  await expect(page.getByRole('region', { name: 'SQL' })).toContainText('SELECT');
  await rowsmith.stop();
  await reloadIfShown(page);
  await expect(trouble(page)).toContainText('Rowsmith has stopped');

  const again = await serve(['--url', url, '--port', new URL(rowsmith.origin).port], { cwd: rowsmith.project });
  try {
    await expect(trouble(page)).toContainText('Rowsmith was restarted');
    await context.request.get(again.address);
    await expect(cell(page, 1, 2)).toHaveText('Rex');
  } finally {
    await again.stop();
  }
});

test('once Rowsmith has stopped, neither a link nor Back loses a staged edit', async ({
  page,
  openRowsmith,
  scratch,
  expectedErrors,
}) => {
  const rowsmith = await openRowsmith({ url: sqliteUrl(scratch, PETS), follow: true });
  await openModel(page, 'pets');
  await cell(page, 1, 2).click();
  await page.keyboard.type('Fido\n');
  await expect(unsaved(page)).toContainText('1 edited value');
  expectedErrors.push(/ERR_CONNECTION_(REFUSED|RESET)/);
  await rowsmith.stop();

  await page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name: 'History' }).click();
  await expect(page.getByText('The page cannot be opened')).toBeVisible();
  await page.goBack();
  await expect(page).toHaveURL(`${rowsmith.origin}/`);
  await expect(trouble(page)).toContainText('Rowsmith has stopped');
  await expect(unsaved(page)).toContainText('1 edited value');
});
