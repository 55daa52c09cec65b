import { sql } from '../../../base/sql/fragment';
import { propertyOf, type Driver } from '../../contract/driver';
import type { Session } from '../../contract/session';
import { sqliteDialect } from './dialect';
import { introspect } from './introspect';
import { markUnixColumns } from './unix-columns';
import { sqliteWrites } from './writes';

/** The part of the driver that is the same whoever opened the connection. */
export const sqliteEngine = {
  dialect: sqliteDialect,
  writes: sqliteWrites,

  async introspect(session: Session) {
    const tables = await introspect(session);
    await markUnixColumns(session, tables);
    return tables;
  },

  async greet(session: Session) {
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
} satisfies Omit<Driver, 'createPool'>;
