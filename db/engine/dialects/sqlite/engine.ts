import { sql } from '../../../base/sql/fragment';
import { propertyOf } from '../../contract/driver';
import type { Engine } from '../../contract/engine';
import { sqliteCollator } from './collation';
import { sqliteDialect } from './dialect';
import { sqliteExplainer } from './explainer';
import { introspect } from './introspect';
import { markUnixColumns } from './unix-columns';
import { sqliteWrites } from './writes';

export const sqliteEngine: Engine = {
  dialect: sqliteDialect,
  writes: sqliteWrites,
  explainer: sqliteExplainer,
  collator: sqliteCollator,
  loadDriver: async () => (await import('./driver')).createPool,
  loadGuest: async () => (await import('./guest')).sqliteGuest,

  async introspect(session) {
    const tables = await introspect(session);
    await markUnixColumns(session, tables);
    return tables;
  },

  async greet(session) {
    // Reading the schema shows whether the file is a database at all.
    const { rows } = await session.run(sql`SELECT sqlite_version(), COUNT(*) FROM sqlite_schema`);
    const info = { product: 'SQLite', version: String(rows[0]?.[0]), database: 'main' } as const;
    return { info, dialect: sqliteDialect };
  },

  classify(error) {
    const code = String(propertyOf(error, 'code'));
    if (code === 'EPIPE') return 'CONNECTION_FAILED';
    if (code.startsWith('SQLITE_READONLY')) return 'READ_ONLY';
    return code.startsWith('SQLITE_CONSTRAINT') ? 'CONSTRAINT' : 'DATABASE_ERROR';
  },
};
