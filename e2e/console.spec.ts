import { blogSql } from '../testing/blog';
import { createDatabase, isAvailable } from '../testing/databases';
import { expect, test } from './support/fixtures';
import { button, cell, expectAccessible } from './support/screens';

const editor = (page) => page.getByRole('textbox', { name: 'SQL' });
const failure = (page) => page.getByRole('main').getByRole('alert');

async function run(page, text) {
  await editor(page).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
  await page.keyboard.press('ControlOrMeta+Enter');
}

test('writes, runs and explains statements on the demo', async ({ page, demo, expectedErrors }) => {
  expectedErrors.push(/status of (400|422)/);
  let runs = 0;
  page.on('request', (request) => (runs += Number(request.url().includes('console.run'))));
  await demo.goto(`/console?sql=${encodeURIComponent("SELECT 9007199254740993 AS a, '<b>' AS a")}`);
  await expect(page.getByText('From a link')).toBeVisible();
  await expect(editor(page)).toContainText('9007199254740993');
  expect(runs).toBe(0);
  await button(page, 'Run').click();
  await expect(cell(page, 1, 1)).toHaveText('9007199254740993');
  await expect(cell(page, 1, 2)).toHaveText('<b>');

  await demo.goto('/console');
  await expect(button(page, 'customers')).toBeVisible();
  for (const [typed, offered] of [
    ['SELECT id FROM custom', /^customers/],
    [' c WHERE c.ema', /^email/],
    [' IS NOT NULL ORDER BY creat', /^created_at/],
  ]) {
    await editor(page).pressSequentially(typed);
    await page.getByRole('listbox').getByRole('option', { name: offered }).first().click();
  }
  await expect(editor(page)).toHaveText('SELECT id FROM customers c WHERE c.email IS NOT NULL ORDER BY created_at');
  await button(page, 'Explain').click();
  await expect(page.getByRole('region', { name: 'Plan of the statement' })).toContainText(/full scan/i);

  await run(page, "SELECT 'first';\nSELECT 'second'");
  await expect(cell(page, 1, 1)).toHaveText('second');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(cell(page, 1, 1)).toHaveText('first');

  await run(page, 'SELECT 1;\nSELECT nmae FROM customers');
  await expect(failure(page)).toContainText('Line 2, column 8');
  await expect(page.locator('.cm-fault')).toHaveText('nmae');
  await run(page, 'DELETE FROM orders');
  await expect(failure(page)).toContainText('DELETE changes rows');

  await run(page, "SELECT 'hush' AS api_token, printf('%.5000c', 'x') || 'end' AS long FROM orders, customers");
  await expect(page.getByText('Stopped at the limit of 1,000 rows')).toBeVisible();
  await expectAccessible(page);
  await cell(page, 2, 2).dblclick();
  await expect(page.getByRole('region', { name: 'Value' })).toHaveText(`${'x'.repeat(5000)}end`);
  await page.keyboard.press('Escape');
  await expect(cell(page, 1, 1).getByRole('img', { name: 'Hidden secret' })).toBeVisible();
  await cell(page, 1, 1).dblclick();
  await button(page, 'Reveal').click();
  await expect(page.getByRole('region', { name: 'Value' })).toHaveText('hush');

  await page.reload();
  await expect(editor(page)).toContainText('api_token');
  await button(page, 'Recent').click();
  await page.getByRole('button', { name: "SELECT 'second'" }).click();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(cell(page, 1, 1)).toHaveText('second');
});

test('Cancel and the time limit end the statement on the server (postgres)', async ({
  page,
  openRowsmith,
  expectedErrors,
}) => {
  test.skip(!isAvailable('postgres'));
  expectedErrors.push(/status of 504/);
  const database = await createDatabase('postgres', blogSql('postgres'));
  const sleepers = () =>
    database.sql("SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'");
  try {
    await (await openRowsmith({ url: database.url })).goto('/console');
    await run(page, 'SELECT pg_sleep(100)');
    await expect.poll(sleepers).toHaveLength(1);
    await button(page, 'Cancel').click();
    await expect(page.getByText('The statement was cancelled')).toBeVisible();
    await expect.poll(sleepers).toHaveLength(0);

    await page.getByRole('combobox', { name: 'Time limit' }).selectOption('Stop after 1 s');
    await button(page, 'Run').click();
    await expect(failure(page)).toContainText('time limit of 1 s');
    await expect.poll(sleepers).toHaveLength(0);
  } finally {
    await page.close();
    await database.drop();
  }
});
