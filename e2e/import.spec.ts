import { readFile } from 'node:fs/promises';
import { expect, test } from './support/fixtures';
import { button, expectAccessible, sqliteUrl } from './support/screens';

const outcomes = (page) => page.getByRole('group', { name: 'Outcomes' });

async function apply(page) {
  await page.getByRole('dialog', { name: 'Review' }).getByRole('button', { name: 'Apply' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
}

test("the demo's sample is previewed row by row, imported without its rejected rows, and undone", async ({
  page,
  openRowsmith,
  scratch,
}) => {
  const rowsmith = await openRowsmith({ project: scratch, args: ['--demo'], env: { XDG_CACHE_HOME: scratch } });
  await rowsmith.goto('/import');
  await button(page, 'Try spring-fair-customers.csv').click();

  await expect(outcomes(page)).toHaveText('New 6Changed 3Unchanged 2Rejected 4');
  await expect(page.getByRole('combobox', { name: 'Model to import into' })).toHaveText('customers');
  await expect(page.getByLabel('Delimiter')).toHaveValue(';');
  await expect(page.getByLabel('Format of Born on')).toHaveValue('dmy');
  await expect(page.getByRole('table', { name: 'Rows: rejected' }).getByRole('row').nth(1)).toContainText(
    '15No row of "countries" has name "Wales".',
  );
  await expect(button(page, 'Review import')).toBeDisabled();
  await expectAccessible(page);

  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download rejected rows' }).click();
  expect(await readFile(await (await download).path(), 'utf8')).toContain('17;"The same key is at line 11');

  await button(page, 'Changed 3').click();
  await expect(page.getByRole('row', { name: 'Niamh Hughes becomes Niamh Hughes-Reid' })).toBeVisible();
  await page.getByLabel('Skip 4 rejected rows').check();
  await button(page, 'Review import').click();
  await apply(page);
  await expect(page.getByText('4 rejected rows left out.')).toBeVisible();

  await button(page, 'Back to this file').click();
  await expect(outcomes(page)).toHaveText('New 0Changed 0Unchanged 11Rejected 4');
  await button(page, 'Undo').click();
  await apply(page);
  await expect(outcomes(page)).toHaveText('New 6Changed 3Unchanged 2Rejected 4');
});

test('a long file shows its rows as they are scrolled to, and is written whole', async ({
  page,
  openRowsmith,
  scratch,
}) => {
  const rowsmith = await openRowsmith({
    url: sqliteUrl(scratch, 'CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT)'),
  });
  await rowsmith.goto('/import?model=notes');
  const lines = Array.from({ length: 2500 }, (_, at) => `${at + 1},note ${at + 1}\n`);
  const buffer = Buffer.from(`id,body\n${lines.join('')}`);
  await page.getByLabel('File to import').setInputFiles({ name: 'notes.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByRole('cell', { name: 'note 1', exact: true })).toBeVisible();
  await page.getByText('The first 100 of 2,500 are shown.').scrollIntoViewIfNeeded();
  await expect(page.getByRole('cell', { name: 'note 100' })).toBeVisible();
  await button(page, 'Review import').click();
  await apply(page);
  await page.getByRole('link', { name: 'Browse notes' }).click();
  await expect(page.getByRole('status', { name: 'Row count' })).toHaveText('2,500 rows');
});

test('pasted rows are mapped, asked about, given steps and written as chosen', async ({
  page,
  openRowsmith,
  scratch,
  expectedErrors,
}) => {
  const url = sqliteUrl(
    scratch,
    `CREATE TABLE items (id INTEGER PRIMARY KEY, sku TEXT NOT NULL UNIQUE, name TEXT, price DECIMAL(9,3), sold_on DATE, note TEXT);
    INSERT INTO items VALUES (1, 'A1', 'Kept', 1, NULL, NULL)`,
  );
  const rowsmith = await openRowsmith({ url });
  await rowsmith.goto('/import?model=items');

  expectedErrors.push(/status of 422/);
  await page
    .getByLabel('File to import')
    .setInputFiles({ name: 'open.csv', mimeType: 'text/csv', buffer: Buffer.from('sku\nA1\n"B') });
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Line 3: a field opens with a quote');
  await button(page, 'Choose another file').click();

  await expect(button(page, 'Choose a file')).toBeVisible();
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, 'Code\tName\tPrice\tSold on\tRemark\na1\tOther\t1,234\t03/04/2025\tx\nb2\t<b>New</b>\t2,500\t\ty\n');

  await expect(page.getByText('Choose a column for “Code”')).toBeVisible();
  await page.getByRole('combobox', { name: 'Column for Code' }).click();
  await page.getByRole('option', { name: 'sku' }).click();
  await button(page, 'Leave out 1 unknown column').click();
  await button(page, '1.234').click();
  await button(page, '3 April 2025').click();
  await expect(outcomes(page)).toHaveText('New 2Changed 0Unchanged 0Rejected 0');

  await button(page, 'Steps for Code').click();
  await button(page, 'Upper case').click();
  await expect(outcomes(page)).toHaveText('New 1Changed 1Unchanged 0Rejected 0');
  await page.keyboard.press('Escape');
  await page.getByRole('radio', { name: 'Update only' }).click();
  await expect(outcomes(page)).toHaveText('New 0Changed 1Unchanged 0Skipped 1Rejected 0');
  await page.getByRole('radio', { name: 'Upsert' }).click();

  await page.getByRole('combobox', { name: 'Columns to update' }).click();
  await page.getByRole('option', { name: 'name' }).click();
  await page.keyboard.press('Escape');
  await button(page, 'Fixed value').click();
  await page.getByRole('option', { name: 'note' }).click();
  await page.getByLabel('On update, note').fill('repriced');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: 'becomes repriced' })).toBeVisible();
  await button(page, 'Review import').click();
  await apply(page);

  await page.getByRole('link', { name: 'Browse items' }).click();
  await expect(page.getByRole('grid').getByRole('row')).toContainText([
    /sku/,
    /A1Kept1\.2342025-04-03repriced/,
    /B2<b>New<\/b>2\.5NULLNULL/,
  ]);
});
