import * as z from 'zod';
import { messageOf, RowsmithError, type Path } from '../../base/errors/errors';
import { isObject, parseJson } from '../../base/errors/json';
import { formatPath } from '../../base/syntax/parse-error';
import { behaviourSettings } from './behaviour-settings';
import { cacheSettings } from './cache-settings';
import { closed, conditions, name, named, names } from './config-shapes';
import { definitionSettings } from './definition-settings';
import { displaySettings } from './display-settings';
import { extensionSettings } from './extension-settings';
import { relationSettings } from './relation-settings';

const VERSION = 1;

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

const modelSettings = closed({
  ...displaySettings,
  ...behaviourSettings,
  ...definitionSettings,
  softDelete: z.union([name, z.literal(false)]),
  cascadeDelete: z.union([z.literal('auto'), names]),
  cascadeExcept: names,
  pruneAfterDays: z.int().nonnegative(),
  morphType: name,
  relations: named(relationSettings),
  caches: named(cacheSettings),
  scopes: named(conditions),
  access: conditions,
  columnSets: named(names.min(1)),
}).partial();

const configSchema = closed({
  $schema: z.string(),
  version: z.literal(VERSION),
  timezone: z.string().refine(isTimeZone, 'Expected a time zone such as "Europe/Oslo".'),
  pruneUnixTimes: z.boolean(),
  sequelize: name,
  ...extensionSettings,
  models: named(modelSettings),
  queries: named(closed({ model: name, conditions })),
}).partial();

/** The contents of `rowsmith.json`. */
export type Config = z.infer<typeof configSchema>;
export type ModelSettings = z.infer<typeof modelSettings>;

/** For editors. `dist/rowsmith.schema.json` holds it. */
export const configJsonSchema = () => ({
  title: 'rowsmith.json',
  ...z.toJSONSchema(configSchema, { target: 'draft-7', io: 'input', unrepresentable: 'any' }),
});

export const EMPTY_CONFIG: Config = {};

export function configError(path: Path, message: string): RowsmithError {
  const place = path.length > 0 ? `, at ${formatPath(path)}` : '';
  return new RowsmithError('INVALID_CONFIG', `rowsmith.json${place}: ${message}`, { path });
}

/** Checks the shape of `rowsmith.json`. Its names are checked against the database when the catalog is built. */
export function parseConfig(text: string): Config {
  let document: unknown;
  try {
    document = text.trim() === '' ? {} : parseJson(text);
  } catch (error) {
    throw configError([], messageOf(error));
  }
  if (isObject(document) && typeof document.version === 'number' && document.version > VERSION) {
    throw configError(['version'], `Version ${document.version} was written by a newer Rowsmith. Upgrade to open it.`);
  }
  const result = configSchema.safeParse(document);
  if (result.success) return result.data;
  const { path, message } = firstMistake(result.error.issues);
  throw configError(path, message);
}

/** Where a setting has several forms, the mistake is that of the form which the value got furthest with. */
function firstMistake([issue]: z.core.$ZodIssue[]): { path: Path; message: string } {
  const path = (issue?.path ?? []) as Path;
  const isOtherForm = ([inner]: z.core.$ZodIssue[]) =>
    inner?.path.length === 0 && ['invalid_type', 'invalid_value'].includes(inner.code);
  const nearest = issue?.code === 'invalid_union' ? issue.errors.find((form) => !isOtherForm(form)) : undefined;
  if (!nearest) return { path, message: issue?.message ?? 'It is not valid.' };
  const inner = firstMistake(nearest);
  return { ...inner, path: [...path, ...inner.path] };
}
