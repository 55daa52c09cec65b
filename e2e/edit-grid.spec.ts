import { isAvailable } from '../testing/databases';
import { IS_MYSQL } from '../testing/mysql-product';
import { apply, editor, openModel, paste, press, reviewDialog, save, test, unsaved } from './support/editing';
import { expect } from './support/fixtures';
import { button, cell, expectAccessible } from './support/screens';

const SHOP = `
  CREATE TABLE makers (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
  INSERT INTO makers VALUES (1, 'Ada'), (2, 'Grace');
  CREATE TABLE items (
    id INTEGER PRIMARY KEY, name TEXT, stock INTEGER NOT NULL DEFAULT 3, maker_id INTEGER REFERENCES makers (id),
    password TEXT, story TEXT, doubled INTEGER AS (stock * 2)
  );
  INSERT INTO items VALUES (1, 'Kettle', 10, 1, 'first-secret', hex(zeroblob(5000))), (2, 'Lamp', 20, 1, NULL, NULL);
  CREATE TABLE no_key (name TEXT);
  INSERT INTO no_key VALUES ('twin'), ('twin');`;

test('edits as in a spreadsheet, survives a refusal, applies and undoes', async ({ page, openDatabase }) => {
  const database = await openDatabase('sqlite', SHOP);
  const items = () => database.sql('SELECT name, stock, maker_id, password, length(story) FROM items ORDER BY id');
  const before = await items();
  await openModel(page, 'items');

  await cell(page, 1, 2).click();
  await page.keyboard.type('Teapot');
  await press(page, 'Tab');
  await page.keyboard.type('12,5x');
  await press(page, 'Enter', '9', 'Escape');
  await expect(cell(page, 2, 3)).toHaveText('20');
  await press(page, 'ArrowLeft', 'x', 'Backspace', 'Enter');
  await expect(cell(page, 2, 2)).toHaveText('empty');
  await cell(page, 2, 3).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Set to default' }).click();
  await expect(page.getByRole('grid')).toBeFocused();
  await press(page, 'ArrowRight', 'F2');
  await expect(editor(page, 'maker_id')).toBeFocused();
  await press(page, 'ArrowDown');
  await page.getByRole('option', { name: 'Grace' }).click();
  await expect(cell(page, 2, 4)).toHaveText('2Grace');
  await cell(page, 1, 5).dblclick();
  await expect(editor(page, 'password')).toHaveValue('first-secret');
  await press(page, 'Tab', 'Enter');
  await expect(editor(page, 'story')).toHaveValue('0'.repeat(10_000));
  await press(page, '!', 'Tab', '5');
  await expect(page.getByText('The database computes "doubled".')).toBeVisible();

  await openModel(page, 'no_key');
  await cell(page, 1, 1).dblclick();
  await expect(page.getByRole('region', { name: 'Value' })).toHaveText('twin');
  await press(page, 'Escape');
  await unsaved(page).getByRole('link', { name: 'items' }).click();
  await expect(unsaved(page).getByRole('status')).toHaveText('6 edited values');
  const asked = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  await (await asked).dismiss();

  await button(page, 'Review').click();
  await expect(reviewDialog(page).getByRole('alert')).toContainText('12,5x');
  await button(page, 'Back').click();
  await expect(cell(page, 1, 3)).toHaveAttribute('aria-invalid', 'true');
  await expectAccessible(page);
  await cell(page, 1, 3).click();
  await press(page, '7', 'ControlOrMeta+s');
  await expect(reviewDialog(page).getByRole('cell', { name: 'Kettle becomes Teapot' })).toBeVisible();
  await expectAccessible(page);
  expect(await items()).toEqual(before);
  await press(page, 'ControlOrMeta+Enter');
  await expect(cell(page, 1, 7)).toHaveText('14');
  expect(await items()).toEqual([
    ['Teapot', '7', '1', 'first-secret', '10001'],
    ['', '3', '2', null, null],
  ]);

  await button(page, 'Undo').click();
  await apply(page);
  await expect(cell(page, 1, 2)).toHaveText('Kettle');
  expect(await items()).toEqual(before);
});

