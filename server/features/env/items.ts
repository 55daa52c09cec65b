import { scanEnv } from '../../readers/dotenv/document';
import { splitLines, type Line } from '../../readers/dotenv/lines';
import type { Dialect, Entry, Scan, Span } from '../../readers/dotenv/types';

/** A key as the editor lists it: in force, commented out, or on a line that the application rejects. */
export interface Item {
  key: string;
  /** Counts the items with this key, from 0. */
  nth: number;
  state: 'active' | 'commented' | 'broken';
  span: Span;
  /** A commented entry points into its own uncommented text. A broken one holds its value as written. */
  entry: Entry;
}

/** The text of an env file, with its entries, its problems and the items that the editor lists. */
export interface Sheet extends Scan {
  text: string;
  /** In the order of the file. */
  items: Item[];
}

const COMMENTED = /^\s*#+[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]?=[ \t]?(["'`]?)/;
const MAX_COMMENTED_LINES = 120;

export function commentOut(text: string): string {
  return text.replace(/(^|\r\n|\r|\n)/g, '$1# ');
}

export function commentIn(text: string): string {
  return text.replace(/^([ \t]*)#+[ \t]*/, '$1').replace(/([\r\n])[ \t]*# ?/g, '$1');
}

function commentedAt(text: string, lines: Line[], index: number, dialect: Dialect): Omit<Item, 'nth'> | undefined {
  const first = lines[index];
  const [head, key = '', quote = ''] = COMMENTED.exec(first?.text ?? '') ?? [];
  if (!first || head === undefined) return undefined;
  let last: Line | undefined = first;
  if (quote && !first.text.includes(quote, head.length)) {
    const following = lines.slice(index + 1, index + MAX_COMMENTED_LINES);
    last = following.find((line) => !/^\s*#/.test(line.text) || line.text.replaceAll(`\\${quote}`, '').includes(quote));
    if (!last || !/^\s*#/.test(last.text)) return undefined;
  }
  const span = { start: first.start, end: last.end };
  const { entries, problems } = scanEnv(commentIn(text.slice(span.start, span.end)), dialect);
  const [entry] = entries;
  if (!entry || entries.length > 1 || problems.length > 0) return undefined;
  const prose = !quote && /[a-z]/.test(key) && /\s/.test(entry.value ?? '');
  return prose ? undefined : { key, state: 'commented', span, entry };
}

function brokenItem(text: string, key: string, span: Span): Omit<Item, 'nth'> {
  const written = text.slice(span.start, span.end);
  const equals = written.indexOf('=');
  const keyStart = span.start + written.lastIndexOf(key, equals - key.length);
  const keySpan = { start: keyStart, end: keyStart + key.length };
  const valueSpan = { start: span.start + equals + 1, end: span.end };
  return { key, state: 'broken', span, entry: { key, value: written.slice(equals + 1), span, keySpan, valueSpan } };
}

export function readSheet(text: string, dialect: Dialect): Sheet {
  const scan = scanEnv(text, dialect);
  const found = [
    ...scan.entries.map((entry) => ({ key: entry.key, state: 'active' as const, span: entry.span, entry })),
    ...scan.problems.flatMap(({ key, at, end }) => (key ? [brokenItem(text, key, { start: at, end })] : [])),
  ];
  const taken = new Uint8Array(text.length);
  for (const { span } of found) taken.fill(1, span.start, span.end);
  const lines = splitLines(text);
  for (const [index, { start }] of lines.entries()) {
    const item = taken[start] ? undefined : commentedAt(text, lines, index, dialect);
    if (!item) continue;
    found.push(item);
    taken.fill(1, item.span.start, item.span.end);
  }
  const counts = new Map<string, number>();
  const items = found
    .sort((a, b) => a.span.start - b.span.start)
    .map((item) => {
      const nth = counts.get(item.key) ?? 0;
      counts.set(item.key, nth + 1);
      return { ...item, nth };
    });
  return { text, ...scan, items };
}

/** The text from a `#` that follows a value with no space, which the application takes for a comment. */
export function cutTail(text: string, { valueSpan, span }: Entry): string {
  const touches = text[valueSpan.end] === '#' && /\S/.test(text.charAt(valueSpan.end - 1));
  return touches ? text.slice(valueSpan.end, span.end).trimEnd() : '';
}
