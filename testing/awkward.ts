import { readFileSync } from 'node:fs';
import type { Engine } from '../db/base/sql/tokens';

/** The script of values and tables that other tools corrupt. */
export function awkwardSql(engine: Engine) {
  return readFileSync(new URL(`fixtures/awkward.${engine}.sql`, import.meta.url), 'utf8');
}
