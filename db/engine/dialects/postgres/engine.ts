import { messageOf } from '../../../base/errors/errors';
import { sql } from '../../../base/sql/fragment';
import { propertyOf } from '../../contract/driver';
import type { Engine } from '../../contract/engine';
import { postgresCollator } from './collation';
import { postgresDialect } from './dialect';
import { postgresExplainer } from './explainer';
import { introspect } from './introspect';
import { postgresWrites } from './writes';

export const postgresEngine: Engine = {
  dialect: postgresDialect,
  introspect,
  writes: postgresWrites,
  explainer: postgresExplainer,
  collator: postgresCollator,
  loadDriver: async () => (await import('./driver')).createPool,
  loadGuest: async () => (await import('./guest')).postgresGuest,

  async greet(session) {
    const { rows } = await session.run(sql`SELECT current_setting('server_version'), current_database()`);
    const [version = '', database = ''] = (rows[0] ?? []).map(String);
    return { info: { product: 'PostgreSQL', version: version.replace(/ .*/, ''), database }, dialect: postgresDialect };
  },

  classify(error) {
    const code = String(propertyOf(error, 'code'));
    const lost = /Connection terminated|not queryable/.test(messageOf(error));
    if (lost || /^(?:08(?!P01)|57P0|ECONN|EPIPE|ETIMEDOUT)/.test(code)) return 'CONNECTION_FAILED';
    if (code === '42501') return 'FORBIDDEN';
    if (code === '25006') return 'READ_ONLY';
    return code.startsWith('23') ? 'CONSTRAINT' : 'DATABASE_ERROR';
  },
};
