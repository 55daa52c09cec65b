import { RowsmithError } from '../../../db/base/errors/errors';
import { decode } from '../../base/files/encoding';
import type { Project } from '../../project/project';
import { changedKeys, differenceOf } from './difference';
import { environmentOf, mainFile, openFile, saveDraft, type OpenFile } from './draft';
import type { EnvDraft, Edit, ItemName } from './edit-schema';
import { findItem } from './edits';
import { listFiles } from './files';
import { groupsOf, realValues, typedValue } from './rows';
import { maskedText } from './text-mode';
import { warningsOf } from './warnings';

/** `main` is listed even while it does not exist, since the first key creates it. */
export function envFiles(project: Project): { main: string; files: string[] } {
  const environment = environmentOf(project);
  const main = mainFile(project, environment);
  return { main, files: [...new Set([main, ...listFiles(project.directory, environment?.fileNames ?? [])])] };
}

/** All that the page shows of a draft. Every secret in it is masked. */
export async function viewDraft(project: Project, draft: EnvDraft) {
  const file = openFile(project, draft);
  const { name, reader, detected, version, bytes, saved, sheet, encoding, result } = file;
  const was = decode(bytes ?? Buffer.alloc(0)).encoding;
  return {
    file: name,
    exists: bytes !== undefined,
    version,
    ...reader,
    detected,
    readOnly: project.readOnly,
    groups: groupsOf(file),
    text: maskedText(sheet).text,
    warnings: await warningsOf(project, file),
    unsaved: !result.equals(bytes ?? Buffer.alloc(0)),
    changes: changedKeys(saved, sheet),
    difference: differenceOf(saved, sheet),
    newEncoding: was.name === encoding.name && was.bom === encoding.bom ? null : encoding,
  };
}

export type EnvDraftView = Awaited<ReturnType<typeof viewDraft>>;

/** One item's real value, as it would be typed and as the application gets it. */
export function reveal(project: Project, { item: name, ...draft }: EnvDraft & { item: ItemName }) {
  const file = openFile(project, draft);
  const { entry, key } = findItem(file.sheet, name);
  const { value, template } = typedValue(entry, file.reader);
  const wins = file.sheet.entries.findLast((other) => other.key === key) === entry;
  return { value, resolved: template && wins ? (realValues(file).get(key) ?? null) : null };
}

function notSet({ name, bytes }: OpenFile, key: string): RowsmithError {
  return new RowsmithError('NOT_FOUND', bytes ? `${key} is not set in ${name}.` : `${name} does not exist.`);
}

const itemsOf = ({ sheet }: OpenFile, key: string) =>
  sheet.items.filter((item) => item.key === key && item.state !== 'commented').map(({ nth }) => ({ key, nth }));

export function getValue(file: OpenFile, key: string): string | null {
  const problem = file.sheet.problems.find((candidate) => candidate.key === key);
  if (problem) throw new RowsmithError('INVALID_FILE', `${file.name}: ${problem.message}`);
  const value = realValues(file).get(key);
  if (value === undefined) throw notSet(file, key);
  return value;
}

/** Changes the entry that wins, or adds one at the end. Null removes every entry of the key. */
export function writeKey(project: Project, draft: EnvDraft, key: string, value: string | null) {
  const file = openFile(project, draft);
  const items = itemsOf(file, key).reverse();
  const [last] = items;
  if (value === null && !last) throw notSet(file, key);
  const edits: Edit[] =
    value === null
      ? items.map((item) => ({ kind: 'remove', item }))
      : [last ? { kind: 'set', item: last, value } : { kind: 'add', key, value }];
  return saveDraft(project, { ...draft, version: file.version, edits });
}
