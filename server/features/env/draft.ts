import { createHash } from 'node:crypto';
import { RowsmithError } from '../../../db/base/errors/errors';
import { decode, type Encoding } from '../../base/files/encoding';
import { MAX_MEGABYTES, readBytes } from '../../base/files/read-file';
import { replaceFile } from '../../base/files/replace-file';
import type { Project } from '../../project/project';
import { detectDialect, isLaravel } from '../../readers/dotenv/dialect';
import { printEnv } from '../../readers/dotenv/document';
import { Environment } from '../../readers/dotenv/environment';
import type { Dialect, Reader } from '../../readers/dotenv/types';
import type { Variables } from '../../readers/dotenv/values';
import { backupsOf } from './backups';
import { changedKeys } from './difference';
import type { EnvDraft, Edit } from './edit-schema';
import { editEntry } from './edits';
import { addMissing, exampleFor } from './example';
import { locate, type EnvPath } from './files';
import { readSheet, type Sheet } from './items';
import { editText } from './text-mode';

/** A file as it is on disk, and as a draft's edits would leave it. */
export interface OpenFile extends EnvPath {
  reader: Reader;
  detected: Dialect;
  version: string;
  /** Undefined while there is no file. */
  bytes: Buffer | undefined;
  saved: Sheet;
  sheet: Sheet;
  encoding: Encoding;
  result: Buffer;
  /** What the application reads, if this file is part of it. */
  environment: Environment | undefined;
  /** The variables from elsewhere that its references can name. */
  outer: Variables;
}

interface Content {
  text: string;
  encoding: Encoding;
}

const versionOf = (bytes: Buffer | undefined) => (bytes ? createHash('sha256').update(bytes).digest('hex') : 'missing');

function expectVersion(name: string, bytes: Buffer | undefined, version: string): void {
  if (versionOf(bytes) === version) return;
  throw new RowsmithError('CONFLICT', `${name} has changed on disk since it was read, so nothing was written.`);
}

/** Undefined if one of the files cannot be read, which must not keep the others from being edited. */
export function environmentOf({ options }: Project): Environment | undefined {
  try {
    return new Environment(options);
  } catch (error) {
    if (error instanceof RowsmithError) return undefined;
    throw error;
  }
}

/** The file of `--env`; else `.env`, unless the application reads only others. */
export function mainFile(project: Project, environment: Environment | undefined): string {
  const read = environment?.fileNames ?? [];
  if (project.options.env !== undefined) return read[0] ?? project.options.env;
  return read.includes('.env') ? '.env' : (read[0] ?? '.env');
}

function applyEdit(project: Project, name: string, reader: Reader, content: Content, edit: Edit): Content {
  const { text, encoding } = content;
  if (edit.kind === 'restore') return decode(backupsOf(project).bytesOf(name, edit.backup));
  if (edit.kind === 'to-utf8') return { text, encoding: { name: 'utf-8', bom: false } };
  const edited =
    edit.kind === 'text'
      ? editText(text, reader.dialect, edit.text)
      : edit.kind === 'add-missing'
        ? addMissing(text, reader.dialect, exampleFor(project.directory, name, reader.dialect), edit.keys)
        : editEntry(text, reader, edit);
  if (encoding.name === 'windows-1252') {
    const beyondAscii = (from: string) => from.match(/[^\0-\x7f]/g) ?? [];
    const [before, after] = [beyondAscii(text), beyondAscii(edited)];
    const known = new Set(before);
    const typed = 'value' in edit ? beyondAscii(edit.value) : [];
    if (typed.length > 0 || after.length > before.length || after.some((character) => !known.has(character))) {
      const reason = 'which the application reads as UTF-8, so a character beyond ASCII would not come back';
      throw new RowsmithError(
        'INVALID_VALUE',
        `${name} is saved as Windows-1252, ${reason}. Convert it to UTF-8 first.`,
      );
    }
  }
  return { text: edited, encoding };
}

/** Reads a file and makes the draft's edits in memory. */
export function openFile(project: Project, { file, dialect, version, edits = [] }: EnvDraft): OpenFile {
  const { directory } = project;
  const all = environmentOf(project);
  const { name, path } = locate(directory, file ?? mainFile(project, all));
  const bytes = readBytes(path);
  if (version !== undefined) expectVersion(name, bytes, version);

  const onDisk = decode(bytes ?? Buffer.alloc(0));
  const environment = all?.fileNames.includes(name) ? all : undefined;
  const detected = all?.fileNames.length ? all.dialect : detectDialect(directory, onDisk.text);
  const reader = { dialect: dialect ?? detected, laravel: (dialect ?? detected) === 'php' && isLaravel(directory) };
  const content = edits.reduce((before, edit) => applyEdit(project, name, reader, before, edit), onDisk);
  const result = printEnv(content);
  if (result.length > MAX_MEGABYTES * 2 ** 20) {
    throw new RowsmithError(
      'LIMIT_EXCEEDED',
      `${name} would be larger than ${MAX_MEGABYTES} MB, the limit for a settings file.`,
    );
  }

  const saved = readSheet(onDisk.text, reader.dialect);
  const sheet = content.text === saved.text ? saved : readSheet(content.text, reader.dialect);
  const own = new Set([...saved.entries, ...sheet.entries].map(({ key }) => key));
  const outer = Object.fromEntries(
    Object.entries(environment?.all ?? project.options.variables).filter(([key]) => !own.has(key)),
  );
  const edited = { sheet, encoding: content.encoding, result };
  return { name, path, reader, detected, version: versionOf(bytes), bytes, saved, ...edited, environment, outer };
}

export function expectWritable({ readOnly }: Project): void {
  if (readOnly) throw new RowsmithError('READ_ONLY', `Read-only mode covers the env files too. ${readOnly}`);
}

/** Writes a draft, after a backup. `backup` is null if there was no file, or nothing to change. */
export function saveDraft(project: Project, draft: EnvDraft): { file: string; backup: number | null } {
  expectWritable(project);
  const { name, path, bytes, version, saved, sheet, result } = openFile(project, draft);
  if (result.equals(bytes ?? Buffer.alloc(0))) return { file: name, backup: null };
  const backup = backupsOf(project).protect(name, bytes, changedKeys(saved, sheet), () =>
    replaceFile(path, result, { newMode: 0o600, confirm: () => expectVersion(name, readBytes(path), version) }),
  );
  return { file: name, backup };
}
