import { blogSql } from '../testing/blog';
import { isAvailable } from '../testing/databases';
import { apply, editor, openModel, press, reviewDialog, save, test } from './support/editing';
import { expect } from './support/fixtures';
import { button, cell, expectAccessible } from './support/screens';

const visit = (page, path, params) => page.goto(new URL(`${path}?${new URLSearchParams(params)}`, page.url()).href);

async function bulk(page, item) {
  await page.getByRole('button', { name: /^All (matching )?rows$/ }).click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

async function updateAll(page, item, column, text) {
  await bulk(page, item);
  await button(page, 'Set a column').click();
  await page.getByRole('option', { name: column }).click();
  await button(page, `New ${column}`).click();
  await editor(page, column).fill(text);
  await press(page, 'Enter');
  await button(page, 'Review').click();
}

test('writes to all matching rows, and the history undoes it', async ({ page, openDatabase }) => {
  const database = await openDatabase('sqlite', blogSql('sqlite'));
  const ids = async (where) => (await database.sql(`SELECT id FROM posts WHERE ${where} ORDER BY id`)).join();
  await visit(page, '/browse', { model: 'posts', where: '{"status":"published"}' });
  await updateAll(page, 'Update all matching rows…', 'labels', 'hot');
  await expect(reviewDialog(page).getByRole('row', { name: 'posts 0 2 0' })).toBeVisible();
  await database.sql("UPDATE posts SET status = 'published' WHERE id = 2");
  await button(page, 'Apply').click();
  await button(page, 'Plan again').click();
  await expect(reviewDialog(page).getByRole('row', { name: 'posts 0 3 0' })).toBeVisible();
  await apply(page);
  expect(await ids("labels = 'hot'")).toBe('1,2,3');

  await bulk(page, 'Delete all matching rows…');
  await apply(page);
  await expect(page.getByText('No rows match this filter')).toBeVisible();
  expect(await ids('deleted_at IS NOT NULL')).toBe('1,2,3,5');
  await page.getByRole('radio', { name: 'Trashed' }).click();
  await expect(page.getByRole('img', { name: 'Trashed' })).toHaveCount(4);
  await cell(page, 3, 4).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Delete row permanently…' }).click();
  await apply(page);
  await cell(page, 1, 4).click();
  await button(page, 'Restore row').click();
  await save(page);
  expect(await ids('deleted_at IS NOT NULL')).toBe('2,5');
  await bulk(page, 'Restore all matching rows…');
  await apply(page);
  expect(await ids('deleted_at IS NULL')).toBe('1,2,4,5,6');

  await page.getByRole('link', { name: 'History' }).click();
  const changes = page.getByRole('navigation', { name: 'Changes' }).getByRole('link');
  const change = page.getByRole('region', { name: 'Change', exact: true });
  await expect(changes).toHaveCount(5);
  await changes.nth(2).click();
  await expect(change.getByRole('table', { name: 'Delete posts' })).toContainText('500 words');
  await expectAccessible(page);
  await button(change, 'Undo').click();
  await apply(page);
  await expect(change.getByText('Undone')).toBeVisible();
  await expect(button(change, 'Undo')).toBeDisabled();
  expect(await ids("title = '500 words'")).toBe('3');

  await database.sql("UPDATE posts SET labels = 'theirs' WHERE id = 1");
  await changes.last().click();
  await expect(change.getByRole('cell', { name: 'a,b becomes hot' })).toBeVisible();
  await button(change, 'Undo').click();
  await expect(reviewDialog(page).getByRole('link', { name: 'posts id 1' })).toBeVisible();
  await expect(button(page, 'Apply')).toBeDisabled();
});

test('the record page edits, links and trashes', async ({ page, openDatabase }) => {
  const engine = isAvailable('postgres') ? 'postgres' : 'sqlite';
  const database = await openDatabase(engine, `${blogSql(engine)} ALTER TABLE post_tag ADD COLUMN weight INT;`);
  const links = () => database.sql('SELECT tag_id, weight FROM post_tag WHERE post_id = 1 ORDER BY tag_id');
  const tick = (name) => page.getByRole('checkbox', { name }).click();
  async function weigh(name, weight) {
    await tick(name);
    await button(page, `weight for ${name}`).press(weight);
    await press(page, 'Enter');
  }
  async function reviewAndApply() {
    await button(page, 'Review').click();
    await apply(page);
  }
  await visit(page, '/record', { model: 'posts', key: '{"id":1}' });
  await button(page, 'Edit title').click();
  await editor(page, 'title').fill('Renamed');
  await press(page, 'Enter');
  await openModel(page, 'posts');
  await expect(cell(page, 1, 4)).toHaveText('Renamed');
  await page.goBack();
  await save(page);
  await expect(page.getByRole('heading', { name: 'Renamed' })).toBeVisible();

  await button(page, 'Attach tags').click();
  await weigh('sale', '5');
  await weigh('unused', '7');
  await page.getByRole('radio', { name: 'Ignore' }).click();
  await expectAccessible(page);
  await reviewAndApply();
  expect(await links()).toEqual([
    ['1', null],
    ['2', null],
    ['3', '7'],
  ]);
  await button(page, 'Attach tags').click();
  await weigh('sale', '5');
  await reviewAndApply();
  await button(page, 'Sync tags').click();
  await tick('food');
  await reviewAndApply();
  expect(await links()).toEqual([
    ['1', '5'],
    ['3', '7'],
  ]);
  await button(page, 'Detach tags').click();
  await page.getByRole('searchbox', { name: 'Search tags' }).fill('unu');
  await expect(page.getByRole('dialog').getByRole('checkbox')).toHaveCount(1);
  await tick('unused');
  await reviewAndApply();
  expect(await links()).toEqual([['1', '5']]);

  await button(page, 'Delete').click();
  await apply(page);
  await expect(page.getByText('Trashed', { exact: true })).toBeVisible();
  await button(page, 'Restore').click();
  await apply(page);
  expect(await database.sql('SELECT title, deleted_at FROM posts WHERE id = 1')).toEqual([['Renamed', null]]);
});

test('a running apply is found again after a reload, and Cancel leaves the rows alone', async ({
  page,
  openDatabase,
}) => {
  // The trigger counts for ever, so the apply cannot end before it is cancelled.
  const database = await openDatabase(
    'sqlite',
    `CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT);
    INSERT INTO notes VALUES (1, 'old');
    CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n;
    CREATE TRIGGER slow AFTER UPDATE ON notes BEGIN SELECT count(*) FROM endless; END;`,
  );
  await openModel(page, 'notes');
  await updateAll(page, 'Update all rows…', 'body', 'new');
  const started = page.waitForResponse((response) => /changes\.(?!plan)/.test(response.url()));
  await button(page, 'Apply').click();
  await started;
  await page.reload();
  await expect(page.getByRole('progressbar', { name: 'Applying' })).toBeVisible();
  await button(page, 'Cancel').click();
  await expect(page.getByText('The change was cancelled')).toBeVisible();
  await expect(page.getByText('Cancelled. Nothing was written.')).toBeVisible();
  expect(await database.sql('SELECT body FROM notes')).toEqual([['old']]);
});
