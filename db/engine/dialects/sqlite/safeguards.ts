import { statSync } from 'node:fs';
import { bind, identifier, sql } from '../../../base/sql/fragment';
import type { ExactForm, Safeguards } from '../../contract/safeguards';
import type { Session } from '../../contract/session';

const totalChanges = async (session: Session) => Number((await session.run(sql`SELECT total_changes()`)).rows[0]?.[0]);

/** SQLite stores any bytes as text. Those that are not UTF-8 reach us as U+FFFD. */
const strayBytes: ExactForm = {
  suspect: (cell) => typeof cell === 'string' && cell.includes('\uFFFD'),
  async read(session, { key, table, where }, { name }) {
    const { rows } = await session.run(sql`SELECT hex(${identifier(name)}), ${key} FROM ${table} WHERE ${where}`);
    return rows.map(([form, ...cells]) => ({ key: cells, form: String(form) }));
  },
  restore: (form) => [sql`CAST(${bind(Buffer.from(form, 'hex'))} AS TEXT)`],
};

export const sqliteSafeguards: Safeguards = {
  async countWrites(session) {
    const earlier = await totalChanges(session);
    return async () => ({ rows: (await totalChanges(session)) - earlier });
  },

  async identify(session) {
    const { rows } = await session.run(
      sql`SELECT file, schema_version FROM pragma_database_list, pragma_schema_version WHERE name = 'main'`,
    );
    const [file, schemaVersion] = (rows[0] ?? []).map(String);
    const status = statSync(file ?? '', { bigint: true, throwIfNoEntry: false });
    if (!status) return null;
    // A new file often gets the inode of the one that was just deleted.
    return { id: `${status.ino}.${status.birthtimeNs}`, schemaVersion };
  },

  // Foreign keys cannot be switched off inside a transaction. They can be deferred, and to stop deferring them forgets
  // the violations that were waiting.
  unchecked: () =>
    Promise.resolve({
      before: [sql`PRAGMA defer_foreign_keys = ON`, sql`PRAGMA ignore_check_constraints = ON`],
      after: [sql`PRAGMA defer_foreign_keys = OFF`, sql`PRAGMA ignore_check_constraints = OFF`],
      liftsChecks: true,
    }),

  exactForm: () => Promise.resolve(strayBytes),
};
