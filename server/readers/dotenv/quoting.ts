import type { Dialect, Entry } from './types';
import { REFERENCE } from './values';

const BARE = /^[\w.,:/@+=-]*$/;
const PHP_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r' };

/** One way to write a value, and what the dialect's parser must make of it. */
export interface Spelling {
  written: string;
  value: string;
  references: number;
}

/** `${NAME}` is a reference only in a template, where `\${` is the plain text. */
function phpSpellings(typed: string, template: boolean): Spelling[] {
  const value = template ? typed.replaceAll('\\${', '${') : typed;
  const references = template ? (typed.match(/(?<!\\)\$\{/g)?.length ?? 0) : 0;
  const escaped = typed.replace(template ? /\\?\$\{|[\\"$\n\r]/g : /[\\"$\n\r]/g, (special) =>
    special.length > 1 ? special : (PHP_ESCAPES[special] ?? `\\${special}`),
  );
  const forms = [BARE.test(value) && value, `"${escaped}"`, references === 0 && !/['\r\n]/.test(value) && `'${value}'`];
  return forms.flatMap((written) => (written === false ? [] : [{ written, value, references }]));
}

/** dotenv unescapes next to nothing, so the quotes have to suit the value. */
function nodeSpellings(value: string): Spelling[] {
  // A backslash before the closing quote would let the value run on into a line that is added later.
  const quoted = (quote: string, inner: string) =>
    !inner.includes(quote) && !inner.endsWith('\\') && quote + inner + quote;
  const double = quoted('"', value.replaceAll('\n', '\\n').replaceAll('\r', '\\r'));
  const forms = [
    BARE.test(value) && value,
    !/[\\$]/.test(value) && double,
    quoted("'", value),
    quoted('`', value),
    double,
    !/^["'`]/.test(value) && value,
  ];
  return forms.flatMap((written) => (written === false ? [] : [{ written, value, references: 0 }]));
}

/** The forms worth trying, best first. `quote` is the one that the entry has now. The caller reads each back. */
export function spellingsOf(typed: string, dialect: Dialect, template: boolean, quote = ''): Spelling[] {
  const spellings =
    dialect === 'php'
      ? phpSpellings(typed, template)
      : nodeSpellings(dialect === 'expand' && !template ? typed.replaceAll('$', '\\$') : typed);
  const keepsQuote = ({ written }: Spelling) => Number(quote !== '' && written.startsWith(quote));
  return spellings.sort((a, b) => keepsQuote(b) - keepsQuote(a));
}

/** The references in a value. `optional` ones have a default, or only ask whether the name is set. */
export function referencesOf(
  { value, references = [] }: Entry,
  dialect: Dialect,
): { name: string; optional: boolean }[] {
  if (value === null || dialect === 'node') return [];
  if (dialect === 'php') {
    return references.map((at) => ({ name: /^[^}$]{0,200}/.exec(value.slice(at + 2))?.[0] ?? '', optional: false }));
  }
  return Array.from(value.matchAll(new RegExp(REFERENCE, 'g')), ([, braced, bare]) => {
    const [name = '', ...operand] = (braced ?? bare ?? '').split(/:?[+-]/);
    return { name, optional: operand.length > 0 };
  });
}

/** A value as a person would type it: the inverse of `spellingsOf`. */
export function typedOf(entry: Entry, dialect: Dialect): { typed: string; template: boolean } {
  const value = entry.value ?? '';
  const template = referencesOf(entry, dialect).length > 0;
  if (!template) return { typed: dialect === 'expand' ? value.replaceAll('\\$', '$') : value, template };
  if (dialect !== 'php') return { typed: value, template };
  const live = new Set(entry.references);
  return { typed: value.replace(/\$\{/g, (opening, at: number) => (live.has(at) ? opening : '\\${')), template };
}
