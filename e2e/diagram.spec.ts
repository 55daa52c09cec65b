import { wideSchemaSql } from '../testing/wide-schema';
import { expect, test } from './support/fixtures';
import { button, expectAccessible, sqliteUrl } from './support/screens';

const card = (page, name) => page.getByRole('group', { name, exact: true });
const cards = (page) => page.locator('.react-flow__node');
const line = (page, label) => page.getByLabel(label, { exact: true });
const widthOf = async (locator) => (await locator.boundingBox()).width;

test('leads from a structure to its neighbours, and on to their rows', async ({ page, demo }) => {
  await demo.goto('/browse?model=order_items&tab=structure');
  await page.getByRole('link', { name: 'Show in the diagram' }).click();
  await expect(card(page, 'order_items')).toContainText('order_id');
  await expect(card(page, 'order_items')).not.toContainText('line_total');
  await page.getByRole('switch', { name: 'All columns' }).click();
  await expect(card(page, 'order_items')).toContainText('line_total');
  await expectAccessible(page);

  await card(page, 'orders').getByRole('link', { name: 'orders', exact: true }).click();
  await expect(page.getByRole('grid', { name: 'Rows of orders' })).toBeVisible();
  await page.goBack();
  await card(page, 'orders').hover();
  await page.getByRole('link', { name: 'Structure of orders' }).click();
  await expect(page.getByRole('table', { name: 'Indexes' })).toBeVisible();

  await demo.goto('/diagram?model=nothing');
  await expect(page.getByText('There is no model "nothing"')).toBeVisible();
  await button(page, 'All models').click();
  await expect(card(page, 'customers')).toBeInViewport();
});

test('moves to a card that the keyboard reaches', async ({ page, demo }) => {
  await demo.goto('/diagram');
  for (let times = 0; times < 6; times++) await button(page, 'Zoom in').press('Enter');
  const link = card(page, 'countries').getByRole('link', { name: 'countries', exact: true });
  await expect(link).not.toBeInViewport();
  await link.focus();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await expect(link).toBeInViewport({ ratio: 1 });
});

test('stays readable on 200 tables', async ({ page, openRowsmith, scratch }) => {
  await (await openRowsmith({ url: sqliteUrl(scratch, wideSchemaSql()) })).goto('/diagram');
  await expect(page.getByText('30 of 200 models')).toBeVisible();
  await expect(card(page, 'users')).toBeInViewport({ ratio: 1 });
  expect(await widthOf(card(page, 'users'))).toBeGreaterThan(130);

  await page.getByRole('combobox', { name: 'Focus on a model' }).click();
  await page.keyboard.type('shelves');
  await page.keyboard.press('Enter');
  await expect(cards(page)).toHaveCount(2);
  await page.getByRole('radio', { name: '2' }).click();
  await expect(cards(page)).toHaveCount(4);
  await expect(line(page, 'boxes(aisle, bay) → shelves(aisle, bay): many to one')).toBeVisible();
  await expect(line(page, 'boxes(inside) → boxes(id): many to one, optional')).toBeVisible();
  await expect(line(page, 'seals(box_id) → boxes(id): one to one')).toBeVisible();
  await expect(
    line(page, 'labels(box_id) → boxes(id): many to one, inferred').locator('[stroke-dasharray]'),
  ).toHaveCount(1);
  await expect(page.locator('.react-flow__edge [stroke-dasharray]')).toHaveCount(1);

  const before = await card(page, 'boxes').boundingBox();
  await page.mouse.move(400, 200);
  await page.mouse.down();
  await page.mouse.move(450, 200, { steps: 2 });
  await page.mouse.up();
  expect((await card(page, 'boxes').boundingBox()).x).toBeCloseTo(before.x + 50, 0);
  await button(page, 'Zoom in').click();
  await expect.poll(() => widthOf(card(page, 'boxes'))).toBeGreaterThan(before.width);

  await button(page, 'All models').click();
  await expect(cards(page)).toHaveCount(200);
  await expect(card(page, 'constructor')).toBeInViewport();
});
