import { MASK } from '../../base/stacks/secrets';
import { isLaravelWord, unwrapLaravel } from '../../readers/dotenv/laravel';
import { splitLines } from '../../readers/dotenv/lines';
import { typedOf } from '../../readers/dotenv/quoting';
import type { Entry, Reader } from '../../readers/dotenv/types';
import { resolveValues } from '../../readers/dotenv/values';
import type { OpenFile } from './draft';
import type { TypedValue } from './edit-schema';
import type { Item } from './items';
import { isSecret, maskSheet, maskValue, type Masked } from './secrets';

export interface EntryRow extends Required<TypedValue>, Pick<Item, 'key' | 'nth' | 'state'> {
  kind: 'entry';
  line: number;
  /** Part of `value`, or all of it, is a mask. */
  masked: boolean;
  /** What the references come to, masked too. */
  resolved: string | null;
  comment: string;
  /** A later entry has the same key. */
  overridden: boolean;
  unsaved: boolean;
}

/** `text` is a line that is neither an entry nor a comment. */
export type EnvRow = EntryRow | { kind: 'comment' | 'text'; line: number; text: string };

export function typedValue(entry: Entry, { dialect, laravel }: Reader): Required<TypedValue> {
  const { typed, template } = typedOf(entry, dialect);
  const value = laravel ? unwrapLaravel(typed) : typed;
  return { value, template, asText: value !== typed && isLaravelWord(value) };
}

/** The file's values as the application gets them. */
export function realValues({ sheet, reader, outer }: OpenFile, entries = sheet.entries): Map<string, string | null> {
  const { values } = resolveValues(entries, reader.dialect, outer);
  return new Map([...values].map(([key, value]) => [key, reader.laravel && value ? unwrapLaravel(value) : value]));
}

/** Masks go in before references are followed, so a secret stays hidden in every value that names it. */
export function maskedValues(file: OpenFile, masked = maskSheet(file.sheet)): Map<string, string | null> {
  const entries = file.sheet.entries.map((entry) => {
    const { key, value, valueSpan } = entry;
    // A `#` can cut a URL short of the `@` that gives its password away.
    const cut = masked.hides(valueSpan) && maskValue(key, value ?? '') === value;
    return cut || isSecret(key, value ?? '') ? { ...entry, value: MASK, references: [] } : entry;
  });
  const outer = Object.fromEntries(
    Object.entries(file.outer).map(([key, value]) => [key, value && maskValue(key, value)]),
  );
  return new Map(
    [...realValues({ ...file, outer }, entries)].map(([key, value]) => [key, value && maskValue(key, value)]),
  );
}

function shownValue({ key, state, span, entry }: Item, value: string, masked: Masked): string {
  const shown = maskValue(key, value);
  return shown === value && value !== '' && masked.hides(state === 'commented' ? span : entry.valueSpan) ? MASK : shown;
}

/** The file as the table shows it: a group for each run of lines between blank ones. */
export function groupsOf(file: OpenFile): EnvRow[][] {
  const { sheet, saved, reader } = file;
  const masked = maskSheet(sheet);
  const resolved = maskedValues(file, masked);
  const winners = new Map(sheet.entries.map((entry) => [entry.key, entry]));
  const savedLines = new Set(saved.items.map(({ span }) => saved.text.slice(span.start, span.end)));
  const rowOf = (item: Item, line: number): EntryRow => {
    const { key, nth, state, span, entry } = item;
    const typed = typedValue(entry, reader);
    const value = shownValue(item, typed.value, masked);
    const wins = winners.get(key) === entry;
    return {
      kind: 'entry',
      line,
      key,
      nth,
      state,
      ...typed,
      value,
      masked: value !== typed.value,
      resolved: typed.template && wins ? (resolved.get(key) ?? null) : null,
      comment: state === 'active' ? masked.show({ start: entry.valueSpan.end, end: span.end }).trim() : '',
      overridden: state === 'active' && !wins,
      unsaved: !savedLines.has(sheet.text.slice(span.start, span.end)),
    };
  };

  const groups: EnvRow[][] = [[]];
  let [next, passed] = [0, 0];
  for (const [index, line] of splitLines(sheet.text).entries()) {
    const rows: EnvRow[] = [];
    for (let item = sheet.items[next]; item && item.span.start <= line.end; item = sheet.items[++next]) {
      rows.push(rowOf(item, index + 1));
      passed = item.span.end;
    }
    if (rows.length === 0 && line.start >= passed) {
      const text = masked.show(line).trim();
      if (text === '') groups.push([]);
      else rows.push({ kind: text.startsWith('#') ? 'comment' : 'text', line: index + 1, text });
    }
    for (const row of rows) groups.at(-1)?.push(row);
  }
  return groups.filter((rows) => rows.length > 0);
}
