import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EngineName } from '../db/base/sql/engine-traits';
import { createDatabase, isAvailable } from './databases';

const FOLDER = process.env.PUBLIC_FIXTURES;

const SCRIPTS: Record<string, Partial<Record<EngineName, string[]>>> = {
  chinook: { sqlite: ['Chinook_Sqlite.sql'], mysql: ['Chinook_MySql.sql'], postgres: ['Chinook_PostgreSql.sql'] },
  sakila: { mysql: ['sakila-mv-schema.sql', 'sakila-mv-data.sql'] },
  pagila: { postgres: ['pagila-schema.sql', 'pagila-data.sql'] },
  laravelio: { mysql: ['mysql-schema.sql'] },
};

export function hasPublicFixture(engine: EngineName) {
  return Boolean(FOLDER) && isAvailable(engine);
}

/** Loads one of other people's databases into a private one, leaving out the lines that would pick their own. */
export async function loadPublicFixture(name: 'chinook' | 'sakila' | 'pagila' | 'laravelio', engine: EngineName) {
  const files = SCRIPTS[name]?.[engine];
  if (!FOLDER || !files) throw new Error(`There is no ${name} for ${engine}.`);
  const script = files
    .map((file) => readFileSync(join(FOLDER, name, file), 'utf8').replace(/^\uFEFF/, ''))
    .join('\n')
    .replace(/^(?:(?:DROP|CREATE) (?:DATABASE|SCHEMA)|USE|\\c) .*(?:chinook|sakila).*$/gim, '')
    .replace(/^ALTER .* OWNER TO .*$/gm, '')
    .replace(/\bsakila\.(?=[a-z])/g, '');
  if (engine === 'sqlite') return createDatabase(engine, `BEGIN; ${script} COMMIT;`);
  const database = await createDatabase(engine);
  try {
    database.client(script);
    // Without statistics, a view of a few joins takes minutes.
    const tables = engine === 'mysql' ? await database.sql("SHOW FULL TABLES WHERE Table_type = 'BASE TABLE'") : [];
    database.client(engine === 'mysql' ? `ANALYZE TABLE ${tables.map(([table]) => `\`${table}\``).join()}` : 'ANALYZE');
  } catch (error) {
    await database.drop();
    throw error;
  }
  return database;
}
