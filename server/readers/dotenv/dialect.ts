import { join } from 'node:path';
import { readText } from '../../base/files/read-file';
import type { Dialect } from './types';

/** Packages that are, or that read env files through, dotenv-expand. */
const EXPANDING = /"(?:dotenv-expand|dotenv-cli|next|@next\/env|nuxt|@dotenvx\/dotenvx)"\s*:/;

/** The dialect of a project's env files, from its manifests, or else from the text of its main env file. */
export function detectDialect(directory: string, envText: string): Dialect {
  if (readText(join(directory, 'composer.json')) !== undefined) return 'php';
  if (readText(join(directory, 'artisan')) !== undefined) return 'php';
  const manifest = readText(join(directory, 'package.json'));
  if (manifest === undefined && /^(?:export )?(?:APP_KEY|DB_CONNECTION) *=/m.test(envText)) return 'php';
  if (EXPANDING.test(manifest ?? '')) return 'expand';
  if (/"dotenv"\s*:/.test(manifest ?? '')) return 'node';
  // The reader is unknown (Prisma's, perhaps): `${NAME}` is meant as a reference, but `pa$word` is not.
  return /\$\{\w/.test(envText) ? 'expand' : 'node';
}

export function isLaravel(directory: string): boolean {
  if (readText(join(directory, 'artisan')) !== undefined) return true;
  return /"laravel\/(?:lumen-)?framework"\s*:/.test(readText(join(directory, 'composer.json')) ?? '');
}
