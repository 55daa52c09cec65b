import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const docs = new URL('../docs/', import.meta.url);
const pages = ['../README.md', ...readdirSync(docs, { recursive: true, encoding: 'utf8' })].filter((name) =>
  name.endsWith('.md'),
);

/** The page without its code blocks, where a line that starts with `#` is no heading. */
const proseOf = (page: URL) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

/** The anchors that GitHub gives the page's headings. */
const anchorsOf = (page: URL) =>
  [...proseOf(page).matchAll(/(?<=^#+ ).*$/gm)].map(([title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const resolves = (target: URL) =>
  existsSync(target) && (target.hash === '' || anchorsOf(target).includes(target.hash.slice(1)));

test.each(pages)('every relative link in %s leads to a file and a heading', (name) => {
  const page = new URL(name, docs);
  const links = proseOf(page).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? [];
  expect(links.filter((link) => !resolves(new URL(link, page)))).toEqual([]);
});
