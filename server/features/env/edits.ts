import { RowsmithError } from '../../../db/base/errors/errors';
import { MASK } from '../../base/stacks/secrets';
import { scanEnv } from '../../readers/dotenv/document';
import { wrapLaravel } from '../../readers/dotenv/laravel';
import { lineEnding, lineFinder } from '../../readers/dotenv/lines';
import { spellingsOf } from '../../readers/dotenv/quoting';
import type { Dialect, Entry, Reader, Span } from '../../readers/dotenv/types';
import type { Edit, ItemName, TypedValue } from './edit-schema';
import { commentIn, commentOut, cutTail, readSheet, type Item, type Sheet } from './items';

export type EntryEdit = Extract<Edit, { item: ItemName } | { kind: 'add' }>;

/** A text to try, and what it must hold in the edited place. */
interface Attempt {
  text: string;
  reads?: string;
}

/** Only recent versions of phpdotenv read names beyond ASCII, so none is ever written. */
const NAMES = { php: /^[\w.]+$/, node: /^[\w.-]+$/, expand: /^[\w.-]+$/ };

// No message here repeats a value, or a name that was refused: that may be a pasted KEY=secret.
const refusal = (message: string) => new RowsmithError('INVALID_VALUE', message);
const splice = (text: string, { start, end }: Span, part: string) => text.slice(0, start) + part + text.slice(end);
const reading = (key: string, value: string | null, references = 0) => JSON.stringify([key, value, references]);
const readingOf = ({ key, value, references }: Entry) => reading(key, value, references?.length);

export function findItem({ items }: Sheet, { key, nth }: ItemName): Item {
  const item = items.find((candidate) => candidate.key === key && candidate.nth === nth);
  if (!item) throw new RowsmithError('NOT_FOUND', `${key} is no longer in the file.`);
  return item;
}

/** The first attempt in which the application would read the edit, and everything outside `place` as before. */
function readBack(sheet: Sheet, dialect: Dialect, place: Span, attempts: Attempt[]): string | undefined {
  const before = sheet.entries.filter(({ span }) => span.start < place.start).map(readingOf);
  const after = sheet.entries.filter(({ span }) => span.start >= place.end).map(readingOf);
  return attempts.find(({ text, reads }) => {
    const { entries, problems } = scanEnv(text, dialect);
    const expected = [...before, ...(reads === undefined ? [] : [reads]), ...after];
    return problems.length <= sheet.problems.length && entries.map(readingOf).join() === expected.join();
  })?.text;
}

function disturbed({ text, problems }: Sheet, key: string): never {
  const unclosed = problems.find((problem) => problem.unclosed);
  const cause = unclosed
    ? `The quote on line ${lineFinder(text)(unclosed.at)} is never closed`
    : 'A stray quote would change how other lines are read';
  throw new RowsmithError('INVALID_FILE', `${key} cannot be changed safely. ${cause}. Correct that first.`);
}

function checkName(sheet: Sheet, key: string, dialect: Dialect): void {
  if (!NAMES[dialect].test(key) || key === '__proto__') {
    throw refusal(
      `A name can hold only ASCII letters, digits, ${dialect === 'php' ? '"_" and "."' : '"_", "." and "-"'}.`,
    );
  }
  if (sheet.items.some((item) => item.key === key && item.state !== 'commented')) {
    throw refusal(`${key} is already set. Edit that entry instead.`);
  }
}

function writeValue(
  sheet: Sheet,
  { dialect, laravel }: Reader,
  { key, value, template = false, asText = false }: TypedValue & { key: string },
  target: { place: Span; quote?: string; textWith: (written: string) => string },
): string {
  if (value.includes(MASK.slice(4))) throw refusal(`The value of ${key} holds a mask (${MASK}). Give the real value.`);
  if (value.includes('\0')) throw refusal(`The value of ${key} holds a NUL character, which no variable can.`);
  if (/\p{Cs}/u.test(value)) throw refusal(`The value of ${key} is not valid Unicode.`);
  const spellings = spellingsOf(laravel ? wrapLaravel(value, asText) : value, dialect, template, target.quote).filter(
    ({ written, value: meant }) => scanEnv(`KEY=${written}\n`, dialect).entries[0]?.value === meant,
  );
  if (spellings.length === 0) {
    throw refusal(
      `dotenv cannot hold this value of ${key}. It needs quotes, and dotenv has no way to escape a final backslash, ` +
        'or the quotes and line breaks that it has. Encode the value, as Base64 for example.',
    );
  }
  const attempts = spellings.map(({ written, value: meant, references }) => {
    return { text: target.textWith(written), reads: reading(key, meant, references) };
  });
  return readBack(sheet, dialect, target.place, attempts) ?? disturbed(sheet, key);
}

