import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { RowsmithError } from '../../../../db/base/errors/errors';
import { isObject, parseJson } from '../../../../db/base/errors/json';
import type { Catalog } from '../../../../db/model/catalog/catalog';
import { withSavedOptions } from '../../../../db/tools/import/rejected/read';
import { inOneReading } from '../../../../db/tools/import/source';
import { stepKind } from '../../../../db/tools/import/steps';
import type {
  ColumnOptions,
  MappingOptions,
  Mode,
  ReadOptions,
  Spelling,
  Step,
} from '../../../../db/tools/import/types';
import { upsertChange } from '../../../../db/tools/import/upsert';
import { RejectedFile } from '../../../features/import/rejected-file';
import { textOrFile } from '../arguments';
import type { Invocation } from '../command';
import { runChange, type WriteOptions } from '../run-change';

type Texts<Name extends string> = Partial<Record<Name, string>>;

export interface UpsertFlags
  extends
    WriteOptions,
    Texts<'key' | 'update' | 'onUpdate' | 'rejected' | 'null' | 'encoding' | 'delimiter' | 'sheet' | 'headerLine'>,
    Partial<Record<'map' | 'ignore' | 'step' | 'decimal' | 'dateOrder', string[]>> {
  mode?: Mode;
  format?: 'csv' | 'tsv' | 'json' | 'ndjson' | 'xlsx';
  skipInvalid?: boolean;
}

function usage(message: string): never {
  throw new RowsmithError('USAGE', message);
}

const listOf = (text?: string) => text?.split(',').flatMap((name) => name.trim() || []);

function pairOf(flag: string, text: string, at = text.indexOf('=')): [string, string] {
  return at < 1
    ? usage(`${flag} takes a header, "=" and a value, not "${text}".`)
    : [text.slice(0, at), text.slice(at + 1)];
}

/** `replace:a:b`. The last argument takes the rest, colons and all. */
function stepOf(catalog: Catalog, text: string): Step {
  const [step = '', ...parts] = text.split(':');
  const last = stepKind(catalog, step).args.length - 1;
  return {
    step,
    args: last >= 0 && parts.length > last ? [...parts.slice(0, last), parts.slice(last).join(':')] : parts,
  };
}

function mappingOf(catalog: Catalog, flags: UpsertFlags): MappingOptions {
  const [all, columns] = [{} as Spelling, new Map<string, ColumnOptions>()];
  const column = (header: string) => {
    const options = columns.get(header) ?? {};
    columns.set(header, options);
    return options;
  };
  for (const header of flags.ignore ?? []) column(header).to = null;
  for (const [header, to] of (flags.map ?? []).map((text) => pairOf('--map', text, text.lastIndexOf('='))))
    column(header).to = to || null;
  for (const [header, step] of (flags.step ?? []).map((text) => pairOf('--step', text)))
    (column(header).steps ??= []).push(stepOf(catalog, step));
  const spellings = [
    ['decimal', '--decimal', ['.', ',']],
    ['dateOrder', '--date-order', ['dmy', 'mdy', 'ymd']],
  ] as const;
  for (const [setting, flag, choices] of spellings) {
    for (const text of flags[setting] ?? []) {
      const at = text.lastIndexOf('=');
      const value =
        choices.find((choice) => choice === text.slice(at + 1)) ??
        usage(`${flag} takes ${choices.map((choice) => `"${choice}"`).join(' or ')}.`);
      Object.assign(at < 0 ? all : column(text.slice(0, at)), { [setting]: value });
    }
  }
  return { ...all, columns: Object.fromEntries(columns), nullText: flags.null };
}

function readingOf({
  format,
  encoding,
  delimiter = format === 'tsv' ? 'tab' : undefined,
  sheet,
  headerLine,
}: UpsertFlags): ReadOptions {
  const character = delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter;
  if (character !== undefined && !/^[^"\r\n]{1,2}$/.test(character)) usage('--delimiter takes a character, or "tab".');
  if (headerLine !== undefined && !/^\d+$/.test(headerLine)) usage('--header-line takes a line number.');
  return {
    format: format === 'tsv' ? 'csv' : format === 'ndjson' ? 'json' : format,
    encoding,
    delimiter: character,
    sheet,
    headerLine: headerLine === undefined ? undefined : Number(headerLine),
  };
}

/** A file is read more than once, so what comes through a pipe is kept on disk. */
async function pathOf({ connection }: Invocation<UpsertFlags>, file: string): Promise<string> {
  const stats = file === '-' ? undefined : statSync(file, { throwIfNoEntry: false });
  if (file !== '-' && !stats?.isFIFO() && !stats?.isSocket()) return file;
  const { uploadsOf } = await import('../../../features/import/uploads');
  return (await uploadsOf(connection.project).receive(file, file === '-' ? process.stdin : createReadStream(file)))
    .path;
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

export async function runUpsert(invocation: Invocation<UpsertFlags>): Promise<void> {
  const { connection, options: flags, signal } = invocation;
  const [model = '', file = ''] = invocation.args;
  const onUpdate = flags.onUpdate === undefined ? {} : parseJson(await textOrFile(flags.onUpdate));
  if (!isObject(onUpdate)) usage('--on-update takes a JSON object of columns and values.');
  if (flags.rejected !== undefined && isSameFile(flags.rejected, file))
    usage('--rejected would overwrite the file that is imported.');
  const catalog = await connection.catalog();
  const options = {
    ...readingOf(flags),
    ...mappingOf(catalog, flags),
    mode: flags.mode,
    key: listOf(flags.key),
    update: listOf(flags.update),
    onUpdate: flags.onUpdate === undefined ? undefined : onUpdate,
    skipInvalid: flags.skipInvalid,
    title: `Import ${file === '-' ? 'rows' : basename(file)} into ${model}`,
  };
  await inOneReading({ path: await pathOf(invocation, file), catalog, model, options, signal }, (source) => {
    const all = withSavedOptions(source.table, catalog.model(model), options);
    const request = { catalog, model, source, options: all, delimiter: ',' };
    const rejected = flags.rejected === undefined ? undefined : new RejectedFile(flags.rejected, request);
    return runChange(invocation, upsertChange(model, source, all, rejected));
  });
}
