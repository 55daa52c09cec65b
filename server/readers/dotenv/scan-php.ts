import type { Entry, Problem, Scan, Span } from './types';

const BLANK = ' \t\n\r\v\f\0';
const NAME = /^[\p{Ll}\p{Lu}\p{M}\p{N}_.]+$/u;
const ESCAPES: Record<string, string> = { '"': '"', '\\': '\\', $: '$', n: '\n', r: '\r', t: '\t', f: '\f', v: '\v' };

interface Value {
  value: string;
  references: number[];
  /** How much of the text the value takes up, with its quotes. */
  length: number;
}

function trim(text: string, { start, end }: Span): Span {
  while (start < end && BLANK.includes(text.charAt(start))) start++;
  while (start < end && BLANK.includes(text.charAt(end - 1))) end--;
  return { start, end };
}

function countQuotes(line: string): number {
  return line.replaceAll('\\\\', '').match(/(?<=[^\\])"/g)?.length ?? 0;
}

/** phpdotenv joins lines by counting quotes, before it knows what is a comment. */
function joinLines(text: string): { spans: Span[]; unclosed: Span | undefined } {
  const spans: Span[] = [];
  let open: Span | undefined;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const end = index + line.length;
    if (open === undefined) {
      if (line.includes('="') && countQuotes(line) < 2) open = { start: index, end };
      else spans.push({ start: index, end });
    } else if (line === '"' || countQuotes(line) > 0) {
      spans.push({ start: open.start, end });
      open = undefined;
    }
  }
  return { spans, unclosed: open };
}

/** Gives the value, or what is wrong with it. */
function readValue(written: string): Value | string {
  const quote = /^["']/.exec(written)?.[0];
  const references: number[] = [];
  let value = '';
  let at = quote ? 1 : 0;
  for (; at < written.length; at++) {
    const character = written.charAt(at);
    if (quote ? character === quote : character === '#' || BLANK.includes(character)) break;
    if (quote === '"' && character === '\\') {
      const escaped = ESCAPES[written.charAt(++at)];
      if (escaped === undefined) return 'has a backslash that is not a known escape. Use single quotes, or double it';
      value += escaped;
    } else if (character === '\r') {
      if (written[at + 1] !== '\n') value += '\n';
    } else {
      if (quote !== "'" && written.startsWith('${', at)) references.push(value.length);
      value += character;
    }
  }
  if (quote && at === written.length) return 'has no closing quote';
  const length = quote ? at + 1 : at;
  if (/^[ \t\n\r\v\f]*(?:#|$)/.test(written.slice(length))) return { value, references, length };
  return quote ? 'has text after its closing quote' : 'has a space in it, so it needs quotes';
}

function keySpanOf(text: string, written: Span): Span {
  const name = text.slice(written.start, written.end);
  const exported = name.length > 8 && /^export\s/.test(name);
  const { start, end } = exported ? trim(text, { start: written.start + 6, end: written.end }) : written;
  const quoted = end - start > 2 && `"'`.includes(text.charAt(start)) && text[start] === text[end - 1];
  return quoted ? { start: start + 1, end: end - 1 } : { start, end };
}

function readEntry(text: string, span: Span): Entry | Problem {
  const equals = text.slice(span.start, span.end).indexOf('=');
  const nameEnd = span.start + equals;
  // A name with no `=` is not trimmed.
  const keySpan = keySpanOf(text, equals < 0 ? span : trim(text, { start: span.start, end: nameEnd }));
  const key = text.slice(keySpan.start, keySpan.end);
  const place = { at: span.start, end: span.end };
  if (!NAME.test(key)) return { ...place, message: 'This is not NAME=value with a name that PHP accepts.' };
  if (equals < 0) return { key, value: null, span, keySpan, valueSpan: { start: span.end, end: span.end } };

  const { start, end } = trim(text, { start: nameEnd + 1, end: span.end });
  const read = readValue(text.slice(start, end));
  if (typeof read === 'string') return { ...place, key, message: `The value of ${key} ${read}.` };
  const { value, references, length } = read;
  return { key, value, references, span, keySpan, valueSpan: { start, end: start + length } };
}

/** Finds the entries as phpdotenv does. It gives up at a bad entry; this notes the problem and reads on. */
export function scanPhp(text: string): Scan {
  const scan: Scan = { entries: [], problems: [] };
  const { spans, unclosed } = joinLines(text);
  for (const span of spans) {
    const { start, end } = trim(text, span);
    if (start === end || text[start] === '#') continue;
    const read = readEntry(text, span);
    if ('message' in read) scan.problems.push(read);
    else scan.entries.push(read);
  }
  if (unclosed !== undefined) {
    const key = /^\s*(?:export\s+)?([\w.]+)="/.exec(text.slice(unclosed.start))?.[1];
    const message = 'A quote is never closed, so PHP loses the rest of the file.';
    scan.problems.push({ at: unclosed.start, end: unclosed.end, key, unclosed: true, message });
  }
  return scan;
}