function add(sheet: Sheet, reader: Reader, edit: Extract<Edit, { kind: 'add' }>): string {
  checkName(sheet, edit.key, reader.dialect);
  const { text } = sheet;
  const ending = lineEnding(text);
  const at = edit.after ? findItem(sheet, edit.after).span.end : text.length;
  const place = { start: at, end: at };
  const lead = at === 0 || /[\r\n]/.test(text.charAt(at - 1)) ? '' : ending;
  const exported =
    sheet.entries.length > 0 && sheet.entries.every(({ span }) => text.startsWith('export ', span.start));
  const head = `${lead}${exported && edit.key.length > 1 ? 'export ' : ''}${edit.key}=`;
  const textWith = (written: string) => splice(text, place, head + written + (edit.after ? '' : ending));
  return writeValue(sheet, reader, edit, { place, textWith });
}

function set(sheet: Sheet, reader: Reader, { key, state, span, entry }: Item, edit: TypedValue): string {
  const { text } = sheet;
  if (state === 'broken') {
    // Emptied first, because an unclosed quote hides the entries that the new value must leave alone.
    const mended = readSheet(splice(text, entry.valueSpan, ''), reader.dialect);
    const item = mended.items.find((candidate) => candidate.span.start === span.start && candidate.state === 'active');
    return item ? set(mended, reader, item, edit) : disturbed(sheet, key);
  }
  const tail = cutTail(text, entry);
  const { start, end } = entry.valueSpan;
  // A value that is given again with the part that `#` cut off takes that part's place.
  const replaced = { start, end: tail && edit.value.endsWith(tail) ? end + tail.length : end };
  const sign = entry.value === null ? '=' : '';
  const gap = start === end && !tail && text[end] === '#' ? ' ' : '';
  const quote = /^["'`]/.exec(text.slice(start, end))?.[0];
  const textWith = (written: string) => splice(text, replaced, sign + written + gap);
  return writeValue(sheet, reader, { ...edit, key }, { place: span, quote, textWith });
}

function withLineEnd(text: string, { start, end }: Span): Span {
  return { start, end: end + (/^(?:\r\n|\r|\n)/.exec(text.slice(end, end + 2))?.[0].length ?? 0) };
}

/** Changes one entry and no other character. The result has been read back in the dialect. */
export function editEntry(text: string, reader: Reader, edit: EntryEdit): string {
  const sheet = readSheet(text, reader.dialect);
  if (edit.kind === 'add') return add(sheet, reader, edit);
  const item = findItem(sheet, edit.item);
  const { key, state, span, entry } = item;
  if (edit.kind !== 'remove' && (state === 'commented') !== (edit.kind === 'uncomment')) {
    throw refusal(state === 'commented' ? `${key} is commented out.` : `${key} is not commented out.`);
  }
  const checked = (attempt: Attempt) => readBack(sheet, reader.dialect, span, [attempt]) ?? disturbed(sheet, key);
  // Taking a broken line away may bring back the entries that it hid, which is the point of doing so.
  const without = (result: string) => (state === 'broken' ? result : checked({ text: result }));
  const lines = text.slice(span.start, span.end);
  switch (edit.kind) {
    case 'set':
      return set(sheet, reader, item, edit);
    case 'rename': {
      checkName(sheet, edit.key, reader.dialect);
      const reads = state === 'broken' ? undefined : readingOf({ ...entry, key: edit.key });
      return checked({ text: splice(text, entry.keySpan, edit.key), reads });
    }
    case 'remove':
      return without(splice(text, withLineEnd(text, span), ''));
    case 'comment':
      return checked({ text: splice(text, span, commentOut(lines)) });
    case 'uncomment':
      return checked({ text: splice(text, span, commentIn(lines)), reads: readingOf(entry) });
  }
}
