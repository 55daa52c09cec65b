import { createAccount } from '../testing/accounts';
import { createDatabase, isAvailable } from '../testing/databases';
import { apply, openModel, press, reviewDialog, test } from './support/editing';
import { expect } from './support/fixtures';
import { button, cell, expectAccessible } from './support/screens';

const PETS = `CREATE TABLE pets (id INT PRIMARY KEY, name VARCHAR(40) UNIQUE, age INT CHECK (age >= 0));
INSERT INTO pets VALUES (1, 'Rex', 3), (2, 'Tom', 4)`;

test('the review names the rows and columns that a constraint would refuse', async ({ page, openDatabase }) => {
  await openDatabase('sqlite', PETS);
  await openModel(page, 'pets');
  await cell(page, 1, 2).click();
  await press(page, 'T', 'o', 'm', 'Enter');
  await cell(page, 2, 3).click();
  await press(page, '-', '1', 'Enter', 'ControlOrMeta+s');

  const refused = reviewDialog(page).getByRole('table', { name: 'Refused rows' }).getByRole('row');
  await expect(refused.filter({ hasText: 'Row id 1' })).toContainText('name');
  await expect(refused.filter({ hasText: 'Row id 2' })).toContainText('age');
  await expect(reviewDialog(page).getByLabel(/^Refused: /)).toHaveCount(2);
  await expect(button(reviewDialog(page), 'Apply')).toBeDisabled();
  await expectAccessible(page);
});

test('a change with no undo says so first, and offers none (postgres)', async ({ page, openRowsmith }) => {
  test.skip(!isAvailable('postgres'));
  const database = await createDatabase('postgres', PETS);
  const account = await createAccount(database, 'GRANT SELECT, UPDATE, DELETE ON pets TO $account');
  try {
    await openRowsmith({ follow: true, url: account.url });
    await openModel(page, 'pets');
    await cell(page, 1, 2).click();
    await button(page, 'Delete row').click();
    await page.keyboard.press('ControlOrMeta+s');
    await expect(reviewDialog(page).getByText('This account may not insert into "pets".')).toHaveCount(1);
    await apply(page);
    await expect(page.getByRole('region', { name: /^Notifications/ })).toContainText('1 row deleted');
    await expect(button(page, 'Undo')).toBeHidden();

    await page.getByRole('link', { name: 'History', exact: true }).click();
    await expect(page.getByRole('main')).toContainText('This account may not insert into "pets".');
    await expect(button(page, 'Undo')).toBeDisabled();
  } finally {
    await page.close();
    await database.drop();
    await account.drop();
  }
});
