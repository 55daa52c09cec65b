import { messageOf } from '../../db/base/errors/errors';
import type { ConnectionSettings } from '../../db/engine/settings/settings';
import { Environment, type EnvironmentOptions } from '../readers/dotenv/environment';
import type { FoundSettings } from './discovery/found';
import { findLaravel } from './discovery/laravel';
import { findPlainKeys } from './discovery/plain-keys';
import { findUrl, parseUrlNear } from './discovery/url-key';
import type { ConnectionFailure } from './status';

export interface SetupOptions extends EnvironmentOptions {
  url?: string;
  readOnly?: boolean;
  allowWrites?: boolean;
}

/** The database to open, or why there is none. */
export type Target = { source: string } & ({ settings: ConnectionSettings } | { failure: ConnectionFailure });

/** What the command line and the env files say. */
export interface Setup {
  target: Target;
  environment: string | null;
  readOnly: string | null;
  timezone: string;
  warnings: string[];
}

const MODE_KEYS = ['APP_ENV', 'NODE_ENV'];
const PRODUCTION = /^\s*prod(?:uction)?\s*$/i;

function badSettings(source: string, error: unknown, hint: string): Target {
  return { source, failure: { cause: 'bad-settings', message: messageOf(error), hint } };
}

function targetOf({ source, read }: FoundSettings): Target {
  try {
    return { source, settings: read() };
  } catch (error) {
    return badSettings(source, error, `Check ${source}.`);
  }
}

export function targetOfUrl(url: string, directory: string, source: string): Target {
  return targetOf({ source, read: () => parseUrlNear(url, directory, process.cwd()) });
}

function discover(environment: Environment, directory: string): Target {
  const find = (counts: (key: string) => boolean) =>
    findUrl(environment, directory, counts) ?? findPlainKeys(environment, directory, counts);
  // The files say which keys the application uses. The shell may hold others, left by another project.
  const found = findLaravel(environment, directory) ?? find((key) => environment.inFiles(key)) ?? find(() => true);
  if (found) return targetOf(found);
  const files = environment.fileNames.join(', ');
  const message = files ? `No database is set in ${files}.` : `There is no .env file in ${directory}.`;
  const hint = "Run Rowsmith in your application's folder, set DATABASE_URL in .env, or give a URL with --url.";
  return { source: 'no database settings', failure: { cause: 'not-configured', message, hint } };
}

export function saysProduction(key: string, value: string | null | undefined): boolean {
  return MODE_KEYS.includes(key) && PRODUCTION.test(value ?? '');
}

function timezoneOf(environment: Environment, warnings: string[]): string {
  const timeZone = environment.peek('APP_TIMEZONE');
  if (!timeZone) return 'UTC';
  try {
    if (timeZone !== 'UTC') new Intl.DateTimeFormat('en', { timeZone });
    return timeZone;
  } catch {
    warnings.push(`APP_TIMEZONE "${timeZone}" is not a time zone such as Europe/Oslo, so UTC is used.`);
    return 'UTC';
  }
}

/** Why a project counts as production. The shell cannot talk a production file out of it. */
function productionReason(environment: Environment): string | undefined {
  const key = MODE_KEYS.find((name) =>
    [environment.peek(name), environment.written(name)].some((mode) => saysProduction(name, mode)),
  );
  if (key) return `${key} says production.`;
  const broken = MODE_KEYS.find((name) => environment.isBroken(name));
  return broken && `${broken} cannot be read, so this may be production.`;
}

/** Never throws: a mistake in the settings becomes the target's failure, for the page to show. */
export function readSetup(options: SetupOptions): Setup {
  const { directory, url } = options;
  const warnings: string[] = [];
  let target = url === undefined ? undefined : targetOfUrl(url, directory, 'the --url option');
  let facts = { environment: null as string | null, timezone: 'UTC' };
  let production: string | undefined = 'The env file cannot be read, so this may be production.';
  try {
    const environment = new Environment(options);
    warnings.push(...environment.warnings);
    production = productionReason(environment);
    facts = {
      environment: MODE_KEYS.map((key) => environment.peek(key)).find(Boolean) ?? null,
      timezone: timezoneOf(environment, warnings),
    };
    target ??= discover(environment, directory);
  } catch (error) {
    if (target) warnings.push(messageOf(error));
    target ??= badSettings("the project's env files", error, 'Correct the file, or give a URL with --url.');
  }

  let readOnly = production && !options.allowWrites ? `${production} Start with --allow-writes to make changes.` : null;
  if (options.readOnly) readOnly = 'Rowsmith was started with --read-only.';
  return { target, readOnly, warnings, ...facts };
}
