import { bind, identifier, raw, sql } from '../../../base/sql/fragment';
import { propertyOf } from '../../contract/driver';
import { inline } from '../../contract/render';
import { nameList, updateFromValues, type Violation, type Writes } from '../../contract/writes';
import { postgresDdl } from './ddl';
import { postgresSafeguards } from './safeguards';

const UPDATE = sql`UPDATE`;
const KINDS = new Map<unknown, Violation['kind']>([
  ['23505', 'unique'],
  ['23503', 'missing-parent'],
  ['23001', 'has-children'],
  ['23502', 'not-null'],
  ['23514', 'check'],
]);

export const postgresWrites: Writes = {
  begin: () => [sql`BEGIN`, sql`SET LOCAL lock_timeout = '30s'`],
  lock: sql`\nFOR UPDATE`,
  update: UPDATE,
  insert(table, columns, rows) {
    if (columns.length === 0) return sql`INSERT INTO ${table} DEFAULT VALUES`;
    return sql`INSERT INTO ${table} (${nameList(columns)}) OVERRIDING SYSTEM VALUE\nVALUES ${rows}`;
  },
  updateEach(update) {
    // This row matches nothing. It gives the values below it their types.
    const types = [...update.key, ...update.columns].map(
      (name) => sql`(SELECT ${identifier(name)} FROM ${update.table} LIMIT 0)`,
    );
    return updateFromValues(UPDATE, update, [types, ...update.rows]);
  },
  updateEachRows: 2000,
  lockName: (session, name) => session.run(sql`SELECT pg_advisory_xact_lock(hashtextextended(${bind(name)}, 0))`),
  deferConstraints: sql`SET CONSTRAINTS ALL DEFERRED`,
  hasReturning: () => true,

  async afterExplicitKeys(session, table, column) {
    // A sequence that the column does not own is named only in its default.
    const named = /^nextval\('((?:[^']|'')+)'/.exec(column.default ?? '')?.[1]?.replaceAll("''", "'");
    const owned = sql`pg_get_serial_sequence(${bind(inline(table, session.dialect))}, ${bind(column.name)})`;
    await session.run(sql`SELECT setval(seqrelid, highest)
FROM pg_sequence, (SELECT MAX(${identifier(column.name)}) AS highest FROM ${table}) AS used
WHERE seqrelid = (${named ? bind(named) : owned})::regclass AND seqincrement > 0
  AND CASE WHEN has_sequence_privilege(seqrelid, 'UPDATE') AND has_sequence_privilege(seqrelid, 'SELECT, USAGE')
    THEN highest > coalesce(pg_sequence_last_value(seqrelid), seqstart - 1) END`);
  },

  fraction: (digits) => digits,
  castTexts({ kind, type, zoned }, texts) {
    // A cast to bit(8) or varchar(3)[] would cut the value without a word, where a write refuses it.
    const readByServer =
      kind === 'other' ? !type.includes('(') : kind === 'json' || zoned || type.startsWith('character(');
    const list = `{${texts.map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`).join(',')}}`;
    return readByServer ? sql`SELECT given::${raw(type)} FROM unnest(${bind(list)}::text[]) AS given` : null;
  },

  // A bound value takes its type from the column that it is joined with.
  typed: (value, { type }, cell) => (cell === undefined ? sql`${value}::${raw(type)}` : value),
  failureEndsTransaction: true,
  ddl: postgresDdl,
  safeguards: postgresSafeguards,
  isLockTimeout: (error) => propertyOf(error, 'code') === '55P03',
  isDeadlock: (error) => ['40P01', '40001'].includes(String(propertyOf(error, 'code'))),
  violation(error) {
    const kind = KINDS.get(propertyOf(error, 'code'));
    const [detail, table, column, constraint] = ['detail', 'table', 'column', 'constraint'].map(
      (name) => propertyOf(error, name) as string | undefined,
    );
    if (!kind) return null;
    if (kind === 'has-children' || detail?.includes('is still referenced'))
      return { kind: 'has-children', subject: table };
    const [, columns, value] = /^Key \((.*?)\)=\((.*)\) /s.exec(detail ?? '') ?? [];
    return { kind, subject: columns?.replaceAll('"', '') ?? column ?? constraint, value };
  },
};
