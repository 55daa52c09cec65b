import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { RowsmithError } from '../../../db/base/errors/errors';

/** Not `.envrc`, which is a script. */
const ENV_NAME = /^(?:\.env(?:[._-][^/\\\0]*)?|[^/\\\0]+\.env)$/;
const EXAMPLE = /[._-](?:example|sample|dist|template)$/;
const OUT_OF_BOUNDS = ['..', '.git', '.rowsmith', 'node_modules', 'vendor'];

export interface EnvPath {
  /** Relative to the project. */
  name: string;
  /** With links followed. The file need not exist. */
  path: string;
}

export const isExample = (name: string) => EXAMPLE.test(name);

function isInside(name: string): boolean {
  return !isAbsolute(name) && !name.split(sep).some((part) => OUT_OF_BOUNDS.includes(part));
}

/** Refuses whatever is not an env file inside the project, by its name or by where its links lead. */
export function locate(directory: string, file: string): EnvPath {
  const given = resolve(directory, file);
  const name = relative(directory, given);
  if (!isInside(name) || name.includes('\0') || !ENV_NAME.test(name.split(sep).at(-1) ?? '')) {
    throw new RowsmithError('FORBIDDEN', `${file} is not an env file inside the project, such as .env or .env.local.`);
  }
  const exists = existsSync(given);
  if (!statSync(join(given, '..'), { throwIfNoEntry: false })?.isDirectory()) {
    throw new RowsmithError('NOT_FOUND', `The folder of ${name} does not exist.`);
  }
  if (exists ? !statSync(given).isFile() : lstatSync(given, { throwIfNoEntry: false })) {
    throw new RowsmithError('INVALID_FILE', `${name} is ${exists ? 'not a file' : 'a link that leads nowhere'}.`);
  }
  const path = exists ? realpathSync(given) : join(realpathSync(join(given, '..')), name.split(sep).at(-1) ?? '');
  if (!isInside(relative(realpathSync(directory), path))) {
    throw new RowsmithError('FORBIDDEN', `${name} is a link that leads out of the project's own files.`);
  }
  return { name, path };
}

/** The env files at the top of the project, and those of `others` that are inside it. Examples come last. */
export function listFiles(directory: string, others: string[]): string[] {
  const names = [...readdirSync(directory).filter((name) => ENV_NAME.test(name)), ...others.filter(isInside)];
  const isFile = (name: string) => existsSync(join(directory, name)) && statSync(join(directory, name)).isFile();
  return [...new Set(names)]
    .filter(isFile)
    .sort((a, b) => Number(isExample(a)) - Number(isExample(b)) || (a < b ? -1 : 1));
}
