import { RowsmithError } from '../../../db/base/errors/errors';
import { readText } from '../../base/files/read-file';
import { typedOf } from '../../readers/dotenv/quoting';
import type { Dialect, Entry } from '../../readers/dotenv/types';
import { editEntry } from './edits';
import { isExample, listFiles, locate } from './files';
import { readSheet, type Sheet } from './items';

export interface Example {
  name: string;
  sheet: Sheet;
}

/** The file that says which keys `name` should have: its own example, or else `.env.example`. */
export function exampleFor(directory: string, name: string, dialect: Dialect): Example | undefined {
  if (isExample(name)) return undefined;
  const examples = listFiles(directory, []).filter(isExample);
  const of = (base: string) => examples.filter((example) => example.replace(/[._-][a-z]+$/, '') === base);
  const [found] = [...of(name), ...of('.env')];
  try {
    return found
      ? { name: found, sheet: readSheet(readText(locate(directory, found).path) ?? '', dialect) }
      : undefined;
  } catch (error) {
    // Opening the example itself says what is wrong with it.
    if (error instanceof RowsmithError) return undefined;
    throw error;
  }
}

/** A key that is commented out was left out on purpose. */
export function missingEntries({ items }: Sheet, example: Sheet): Entry[] {
  const present = new Set(items.map(({ key }) => key));
  return [...new Map(example.entries.map((entry) => [entry.key, entry])).values()].filter(
    ({ key }) => !present.has(key),
  );
}

export function extraKeys({ entries }: Sheet, example: Sheet): string[] {
  const listed = new Set(example.items.map(({ key }) => key));
  return [...new Set(entries.map(({ key }) => key))].filter((key) => !listed.has(key));
}

/** Appends those of `keys` that `text` lacks, with the example's values. */
export function addMissing(text: string, dialect: Dialect, example: Example | undefined, keys: string[]): string {
  if (!example) throw new RowsmithError('NOT_FOUND', 'There is no .env.example to take keys from.');
  return missingEntries(readSheet(text, dialect), example.sheet)
    .filter(({ key }) => keys.includes(key))
    .reduce((before, entry) => {
      const { typed, template } = typedOf(entry, dialect);
      return editEntry(before, { dialect, laravel: false }, { kind: 'add', key: entry.key, value: typed, template });
    }, text);
}
