import { readFileSync } from 'node:fs';
import type { EngineName } from '../db/base/sql/engine-traits';

/** The script of values and tables that other tools corrupt. */
export function awkwardSql(engine: EngineName) {
  return readFileSync(new URL(`fixtures/awkward.${engine}.sql`, import.meta.url), 'utf8');
}
