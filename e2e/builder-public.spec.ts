import { ENGINES } from '../testing/databases';
import { hasPublicFixture, loadPublicFixture } from '../testing/public-fixtures';
import {
  addTo,
  addWhere,
  builder,
  clipboard,
  gridRows,
  pick,
  row,
  setOperator,
  sqlPanel,
  valueIn,
} from './support/builder';
import { expect, test } from './support/fixtures';
import { button } from './support/screens';

let database;
test.afterEach(async () => {
  await database?.drop();
  database = undefined;
});

/** The rows that the engine's own client gives for the SQL that the panel copies. */
async function copiedRows(page, width) {
  await expect(sqlPanel(page)).toHaveAttribute('aria-busy', 'false');
  await button(page, 'Copy SQL').click();
  return database.client(await clipboard(page)).map((fields) => fields.slice(0, width));
}

for (const engine of ENGINES) {
  test(`a nested filter on Chinook gives the rows of plain SQL (${engine})`, async ({ page, openRowsmith }) => {
    test.skip(!hasPublicFixture(engine), 'Needs PUBLIC_FIXTURES and the engine.');
    database = await loadPublicFixture('chinook', engine);
    const named = (name) => (engine === 'postgres' ? name.replace(/\B[A-Z]/g, '_$&').toLowerCase() : name);
    const [track, genre, composer, length, title] = ['Track', 'GenreId', 'Composer', 'Milliseconds', 'Name'].map(named);
    await (await openRowsmith({ url: database.url })).goto(`/browse?model=${track}`);

    await addWhere(page, genre);
    await page.getByRole('combobox', { name: /^Pick from/ }).click();
    await pick(page, 'Jazz');
    await button(builder(page), 'Add OR group').click();
    const either = row(page, 'OR group');
    await addTo(either, composer);
    await valueIn(row(page, composer)).fill('davis');
    await addTo(either, length);
    await setOperator(row(page, length), 'is more than');
    await valueIn(row(page, length)).fill('400000');
    await button(builder(page), 'Add OR group').click();
    await button(either.last(), 'NOT').click();
    await addTo(row(page, 'NOT OR group'), title);
    await valueIn(row(page, title)).fill("'");

    const expected = await database.sql(`
      SELECT ${named('TrackId')} FROM ${track}
      WHERE ${genre} = 2 AND (LOWER(${composer}) LIKE '%davis%' OR ${length} > 400000) AND NOT (${title} LIKE '%''%')
      ORDER BY 1`);
    expect(expected.length).toBeGreaterThan(10);
    await expect.poll(() => gridRows(page, 1)).toEqual(expected);
    expect(await copiedRows(page, 1)).toEqual(expected);
  });
}

test('the ten customers with most spent, among those who rented a comedy (mysql)', async ({ page, openRowsmith }) => {
  test.skip(!hasPublicFixture('mysql'), 'Needs PUBLIC_FIXTURES and MariaDB.');
  database = await loadPublicFixture('sakila', 'mysql');
  await (await openRowsmith({ url: database.url })).goto('/browse?model=customer');

  await addWhere(page, 'rental');
  for (const relation of ['inventory', 'film', 'category']) {
    await button(page, 'Follow a further relation').click();
    await pick(page, relation);
  }
  await addTo(row(page, 'Related rental.inventory.film.category'), 'name');
  await valueIn(page).fill('Comedy');
  await setOperator(page, 'is');

  await button(builder(page), 'Join').click();
  await pick(page, 'payment');
  await button(builder(page), 'Columns').click();
  await pick(page, 'customer_id', 'last_name', 'Sum of', 'payment.amount');
  await page.keyboard.press('Escape');
  await button(builder(page), 'Sort').click();
  await pick(page, 'SUM(payment.amount)');
  await button(page, 'SUM(payment.amount), ascending').click();
  await button(builder(page), 'Limit').click();
  await valueIn(page, 'Most rows').fill('10');

  const comedy = `
    SELECT customer_id FROM rental JOIN inventory USING (inventory_id) JOIN film_category USING (film_id)
    JOIN category USING (category_id) WHERE name = 'Comedy'`;
  const spending = (where) => `
    SELECT customer_id, last_name, SUM(amount) FROM customer JOIN payment USING (customer_id)
    WHERE ${where} GROUP BY 1, 2 ORDER BY 3 DESC, 1 LIMIT 10`;
  const expected = await database.sql(spending(`customer_id IN (${comedy})`));
  expect(expected).toHaveLength(10);
  await expect.poll(() => gridRows(page, 3)).toEqual(expected);
  expect(await copiedRows(page, 3)).toEqual(expected);

  // Big spenders have rented nearly everything, so the other side shows that the filter is at work.
  await page.getByLabel('How many').selectOption({ label: 'has no' });
  await expect.poll(() => gridRows(page, 3)).toEqual(await database.sql(spending(`customer_id NOT IN (${comedy})`)));
});
