import type { Entry, Scan, Span } from './types';

// dotenv reads a file with one backtracking expression, which takes quadratic time on some input.
// These steps accept the same text in linear time.
const SPACE = /\s*/y;
const HEAD = /(export\s+)?([\w.-]+)(?:\s*=|:(?:\r\n|\s))/y;
const UNQUOTED = /[^#\r\n]*/y;
const AFTER_QUOTE = /[^\S\r\n\u2028\u2029]*(?:#|$)/my;
const REST_OF_LINE = /.*/y;
const QUOTES = ['"', "'", '`'];

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function skip(pattern: RegExp, text: string, at: number): number {
  return at + (matchAt(pattern, text, at)?.[0].length ?? 0);
}

/** A quoted value closes at the last quote that ends its line, up to the first with no backslash before it. */
function quotedSpan(text: string, from: number): Span | undefined {
  const start = skip(SPACE, text, from);
  const quote = text.charAt(start);
  if (!QUOTES.includes(quote)) return undefined;
  let span: Span | undefined;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (matchAt(AFTER_QUOTE, text, at + 1)) span = { start, end: at + 1 };
    if (text[at - 1] !== '\\') break;
  }
  return span;
}

function unquotedSpan(text: string, from: number): Span {
  const written = text.slice(from, skip(UNQUOTED, text, from)).trimEnd();
  const end = from + written.length;
  return { start: end - written.trimStart().length, end };
}

function valueOf(written: string): string {
  const first = written.charAt(0);
  const wrapped = written.length > 1 && QUOTES.includes(first) && written.endsWith(first);
  const value = (wrapped ? written.slice(1, -1) : written).replace(/\r\n?/g, '\n');
  return first === '"' ? value.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : value;
}

function lineStart(text: string, at: number): number {
  let start = at;
  while (start > 0 && matchAt(REST_OF_LINE, text.charAt(start - 1), 0)?.[0]) start--;
  return start;
}

/** Finds the entries as dotenv does. It ignores what it does not understand, so there are no problems. */
export function scanNode(text: string): Scan {
  const entries: Entry[] = [];
  let at = skip(SPACE, text, 0);
  while (at < text.length) {
    const head = matchAt(HEAD, text, at);
    let end = skip(REST_OF_LINE, text, at);
    if (head) {
      const [whole, prefix = '', key = ''] = head;
      const keyStart = at + prefix.length;
      const valueSpan = quotedSpan(text, at + whole.length) ?? unquotedSpan(text, at + whole.length);
      end = skip(REST_OF_LINE, text, valueSpan.end);
      entries.push({
        key,
        value: valueOf(text.slice(valueSpan.start, valueSpan.end)),
        span: { start: lineStart(text, at), end },
        keySpan: { start: keyStart, end: keyStart + key.length },
        valueSpan,
      });
    }
    at = skip(SPACE, text, end);
  }
  return { entries, problems: [] };
}
