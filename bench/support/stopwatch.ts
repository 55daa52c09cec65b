import type { Browser, Locator, Page } from '@playwright/test';

const WAITING = { polling: 20, timeout: 120_000 };

const now = () => performance.timeOrigin + performance.now();

/** Runs in each document. Notes the first frame after the text that is waited for has come. */
function watch(): void {
  const look = () => {
    const wanted = sessionStorage.getItem('wanted');
    if (wanted === null || !document.documentElement.textContent.includes(wanted)) return;
    sessionStorage.removeItem('wanted');
    const note = () => sessionStorage.setItem('seen', String(performance.timeOrigin + performance.now()));
    requestAnimationFrame(() => setTimeout(note));
  };
  new MutationObserver(look).observe(document, { childList: true, subtree: true, characterData: true });
}

/** A page with nothing cached and no cookies, for the length of `work`. */
export async function withColdPage<T>(browser: Browser, work: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  await context.addInitScript(watch);
  return work(await context.newPage()).finally(() => context.close());
}

/** Playwright's own wait sleeps for up to half a second between its tries. */
export async function untilPresent(page: Page, selector: string): Promise<void> {
  await page.waitForFunction((wanted) => document.querySelector(wanted) !== null, selector, WAITING);
}

/** Clicks a button as soon as it can be. */
export async function pressWhenReady(page: Page, name: string): Promise<void> {
  const find = (wanted: string) => {
    const button = [...document.querySelectorAll('button')].find(({ textContent }) => textContent.startsWith(wanted));
    const box = button?.disabled === false ? button.getBoundingClientRect() : undefined;
    return box && ([box.x + box.width / 2, box.y + box.height / 2] as const);
  };
  const point = await (await page.waitForFunction(find, name, WAITING)).jsonValue();
  if (point) await page.mouse.click(...point);
}

/** Milliseconds from the start of `work` until `text` has been painted. */
export async function timeUntil(page: Page, text: string, work: () => Promise<void>): Promise<number> {
  const shown = await page.evaluate((wanted) => {
    sessionStorage.removeItem('seen');
    sessionStorage.setItem('wanted', wanted);
    return document.documentElement.textContent.includes(wanted);
  }, text);
  if (shown) throw new Error(`"${text}" is there before the start.`);
  const started = now();
  await work();
  const seen = await page.waitForFunction(() => sessionStorage.getItem('seen'), null, WAITING);
  return Number(await seen.jsonValue()) - started;
}

/** Milliseconds from the pointer's move to `target`, which it clicks at once, until `text` has been painted. */
export async function clickUntil(target: Locator, text: string): Promise<number> {
  const page = target.page();
  await target.scrollIntoViewIfNeeded();
  const box = await target.boundingBox();
  if (!box) throw new Error(`There is nothing to click for "${text}".`);
  return timeUntil(page, text, () => page.mouse.click(box.x + Math.min(box.width / 2, 30), box.y + box.height / 2));
}
