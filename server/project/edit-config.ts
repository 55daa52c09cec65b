import { existsSync, realpathSync } from 'node:fs';
import { RowsmithError } from '../../db/base/errors/errors';
import { parseConfig, type Config } from '../../db/model/catalog/config';
import { decode, encode } from '../base/files/encoding';
import { readBytes } from '../base/files/read-file';
import { replaceFile } from '../base/files/replace-file';
import { applyJsonEdit, type JsonEdit } from './json-edits';
import type { Project } from './project';

const NEW_FILE = '{\n  "version": 1\n}\n';

function draftOf(path: string, edits: JsonEdit[]) {
  const { text: present, encoding } = decode(readBytes(path) ?? Buffer.alloc(0));
  parseConfig(present);
  const start = present.trim() === '' ? NEW_FILE : present;
  const text = edits.reduce(applyJsonEdit, start);
  return { text, encoding, config: parseConfig(text), isChanged: text !== start };
}

/** The settings as these edits would leave them. Nothing is written. */
export function previewConfig({ configFile }: Pick<Project, 'configFile'>, ...edits: JsonEdit[]): Config {
  return draftOf(configFile.path, edits).config;
}

/**
 * Changes rowsmith.json and keeps the rest of its bytes: `editConfig(project, {path: ['queries', name], value})`.
 * All the edits are written or none: a file that is broken or newer, or that they would break, is left untouched.
 */
export function editConfig(
  { configFile, readOnly }: Pick<Project, 'configFile' | 'readOnly'>,
  ...edits: JsonEdit[]
): void {
  if (readOnly) throw new RowsmithError('READ_ONLY', readOnly);
  const { path } = configFile;
  const { text, encoding, isChanged } = draftOf(path, edits);
  if (!isChanged) return;
  replaceFile(existsSync(path) ? realpathSync(path) : path, encode(text, encoding), { newMode: 0o666 });
  configFile.forget();
}
