import { chmod, mkdir, readdir } from 'node:fs/promises';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { raw } from '../db/base/sql/fragment';
import { Database } from '../db/engine/database';
import { parseUrl } from '../db/engine/settings/url';
import { createDatabase, ENGINES, isAvailable } from '../testing/databases';
import { canStartServer, privateServer } from '../testing/private-server';
import { apply, openModel, reviewDialog, save, test, unsaved } from './support/editing';
import { expect } from './support/fixtures';
import { button, cell, reloadIfShown, sqliteUrl } from './support/screens';

const PETS = `CREATE TABLE pets (id INT PRIMARY KEY, name VARCHAR(40)); INSERT INTO pets VALUES (1, 'Rex'), (2, 'Tom')`;
const NAMES = 'SELECT name FROM pets ORDER BY id';
const trouble = (page) => page.getByRole('main').getByRole('alert').first();

/** The statements of others that wait for a lock. */
const WAITING = {
  mysql: `SELECT COUNT(*) FROM information_schema.processlist
    WHERE db = DATABASE() AND id <> CONNECTION_ID() AND info LIKE '%pets%'`,
  postgres: `SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
};
const waiting = async (database, engine) => Number((await database.sql(WAITING[engine]))[0][0]);

/** Another client, which keeps the locks of its statements until the function that it gives is called. */
async function hold(url, ...statements) {
  if (url.startsWith('sqlite:')) {
    const file = new Sqlite(url.slice('sqlite:'.length)).exec(statements.join(';'));
    return () => file.close();
  }
  const database = await Database.open(parseUrl(url, '/'));
  return new Promise((resolve, reject) => {
    const holding = database.write(async (session) => {
      for (const statement of statements) await session.run(raw(statement));
      session.spoil();
      await new Promise((release) => resolve(() => (release(), holding.finally(() => database.close()))));
    });
    holding.catch(reject);
  });
}

async function rename(page, row, name) {
  await cell(page, row, 2).click();
  await page.keyboard.press('Enter');
  await page.getByRole('textbox', { name: 'name', exact: true }).fill(name);
  await page.keyboard.press('Enter');
}

async function startApplying(page) {
  await page.keyboard.press('ControlOrMeta+s');
  await button(reviewDialog(page), 'Apply').click();
}

test.beforeEach(({ expectedErrors }) => {
  expectedErrors.push(/Failed to load resource/);
});

for (const engine of ['mysql', 'postgres']) {
  test(`a crash of the server loses nothing, while browsing or applying (${engine})`, async ({
    page,
    openRowsmith,
  }) => {
    test.skip(!canStartServer(engine), 'The server is not installed');
    const server = await privateServer(engine);
    try {
      await server.sql(PETS);
      await openRowsmith({ follow: true, url: server.url });
      await openModel(page, 'pets');
      await server.crash();
      await reloadIfShown(page);
      await expect(trouble(page)).toContainText(/refused/i);
      await server.start();
      await expect(cell(page, 1, 2)).toHaveText('Rex');

      await rename(page, 1, 'Max');
      await rename(page, 2, 'Tim');
      const release = await hold(server.url, 'BEGIN', 'UPDATE pets SET name = name WHERE id = 2');
      await startApplying(page);
      await expect.poll(() => waiting(server, engine)).toBe(1);
      await server.crash();
      await release();
      await expect(page.getByText('Nothing was written.')).toBeVisible();
      await server.start();
      expect(await server.sql(NAMES)).toEqual([['Rex'], ['Tom']]);

      await page.keyboard.press('Escape');
      await expect(unsaved(page)).toContainText('2');
      await save(page);
      expect(await server.sql(NAMES)).toEqual([['Max'], ['Tim']]);
    } finally {
      await server.remove();
    }
  });

  test(`an account that may only select can browse, and is told why it cannot write (${engine})`, async ({
    page,
    databases,
    openRowsmith,
  }) => {
    test.skip(!isAvailable(engine), 'The server is not set');
    const database = await createDatabase(engine, PETS);
    const { name } = database;
    // MariaDB would take a client on this machine for its anonymous user, if the account were only for any host.
    const account = engine === 'mysql' ? `${name}@localhost, ${name}@'%'` : name;
    const secret = engine === 'mysql' ? '' : " PASSWORD 'reader'";
    const forget = `${engine === 'postgres' ? `DROP OWNED BY ${name};` : ''} DROP USER ${account}`;
    databases.push({ drop: () => database.sql(forget) }, database);
    await database.sql(`CREATE USER ${account}${secret}; GRANT SELECT ON pets TO ${account}`);
    await openRowsmith({
      follow: true,
      url: Object.assign(new URL(database.url), { username: name, password: secret && 'reader' }).href,
    });

    await openModel(page, 'pets');
    await rename(page, 1, 'Max');
    await startApplying(page);
    await expect(reviewDialog(page)).toContainText(/denied.*Nothing was written/s);
    expect(await database.sql(NAMES)).toEqual([['Rex'], ['Tom']]);
  });
}

for (const engine of ENGINES) {
  test(`a locked table and a changed schema spoil nothing (${engine})`, async ({ page, openDatabase }) => {
    test.skip(!isAvailable(engine), 'The server is not set');
    const database = await openDatabase(engine, PETS);
    await openModel(page, 'pets');
    await rename(page, 1, 'Max');
    const LOCK = {
      sqlite: ['BEGIN IMMEDIATE'],
      mysql: ['LOCK TABLES pets READ'],
      postgres: ['BEGIN', 'LOCK TABLE pets IN EXCLUSIVE MODE'],
    };
    const release = await hold(database.url, ...LOCK[engine]);
    try {
      await startApplying(page);
      if (engine !== 'sqlite') await expect.poll(() => waiting(database, engine)).toBe(1);
      await expect(reviewDialog(page).getByRole('progressbar')).toBeVisible();
      await button(reviewDialog(page), 'Cancel').click();
      await expect(page.getByText('The change was cancelled')).toBeVisible();
      if (engine !== 'sqlite') await expect.poll(() => waiting(database, engine)).toBe(0);
    } finally {
      await release();
    }
    expect(await database.sql(NAMES)).toEqual([['Rex'], ['Tom']]);

    await database.sql('ALTER TABLE pets ADD COLUMN age INT DEFAULT 3');
    await page.keyboard.press('ControlOrMeta+s');
    await apply(page);
    await expect(cell(page, 1, 3)).toHaveText('3');
    await database.sql('ALTER TABLE pets RENAME COLUMN name TO nickname');
    await button(page, 'Reload rows').click();
    await expect(page.getByRole('columnheader', { name: /nickname/ })).toBeVisible();
    await expect(cell(page, 1, 2)).toHaveText('Max');
    await database.sql('DROP TABLE pets');
    await button(page, 'Reload rows').click();
    await expect(page.getByText('There is no model "pets"', { exact: true })).toBeVisible();
  });
}

test('500 tables, 300 columns and a cell of 20 MB just work', async ({ page, openDatabase }) => {
  const numbers = (count) => Array.from({ length: count }, (_, at) => at + 1);
  const database = await openDatabase(
    'sqlite',
    `BEGIN;
    ${numbers(498)
      .map((at) => `CREATE TABLE part${at} (id INTEGER PRIMARY KEY, wide_id INT REFERENCES wide);`)
      .join('\n')}
    CREATE TABLE wide (id INTEGER PRIMARY KEY, ${numbers(299)
      .map((at) => `c${at} INT DEFAULT ${at}`)
      .join()});
    INSERT INTO wide (id) VALUES (1);
    CREATE TABLE pets (id INTEGER PRIMARY KEY, name TEXT, story TEXT);
    INSERT INTO pets VALUES (1, 'Rex', hex(randomblob(10000000)));
    COMMIT`,
  );
  await openModel(page, 'wide');
  await cell(page, 1, 1).click();
  await page.keyboard.press('End');
  await expect(cell(page, 1, 300)).toHaveText('299');
  await cell(page, 1, 300).dblclick();
  await page.getByRole('textbox', { name: 'c299', exact: true }).fill('7');
  await page.keyboard.press('Enter');
  await save(page);
  expect(await database.sql('SELECT c298, c299 FROM wide')).toEqual([['298', '7']]);

  const [[story]] = await database.sql('SELECT story FROM pets');
  await openModel(page, 'pets');
  await expect(cell(page, 1, 3)).toContainText(/(19\.1|20(\.0)?) Mi?B/);
  await cell(page, 1, 1).click();
  await button(page, 'Delete row').click();
  await save(page);
  expect(await database.sql('SELECT id FROM pets')).toEqual([]);
  await button(page, 'Undo').first().click();
  await apply(page);
  expect((await database.sql('SELECT story FROM pets'))[0][0] === story).toBe(true);
});

test('a read-only project folder can be browsed, and a write says why it cannot be kept', async ({
  page,
  openRowsmith,
  scratch,
}) => {
  const project = path.join(scratch, 'my read-only app');
  await mkdir(project);
  await chmod(project, 0o555);
  // Root may write anywhere, until it gives that up.
  const launcher = process.getuid?.() === 0 ? ['setpriv', '--bounding-set', '-dac_override'] : [];
  await openRowsmith({ follow: true, project, url: sqliteUrl(scratch, PETS), launcher });
  await openModel(page, 'pets');
  await rename(page, 1, 'Max');
  await startApplying(page);
  await expect(reviewDialog(page)).toContainText('Check that you may write to the project folder');
  await page.keyboard.press('Escape');
  await expect(unsaved(page)).toBeVisible();
  await page.getByRole('link', { name: 'History' }).click();
  await expect(page.getByText('Nothing has been changed yet')).toBeVisible();
  expect(await readdir(project)).toEqual([]);
});