test('inserts, duplicates, pastes and deletes, and resolves conflicts', async ({
  page,
  openDatabase,
  expectedErrors,
}) => {
  // The record is read once more under its old key.
  expectedErrors.push(/status of 404.*rows\.record/);
  const database = await openDatabase('sqlite', SHOP);
  await openModel(page, 'items');
  await cell(page, 2, 2).click();
  await paste(page, 'Lantern\t21\r\n"Two\nlines"\t\r\n');
  await cell(page, 1, 2).click();
  await button(page, 'Duplicate row').click();
  await button(page, 'Add row').click();
  await press(page, 'Z', 'Enter', 'ControlOrMeta+z', '0', '0', '7', 'Enter');
  await cell(page, 1, 2).click();
  await button(page, 'Delete row').click();
  await button(page, 'Discard').click();
  await button(page, 'Bring back').click();
  await expect(unsaved(page).getByRole('status')).toHaveText('2 edited values, 3 new rows, 1 row to delete');
  await save(page);
  expect(await database.sql('SELECT id > 2, name, stock, password, length(story) FROM items ORDER BY name')).toEqual([
    ['1', '007', '3', null, null],
    ['1', 'Kettle', '10', 'first-secret', '10000'],
    ['0', 'Lantern', '21', null, null],
    ['1', 'Two\nlines', '3', null, null],
  ]);

  await cell(page, 1, 2).click();
  await paste(page, 'mine\nmine\nmine');
  await database.sql("UPDATE items SET name = 'theirs', stock = 99");
  await press(page, 'ControlOrMeta+s');
  await expect(reviewDialog(page).getByRole('row', { name: 'name Lantern theirs mine' })).toBeVisible();
  for (const choice of ['Restore the row as loaded', 'Keep mine', 'Keep theirs'])
    await button(page, choice).first().click();
  await apply(page);
  expect(await database.sql('SELECT name, stock FROM items ORDER BY id LIMIT 3')).toEqual([
    ['Lantern', '21'],
    ['mine', '99'],
    ['theirs', '99'],
  ]);

  await openModel(page, 'makers');
  await cell(page, 1, 2).click();
  await press(page, 'ControlOrMeta+Backspace', 'ControlOrMeta+s');
  await expect(page.getByRole('link', { name: '2 rows in items' })).toBeVisible();
  await expect(button(page, 'Apply')).toBeDisabled();
  await page.getByRole('link', { name: '2 rows in items' }).click();
  await expect(page.getByRole('grid', { name: 'Rows of items' })).toHaveAttribute('aria-rowcount', '3');
  await button(page, 'Discard').click();

  await cell(page, 1, 2).click();
  await press(page, 'Shift+Enter');
  await button(page, 'Edit id').click();
  await press(page, '0', '0', 'Enter');
  await save(page);
  await expect(page.getByText('id 200', { exact: true })).toBeVisible();
});

test('each type has its editor, and keeps every digit (mysql)', async ({ page, openDatabase }) => {
  test.skip(!isAvailable('mysql'), 'Needs TEST_MYSQL_URL');
  const database = await openDatabase(
    'mysql',
    `CREATE TABLE kinds (
      id BIGINT PRIMARY KEY, amount DECIMAL(30,10), state ENUM('draft', 'live'), labels SET('a', 'b', 'c'),
      active TINYINT(1), doc JSON, at DATETIME(6), bytes BLOB, body TEXT
    );
    INSERT INTO kinds (id) VALUES (9007199254740992);
    INSERT INTO kinds VALUES (9007199254740993, 0, 'draft', 'c', 0, '{"n":9007199254740993,"x":1.10}',
      '2024-03-09 02:30:00.123456', NULL, 'one\r\ntwo');`,
  );
  await openModel(page, 'kinds');
  await cell(page, 2, 2).click();
  await page.keyboard.type('12345678901234567890.0123456789');
  await press(page, 'Tab', 'Enter', 'ArrowDown', 'Tab', 'Enter');
  await page.getByRole('checkbox', { name: 'a', exact: true }).check();
  await editor(page, 'labels').press('Tab');
  await press(page, 't', 'Tab', 'Enter');
  await button(page, 'Indent').click();
  await editor(page, 'doc').press('Tab');
  await press(page, 'Enter');
  await page.getByLabel('Day', { exact: true }).fill('2024-03-10');
  await editor(page, 'at').press('Tab');
  await press(page, 'Enter');
  await page.locator('[type=file]').setInputFiles({ name: 'a.bin', mimeType: '', buffer: Buffer.from([0, 255, 128]) });
  await expect(cell(page, 2, 8)).toHaveText('0x00FF80');
  await press(page, 'ArrowRight', 'Enter', 'Shift+Enter', '3', 'Enter');
  await save(page);
  expect(
    await database.sql(
      'SELECT amount, state, labels, active, doc, CAST(at AS CHAR), HEX(bytes), body FROM kinds ORDER BY id',
    ),
  ).toEqual([
    Array(8).fill(null),
    [
      '12345678901234567890.0123456789',
      'live',
      'a,c',
      '1',
      IS_MYSQL ? '{"n": 9007199254740993, "x": 1.1}' : '{\n  "n": 9007199254740993,\n  "x": 1.10\n}',
      '2024-03-10 02:30:00.123456',
      '00FF80',
      'one\r\ntwo\r\n3',
    ],
  ]);
});

test('read-only mode offers no editing, and says why', async ({ page, openDatabase }) => {
  await openDatabase('sqlite', SHOP, ['--read-only']);
  await openModel(page, 'items');
  await cell(page, 1, 2).click();
  await press(page, 'x', 'Delete', 'ControlOrMeta+Backspace');
  await paste(page, 'pasted');
  await expect(page.getByRole('region', { name: /Notifications/ })).toContainText('read-only');
  await expect(cell(page, 1, 2)).toHaveText('Kettle');
  await expect(unsaved(page)).toBeHidden();
  await expect(page.getByRole('group', { name: 'Edit rows' }).getByRole('button')).toHaveCount(0);
});
