import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { RowsmithError } from '../../../db/base/errors/errors';
import { readBytes, readText } from '../../base/files/read-file';
import { detectDialect } from './dialect';
import { parseEnv, type EnvDocument } from './document';
import { unwrapLaravel } from './laravel';
import { lineFinder } from './lines';
import type { Dialect } from './types';
import { resolveValues, type Resolved, type Variables } from './values';

const MAX_PROBLEMS_PER_FILE = 10;

export interface EnvironmentOptions {
  directory: string;
  /** The env file, where it is not the usual one. */
  env?: string;
  /** The shell's variables, which the application would see too. */
  variables: Variables;
}

interface EnvFile {
  name: string;
  document: EnvDocument;
  keys: Set<string | undefined>;
}

/** The path that `--env` means: in the project, or else from the working folder. */
export function locateEnvFile(directory: string, file: string): string {
  const path = [resolve(directory, file), resolve(file)].find((candidate) => readBytes(candidate));
  if (!path) throw new RowsmithError('NOT_FOUND', `The env file ${resolve(directory, file)} does not exist.`);
  return path;
}

/** The files that the application would read, strongest first. */
function usualFiles(directory: string, dialect: Dialect, variables: Variables): string[] {
  if (dialect === 'php') {
    const named = `.env.${variables.APP_ENV}`;
    return [variables.APP_ENV && existsSync(join(directory, named)) ? named : '.env'];
  }
  const mode = variables.NODE_ENV || 'development';
  const local = mode === 'test' ? [] : ['.env.local'];
  return [...new Set([`.env.${mode}.local`, ...local, `.env.${mode}`, '.env', join('prisma', '.env')])];
}

/** The variables that the application would see, and where each of them comes from. */
export class Environment {
  readonly dialect: Dialect;
  readonly warnings: string[] = [];
  readonly #files: EnvFile[] = [];
  readonly #variables: Variables;
  readonly #resolved: Resolved;
  readonly #broken = new Map<string, string>();

  constructor({ directory, env, variables }: EnvironmentOptions) {
    const named = env === undefined ? undefined : locateEnvFile(directory, env);
    this.dialect = detectDialect(directory, readText(named ?? join(directory, '.env')) ?? '');
    const paths = named ? [named] : usualFiles(directory, this.dialect, variables).map((name) => join(directory, name));
    for (const path of paths) {
      const inProject = relative(directory, path);
      this.#read(path, inProject.startsWith('..') || isAbsolute(inProject) ? path : inProject);
    }
    // A file that was asked for by name wins over the shell.
    this.#variables = Object.fromEntries(Object.entries(variables).filter(([key]) => !(named && this.inFiles(key))));
    const entries = this.#files.toReversed().flatMap(({ document }) => document.entries);
    this.#resolved = resolveValues(entries, this.dialect, this.#variables);
    for (const key of this.#resolved.runaway) {
      this.#note(key, `The references in ${key} go round in a circle, or grow too large.`);
    }
  }

  get fileNames(): string[] {
    return this.#files.map(({ name }) => name);
  }

  inFiles(key: string): boolean {
    return this.#files.some(({ keys }) => keys.has(key));
  }

  has(key: string): boolean {
    return this.inFiles(key) || this.#variables[key] !== undefined;
  }

  isBroken(key: string): boolean {
    return this.#broken.has(key) && this.#variables[key] === undefined;
  }

  /** Throws for a key whose entry is broken: a default in its place could lead to another database. */
  get(key: string): string | undefined {
    if (this.isBroken(key)) throw new RowsmithError('INVALID_FILE', this.#broken.get(key) ?? '');
    return this.peek(key);
  }

  /** As `get`, but passes over a broken entry. */
  peek(key: string): string | undefined {
    const value = this.#resolved.values.get(key) ?? this.#variables[key];
    return this.dialect === 'php' && value !== undefined ? laravelText(value) : value;
  }

  /** What the files say, whatever the shell does. */
  written(key: string): string | undefined {
    const { entries = [] } = this.#files.find(({ keys }) => keys.has(key))?.document ?? {};
    return entries.findLast((entry) => entry.key === key)?.value ?? undefined;
  }

  /** Every variable that a reference could name. */
  get all(): Variables {
    const values = [...this.#resolved.values].map(([key, value]) => [key, value ?? undefined] as const);
    return { ...this.#variables, ...Object.fromEntries(values) };
  }

  /** The files that set a key, and the shell if it does, strongest first. */
  placesOf(key: string): string[] {
    const places = this.#files.filter(({ keys }) => keys.has(key)).map(({ name }) => name);
    const given = this.#variables[key];
    return given || (given === '' && this.dialect !== 'expand') ? ["the shell's environment", ...places] : places;
  }

  /** Where a key is set, in words: "in .env.local, which overrides .env". */
  placeOf(key: string): string {
    const [winner, ...others] = this.placesOf(key);
    return others.length > 0 ? `in ${winner}, which overrides ${others.join(' and ')}` : `in ${winner}`;
  }

  #read(path: string, name: string): void {
    const bytes = readBytes(path);
    if (!bytes) return;
    const document = parseEnv(bytes, this.dialect);
    this.#files.push({
      name,
      document,
      keys: new Set([...document.entries, ...document.problems].map(({ key }) => key)),
    });
    const lineAt = lineFinder(document.text);
    for (const [index, { at, key, message }] of document.problems.entries()) {
      if (index < MAX_PROBLEMS_PER_FILE) this.#note(key, `${name}, line ${lineAt(at)}: ${message}`);
      else if (key) this.#broken.set(key, `${name}: ${message}`);
    }
  }

  #note(key: string | undefined, message: string): void {
    this.warnings.push(message);
    if (key) this.#broken.set(key, message);
  }
}

/** What Laravel's `env()` makes of a value, as text. Null and false reach the database driver as empty text. */
function laravelText(value: string): string {
  if (/^(?:null|empty|false|\((?:null|empty|false)\))$/i.test(value)) return '';
  if (/^(?:true|\(true\))$/i.test(value)) return '1';
  return unwrapLaravel(value);
}
