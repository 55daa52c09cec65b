import { bind, identifier, join, sql } from '../../../base/sql/fragment';
import { inline } from '../../contract/render';
import type { Safeguards } from '../../contract/safeguards';
import type { Session } from '../../contract/session';

async function writtenByTable(session: Session): Promise<Map<string, number>> {
  const { rows } = await session.run(sql`SELECT oid::regclass::text, written FROM (
  SELECT oid, pg_stat_get_xact_tuples_inserted(oid) + pg_stat_get_xact_tuples_updated(oid)
    + pg_stat_get_xact_tuples_deleted(oid) AS written
  FROM pg_class WHERE relkind = 'r' AND relnamespace <> 'pg_catalog'::regnamespace) AS tables
WHERE written > 0`);
  return new Map(rows.map(([table, written]) => [String(table), Number(written)]));
}

export const postgresSafeguards: Safeguards = {
  async countWrites(session) {
    // The counts can start with those of the connection's earlier transactions.
    const earlier = await writtenByTable(session);
    return async () => {
      const counts = [...(await writtenByTable(session))]
        .map(([table, written]) => ({ table, rows: written - (earlier.get(table) ?? 0) }))
        .filter(({ rows }) => rows > 0);
      return { rows: counts.reduce((sum, { rows }) => sum + rows, 0), tables: counts.map(({ table }) => table) };
    };
  },

  async identify(session, { schema, table }) {
    const name = bind(inline(identifier(schema, table), session.dialect));
    const { rows } = await session.run(sql`SELECT concat_ws('.', d.oid, c.oid, c.relfilenode)
FROM pg_class c, pg_database d WHERE c.oid = to_regclass(${name}) AND d.datname = current_database()`);
    return rows[0] ? { id: String(rows[0][0]) } : null;
  },

  async unchecked(session, { version }) {
    const permitted =
      parseInt(version, 10) >= 15
        ? sql`has_parameter_privilege('session_replication_role', 'SET')`
        : sql`current_setting('is_superuser')::boolean`;
    if ((await session.run(sql`SELECT ${permitted}`)).rows[0]?.[0] !== true) return null;
    return {
      before: [sql`SET LOCAL session_replication_role = replica`],
      after: [sql`SET LOCAL session_replication_role = DEFAULT`],
      liftsChecks: false,
      silencesTriggers: true,
    };
  },

  insertTogether: (inserts) =>
    sql`WITH ${join(inserts.map((insert, at) => sql`${identifier(`inserted_${at}`)} AS (${insert})`))} SELECT`,
};
