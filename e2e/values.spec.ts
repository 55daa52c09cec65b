import { readFile } from 'node:fs/promises';
import { isAvailable } from '../testing/databases';
import { apply, editor, openModel, press, reviewDialog, save, test } from './support/editing';
import { expect } from './support/fixtures';
import { button, cell } from './support/screens';

async function type(page, row, column, name, text) {
  await cell(page, row, column).dblclick();
  await editor(page, name).fill(text);
  await press(page, 'Enter');
}

async function upload(page, name, contents) {
  await page.goto(new URL('/import?model=items', page.url()).href);
  await page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(contents) });
}

test('a Unix time is edited and reviewed as a date, beside a column named __proto__', async ({
  page,
  openDatabase,
}) => {
  const database = await openDatabase(
    'sqlite',
    `CREATE TABLE posts (id INTEGER PRIMARY KEY, seen DATETIME, __proto__ TEXT); INSERT INTO posts VALUES (1, 1750000000000, 'a')`,
  );
  await openModel(page, 'posts');
  await expect(cell(page, 1, 2)).toHaveText('2025-06-15 15:06:40');
  await type(page, 1, 2, 'seen', '2020-01-01 00:00:00');
  await type(page, 1, 3, '__proto__', 'b');
  await press(page, 'ControlOrMeta+s');
  await expect(
    reviewDialog(page).getByRole('row', { name: '2025-06-15 15:06:40 becomes 2020-01-01 00:00:00' }),
  ).toBeVisible();
  await apply(page);
  expect(await database.sql('SELECT seen, __proto__ FROM posts')).toEqual([['1577836800000', 'b']]);
});

test('a geometry is edited as well-known text', async ({ page, openDatabase }) => {
  test.skip(!isAvailable('mysql'));
  const database = await openDatabase(
    'mysql',
    `CREATE TABLE places (id INT PRIMARY KEY, spot POINT); INSERT INTO places VALUES (1, ST_GeomFromText('POINT(1 2)', 3857))`,
  );
  await openModel(page, 'places');
  await expect(cell(page, 1, 2)).toHaveText('SRID=3857;POINT(1 2)');
  await type(page, 1, 2, 'spot', 'POINT(3 4)');
  await save(page);
  expect(await database.sql('SELECT ST_SRID(spot), ST_AsText(spot) FROM places')).toEqual([['3857', 'POINT(3 4)']]);
});

test('downloaded rejected rows come back with their key, mapping and decimal mark', async ({ page, openDatabase }) => {
  const database = await openDatabase(
    'sqlite',
    `CREATE TABLE items (id INTEGER PRIMARY KEY, ean TEXT UNIQUE, sku TEXT UNIQUE, price DECIMAL(9,3));
    INSERT INTO items VALUES (1, 'old', 'b', 1)`,
  );
  await upload(page, 'items.csv', 'sku;ean;Cost\na;e1;2,50\nb;e2;free\n');
  await page.getByRole('combobox', { name: 'Column for Cost' }).click();
  await page.getByRole('option', { name: /^price/ }).click();
  await page.getByLabel('Match on').selectOption({ label: 'sku' });
  await expect(page.getByText('"free" is not a number.')).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download rejected rows' }).click();
  const rejected = await readFile(await (await download).path(), 'utf8');

  await upload(page, 'items-rejected.csv', rejected.replace(';free;', ';1.250;'));
  await expect(page.getByRole('group', { name: 'Outcomes' })).toContainText('Changed 1');
  await button(page, 'Review import').click();
  await apply(page);
  expect(await database.sql('SELECT ean, price FROM items')).toEqual([['e2', '1250']]);
});
