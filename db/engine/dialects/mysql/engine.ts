import { sql } from '../../../base/sql/fragment';
import { propertyOf } from '../../contract/driver';
import type { Engine } from '../../contract/engine';
import { mysqlCollator } from './collation';
import { mysqlDialect } from './dialect';
import { mysqlExplainer } from './explainer';
import { introspect } from './introspect';
import { mysqlWrites } from './writes';

export const mysqlEngine: Engine = {
  dialect: mysqlDialect(true),
  introspect,
  writes: mysqlWrites,
  explainer: mysqlExplainer,
  collator: mysqlCollator,
  loadDriver: async () => (await import('./driver')).createPool,
  loadGuest: async () => (await import('./guest')).mysqlGuest,

  async greet(session) {
    const { rows } = await session.run(sql`SELECT VERSION(), DATABASE(), @@sql_mode`);
    const [version = '', database = '', mode = ''] = (rows[0] ?? []).map(String);
    const product = version.includes('MariaDB') ? 'MariaDB' : 'MySQL';
    const info = { product, version: version.replace(/-.*/, ''), database } as const;
    return { info, dialect: mysqlDialect(!mode.includes('NO_BACKSLASH_ESCAPES')) };
  },

  classify(error) {
    const [code, number, state] = ['code', 'errno', 'sqlState'].map((name) => propertyOf(error, name));
    const killed = number === 1053 || number === 1927;
    if (propertyOf(error, 'fatal') === true || killed) return 'CONNECTION_FAILED';
    if (typeof code === 'string' && code.includes('ACCESS_DENIED')) return 'FORBIDDEN';
    if (state === '25006') return 'READ_ONLY';
    return state === '23000' ? 'CONSTRAINT' : 'DATABASE_ERROR';
  },
};
