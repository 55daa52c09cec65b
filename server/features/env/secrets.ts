import { MASK } from '../../base/stacks/secrets';
import { isLaravelWord } from '../../readers/dotenv/laravel';
import { splitLines } from '../../readers/dotenv/lines';
import type { Span } from '../../readers/dotenv/types';
import { cutTail, type Sheet } from './items';

const SECRET_NAME =
  /PASS(?:WORD|WD|PHRASE)|SECRET|TOKEN|CREDENTIAL|WEBHOOK|(?:KEYS?|PASS|PWD|SALT)(?:$|[_\d])|(?:^|_)(?:PW|PEPPER|PRIVATE|SIG|SIGNATURE)(?:$|_)|(?:^|_)AUTH(?:ORIZATION)?$/;
const ABOUT_A_SECRET =
  /_(?:TTL|LIFETIME|EXPIRY|EXPIRATION|TIMEOUT|PATH|FILE|LENGTH|ENABLED|TABLE|BROKER|DRIVER|PREFIX)$/;
const ASSIGNMENT = /(?<![\w.-])([\w.-]+)(\\?["'])?[ \t]{0,40}([=:])[ \t]*(\\?["'`])?/g;
const ONLY_A_REFERENCE = /^\$\{\w+\}$/;

function isSecretName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replace(/[.-]/g, '_')
    .toUpperCase();
  return SECRET_NAME.test(words) && !ABOUT_A_SECRET.test(words);
}

/** Whether all of a value is hidden. An empty one, or `null`, gives nothing away. */
export function isSecret(key: string, value: string): boolean {
  return (isSecretName(key) && value !== '' && !isLaravelWord(value)) || value.includes('PRIVATE KEY-----');
}

/** Up to the last `@`, since people leave `@`, `/` and `#` unencoded in passwords. A web address may hold a bare token. */
function urlPassword(text: string): Span | undefined {
  const end = text.lastIndexOf('@');
  const head = /(?<!https?):\/\/[^\s:/]*:|https?:\/\/(?:[^\s:/]*:(?!\d+[/\s,"'])|(?=[^\s:/@]+@))/.exec(
    text.slice(0, end + 1),
  );
  const start = head ? head.index + head[0].length : end;
  return start < end && !ONLY_A_REFERENCE.test(text.slice(start, end)) ? { start, end } : undefined;
}

/** Secrets inside other text: a URL's password, `Password=…;` in a connection string, `"token": "…"` in JSON. */
function innerSecrets(text: string, toLineEnd: boolean): Span[] {
  const spans = [urlPassword(text) ?? []].flat();
  let passed = 0;
  for (const { 0: head, 1: name = '', 2: quotedName, 3: sign, 4: quote, index } of text.matchAll(ASSIGNMENT)) {
    const prose = sign === ':' && !quotedName && /[a-z]/.test(name);
    if (index < passed || prose || !isSecretName(name)) continue;
    const start = index + head.length;
    const rest = text.slice(start);
    const length = toLineEnd ? rest.length : rest.search(quote ? /["'`]|$/ : /[;&\r\n]|$/);
    const value = rest.slice(0, length).replace(/["'`]$/, '');
    if (isSecret(name, value) && !ONLY_A_REFERENCE.test(value)) spans.push({ start, end: start + value.length });
    passed = start + length;
  }
  return spans;
}

/** A text, and which of its characters are secret. Line ends never are, so a masked text keeps its line numbers. */
export class Masked {
  readonly #hidden: Uint8Array;

  constructor(readonly text: string) {
    this.#hidden = new Uint8Array(text.length);
  }

  hide({ start, end }: Span): void {
    this.#hidden.fill(1, start, end);
  }

  hideInner({ start, end }: Span, toLineEnd = false): void {
    for (const inner of innerSecrets(this.text.slice(start, end), toLineEnd)) {
      this.hide({ start: start + inner.start, end: start + inner.end });
    }
  }

  hides({ start, end }: Span): boolean {
    return this.#hidden.subarray(start, end).includes(1);
  }

  /** The text, or a part of it, with `mask` for each secret run of characters. */
  show({ start, end }: Span = { start: 0, end: this.text.length }, mask: (secret: string) => string = () => MASK) {
    let shown = '';
    for (let from = start, to = start; from < end; from = to) {
      while (to < end && this.#hidden[to] === this.#hidden[from]) to++;
      const run = this.text.slice(from, to);
      shown += this.#hidden[from] ? run.replace(/[^\r\n]+/g, mask) : run;
    }
    return shown;
  }
}

export function maskValue(key: string, value: string): string {
  if (isSecret(key, value)) return MASK;
  const masked = new Masked(value);
  masked.hideInner({ start: 0, end: value.length });
  return masked.show();
}

/** Finds a file's secrets: in its values, and in comments and lines that the application rejects or ignores. */
export function maskSheet({ text, items }: Sheet): Masked {
  const masked = new Masked(text);
  const understood = new Uint8Array(text.length);
  for (const { key, state, span, entry } of items) {
    if (state === 'commented') {
      const start = text.indexOf('=', span.start) + 1;
      if (isSecret(key, entry.value ?? '')) masked.hide({ start, end: span.end });
      continue;
    }
    understood.fill(1, span.start, span.end);
    const tail = cutTail(text, entry);
    const { start, end } = entry.valueSpan;
    const quotes = end - start > 1 && /["'`]/.test(text.charAt(start)) && text[start] === text[end - 1] ? 1 : 0;
    const value = { start: start + quotes, end: tail ? end + tail.length : end - quotes };
    if (isSecret(key, (entry.value ?? '') + tail)) masked.hide(value);
    else masked.hideInner(value);
    masked.hideInner({ start: value.end, end: span.end }, true);
  }
  // A secret that has lost its quotes may go on for lines, up to a gap or the next key.
  let spilling = false;
  for (const line of splitLines(text)) {
    if (/^\s*(?:$|#|(?:export )?[A-Z][A-Z\d_]* ?=)/.test(line.text)) spilling = false;
    if (spilling && (!understood[line.start] || /^[\w+/]{16,}=*["']?$/.test(line.text))) masked.hide(line);
    if (!understood[line.start]) masked.hideInner(line, true);
    spilling ||= masked.hides(line) && !/^\s*#/.test(line.text);
  }
  return masked;
}
