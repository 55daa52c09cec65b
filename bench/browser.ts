import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Browser, type Locator, type Page } from '@playwright/test';
import { withAdminer } from './support/adminer';
import { compared, interleave, limited, type Figure } from './support/figures';
import type { Fixture } from './support/fixture';
import { copyPosts, expectImported, writePostsFile } from './support/posts-file';
import { inScratchFolder, withDashboard } from './support/processes';
import { clickUntil, pressWhenReady, timeUntil, untilPresent, withColdPage } from './support/stopwatch';

/** A person looks at a page before clicking in it. */
const PAUSE_MS = 1000;
const FILE_ROWS = 100_000;
/** The first release took 2.0 to 2.8 times as long as Adminer to start. A fifth more than that is allowed. */
const MOST_START_RATIO = 3.36;

const md5 = (id: number) => createHash('md5').update(String(id)).digest('hex');
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** How the same things are done in each of the two. */
interface Tool {
  start<T>(url: string, work: (address: string) => Promise<T>): Promise<T>;
  /** A CSS selector. */
  tableLink(table: string): string;
  lastPage(page: Page): Locator;
  /** The address of the posts that are published, given that of the first page. */
  published(address: string): string;
  sortLink(page: Page, column: string): Locator;
  /** Opens the import of posts, and gives what carries it out. */
  openImport(page: Page, address: string): Promise<(file: string) => Promise<void>>;
  /** What it says at the end. */
  imported: string;
}

const rowsmith: Tool = {
  start: (url, work) => withDashboard(url, ({ address }) => work(address)),
  tableLink: (table) => `nav a[href$="model=${table}"]`,
  lastPage: (page) => button(page, 'Last page'),
  published: (address) => address.replace('/?', `/browse?model=posts&where={"status":"published"}&`),
  sortLink: (page, column) => page.getByRole('columnheader').getByText(column, { exact: true }),
  async openImport(page, address) {
    await page.goto(address.replace('/?', '/import?model=posts&'));
    return async (file) => {
      await page.getByLabel('File to import').setInputFiles(file);
      await pressWhenReady(page, 'Review import');
      await pressWhenReady(page, 'Apply');
    };
  },
  imported: 'Browse posts',
};

const adminer: Tool = {
  start: withAdminer,
  tableLink: (table) => `#tables a[href$="select=${table}"]`,
  lastPage: (page) => page.getByRole('link', { name: 'last', exact: true }),
  published: (address) => `${address}&select=posts&where[0][col]=status&where[0][op]==&where[0][val]=published`,
  sortLink: (page, column) => page.locator('thead').getByRole('link', { name: column, exact: true }),
  async openImport(page, address) {
    await page.goto(`${address}&select=posts`);
    await page.locator('a[href="#import"]').click();
    await page.locator('select[name=separator]').selectOption('csv');
    return async (file) => {
      await page.locator('input[name=csv_file]').setInputFiles(file);
      await page.locator('input[name=import]').click();
    };
  },
  imported: 'have been imported',
};

async function measures(browser: Browser, fixture: Fixture, file: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  type Journey = (tool: Tool, page: Page, address: string) => Promise<number>;
  const visit = (tool: Tool, journey: Journey, url = fixture.url) =>
    withColdPage(browser, (page) => tool.start(url, (address) => journey(tool, page, address)));
  async function race(measure: string, most: number, round: (tool: Tool) => Promise<number>) {
    const times = await interleave(...[rowsmith, adminer].map((tool) => () => round(tool)));
    figures.push(compared(measure, times, 'Adminer', most));
  }
  const openComments = (tool: Tool, page: Page) => clickUntil(page.locator(tool.tableLink('comments')), md5(1));

  await race('Process start to rows', MOST_START_RATIO, (tool) =>
    withColdPage(browser, (page) => {
      const started = performance.now();
      return tool.start(fixture.url, async (address) => {
        await page.goto(address, { waitUntil: 'commit' });
        await untilPresent(page, tool.tableLink('comments'));
        return performance.now() - started + (await openComments(tool, page));
      });
    }),
  );

  await race('Open `comments` (3M rows)', 1.5, (tool) =>
    visit(tool, async (_, page, address) => {
      await page.goto(address);
      await sleep(PAUSE_MS);
      return openComments(tool, page);
    }),
  );

  await race('Last page', 0.1, (tool) =>
    visit(tool, async (_, page, address) => {
      await page.goto(address);
      await openComments(tool, page);
      await sleep(PAUSE_MS);
      // Adminer's last page has 50 rows, and ours opens at the first of its 100.
      return clickUntil(tool.lastPage(page), md5(tool === adminer ? 2_999_951 : 2_999_901));
    }),
  );

  await race('Filter and sort `posts`', 0.4, (tool) =>
    visit(tool, async (_, page, address) => {
      await page.goto(tool.published(address));
      await sleep(PAUSE_MS);
      // The first click sorts upwards, which shows the same rows as before.
      await tool.sortLink(page, 'created_at').click();
      await sleep(PAUSE_MS);
      return clickUntil(tool.sortLink(page, 'created_at'), md5(999_997));
    }),
  );

  await race('100,000-row CSV', 1, async (tool) => {
    await copyPosts(fixture, FILE_ROWS / 2);
    const journey: Journey = async (_, page, address) => {
      const carryOut = await tool.openImport(page, address);
      await sleep(PAUSE_MS);
      return timeUntil(page, tool.imported, () => carryOut(file));
    };
    const time = await visit(tool, journey, fixture.scratchUrl);
    await expectImported(fixture, FILE_ROWS);
    return time;
  });

  const scriptBytes = await visit(rowsmith, async (tool, page, address) => {
    await page.goto(address.replace('/?', '/browse?model=comments&'));
    await page.getByText(`Comment ${md5(1)}`).waitFor();
    await sleep(PAUSE_MS);
    return page.evaluate(() =>
      (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
        .filter(({ name }) => new URL(name).pathname.endsWith('.js'))
        .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0),
    );
  });
  return [...figures, limited('Script for the grid, as sent', scriptBytes / 1000, 'kB', 330)];
}

/** Against Adminer in a real browser. Each round has a new server process and a new browser profile. */
export async function browser(fixture: Fixture): Promise<Figure[]> {
  const args = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const launched = await chromium.launch({ executablePath: process.env.BENCH_BROWSER, args });
  return inScratchFolder((folder) => {
    const file = join(folder, 'posts.csv');
    writePostsFile(file, FILE_ROWS);
    return measures(launched, fixture, file);
  }).finally(() => launched.close());
}
