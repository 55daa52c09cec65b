import { basename, dirname } from 'node:path';
import type { Project } from '../../project/project';
import { saysProduction } from '../../project/setup';
import { lineFinder, splitLines } from '../../readers/dotenv/lines';
import { referencesOf } from '../../readers/dotenv/quoting';
import { resolveValues } from '../../readers/dotenv/values';
import { runGit } from '../../services/git/run-git';
import type { OpenFile } from './draft';
import type { Edit } from './edit-schema';
import { exampleFor, extraKeys, missingEntries } from './example';
import { isExample } from './files';
import { cutTail } from './items';
import { isConfigCached } from './reload';
import { maskSheet } from './secrets';

const MAX_WARNINGS = 100;
const MAX_NAMED = 8;

/** Never holds a value. */
export interface Warning {
  kind:
    | 'rejected'
    | 'ignored'
    | 'unclosed'
    | 'duplicate'
    | 'cut'
    | 'reference'
    | 'overridden'
    | 'production'
    | 'encoding'
    | 'missing'
    | 'extra'
    | 'tracked'
    | 'cached';
  message: string;
  line?: number;
  key?: string;
  /** An edit that deals with it: to this file, unless it names another. */
  fix?: { label: string; edits: Edit[]; file?: string };
}

function named(keys: string[]): string {
  const more = keys.length - MAX_NAMED;
  return keys.slice(0, MAX_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function* lineWarnings({ sheet, reader }: OpenFile): Generator<Warning> {
  const lineAt = lineFinder(sheet.text);
  for (const { at, key, unclosed, message } of sheet.problems) {
    const effect = unclosed ? '' : ' The application would reject the whole file.';
    yield { kind: unclosed ? 'unclosed' : 'rejected', line: lineAt(at), key, message: message + effect };
  }
  if (reader.dialect === 'php') return;
  const read = new Uint8Array(sheet.text.length);
  for (const { span } of sheet.entries) read.fill(1, span.start, span.end);
  for (const [index, { start, text }] of splitLines(sheet.text).entries()) {
    if (read[start] || /^\s*(?:#|$)/.test(text)) continue;
    yield { kind: 'ignored', line: index + 1, message: 'This is not NAME=value, so dotenv ignores it.' };
  }
}

function* entryWarnings(
  { name, sheet, saved, reader, outer, environment }: OpenFile,
  allowWrites: boolean,
): Generator<Warning> {
  const { text, entries } = sheet;
  const php = reader.dialect === 'php';
  const lineAt = lineFinder(text);
  const masked = maskSheet(sheet);
  const winners = new Map(entries.map((entry) => [entry.key, entry]));
  const { runaway } = resolveValues(entries, reader.dialect, outer);
  const wasProduction = saved.entries.some(({ key, value }) => saysProduction(key, value));
  const earlier = new Set<string>();
  for (const entry of entries) {
    const { key, span, valueSpan } = entry;
    const warn = (kind: Warning['kind'], message: string) => ({ kind, message, key, line: lineAt(span.start) });
    const written = text.slice(valueSpan.start, valueSpan.end);
    const quote = /^["'`]/.exec(written)?.[0];
    const winner = winners.get(key) ?? entry;
    if (winner !== entry)
      yield warn('duplicate', `${key} is set again on line ${lineAt(winner.span.start)}, which wins.`);
    if (/\p{Cs}/u.test(written))
      yield warn('encoding', `The value of ${key} has bytes that are not UTF-8. Enter it again.`);
    if (!quote && cutTail(text, entry))
      yield warn('cut', `A # cuts the value of ${key} short. Enter it again to have it quoted.`);
    if (!php && quote && (written.length === 1 || !written.endsWith(quote))) {
      yield warn('unclosed', `The quote of ${key} is not closed at the end of its value, so it becomes part of it.`);
    } else if (quote && /[\r\n][A-Z][A-Z\d]*_[A-Z\d_]*=/.test(written)) {
      yield warn('unclosed', `The value of ${key} takes in the keys below it. Is its closing quote missing?`);
    } else if (php && /[\r\n]/.test(written) && written.endsWith('="')) {
      yield warn(
        'unclosed',
        `Older versions of phpdotenv miss the closing quote of ${key}. Enter it again to mend that.`,
      );
    }
    for (const { name: target, optional } of referencesOf(entry, reader.dialect)) {
      if (optional || target === '' || (php ? earlier : winners).has(target) || Object.hasOwn(outer, target)) continue;
      // In `pa$word`, the name is a part of the password.
      const what = masked.hides(valueSpan) ? 'a name' : target;
      const why = winners.has(target) ? 'is only set further down' : 'is not set';
      yield warn(
        'reference',
        `${key} refers to ${what}, which ${why}, so that part ${php ? 'stays as written' : 'becomes empty'}.`,
      );
    }
    earlier.add(key);
    if (winner !== entry) continue;
    if (runaway.has(key)) yield warn('reference', `The references in ${key} go round in a circle, or grow too large.`);
    const places = environment?.placesOf(key) ?? [];
    if (places.indexOf(name) > 0) yield warn('overridden', `${key} is also set in ${places[0]}, which wins.`);
    if (environment && !allowWrites && !wasProduction && saysProduction(key, entry.value)) {
      yield warn('production', `Once ${key} says production, changing it back here needs --allow-writes.`);
    }
  }
}

function* fileWarnings({ directory }: Project, file: OpenFile): Generator<Warning> {
  const { name, sheet, reader, encoding, environment } = file;
  const toUtf8 = { label: 'Convert to UTF-8', edits: [{ kind: 'to-utf8' as const }] };
  if (encoding.name !== 'utf-8') {
    const effect = encoding.name === 'windows-1252' ? 'garbles its accented letters' : 'cannot read it';
    const message = `${name} is saved as ${encoding.name}. An application that expects UTF-8 ${effect}.`;
    yield { kind: 'encoding', message, fix: toUtf8 };
  } else if (encoding.bom && reader.dialect === 'php') {
    const message = `${name} starts with a byte-order mark, which older versions of phpdotenv reject.`;
    yield { kind: 'encoding', message, fix: { ...toUtf8, label: 'Remove the mark' } };
  }
  if (reader.laravel && !isExample(name) && isConfigCached(directory)) {
    yield {
      kind: 'cached',
      message: 'Laravel’s configuration is cached, so it sees no edit until the configuration is reloaded.',
    };
  }

  const example = exampleFor(directory, name, reader.dialect);
  if (!example) return;
  const elsewhere = (key: string) =>
    environment?.placesOf(key).some((place) => place !== name && environment.fileNames.includes(place));
  const keys = missingEntries(sheet, example.sheet)
    .map(({ key }) => key)
    .filter((key) => !elsewhere(key));
  if (keys.length > 0) {
    const fix = { label: keys.length === 1 ? 'Add it' : 'Add them', edits: [{ kind: 'add-missing' as const, keys }] };
    yield { kind: 'missing', message: `In ${example.name}, but missing here: ${named(keys)}.`, fix };
  }
  const extra = extraKeys(sheet, example.sheet);
  if (extra.length > 0) {
    // An example is committed, so it gets the names alone.
    const edits = extra.map((key) => ({ kind: 'add' as const, key, value: '' }));
    const fix = { label: `Add to ${example.name}`, file: example.name, edits };
    yield { kind: 'extra', message: `Here, but not in ${example.name}: ${named(extra)}.`, fix };
  }
}

/** False without git, too. */
async function isTracked(path: string): Promise<boolean> {
  const args = ['--literal-pathspecs', 'ls-files', '--', basename(path)];
  return (await runGit(dirname(path), args, 3000).catch(() => '')) !== '';
}

export async function warningsOf(project: Project, file: OpenFile): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const source of [lineWarnings(file), entryWarnings(file, project.options.allowWrites ?? false)]) {
    for (const warning of source) if (warnings.push(warning) >= MAX_WARNINGS) break;
  }
  warnings.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (file.bytes && !isExample(file.name) && (await isTracked(file.path))) {
    const message = `${file.name} is tracked by git, so a commit would publish its secrets.`;
    warnings.unshift({ kind: 'tracked', message });
  }
  return [...fileWarnings(project, file), ...warnings];
}
