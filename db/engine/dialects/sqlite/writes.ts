import { messageOf } from '../../../base/errors/errors';
import { EMPTY, sql } from '../../../base/sql/fragment';
import { propertyOf } from '../../contract/driver';
import { nameList, updateFromValues, type Violation, type Writes } from '../../contract/writes';
import { sqliteDdl } from './ddl';
import { sqliteSafeguards } from './safeguards';

// OR ABORT overrules a table's ON CONFLICT REPLACE, which would delete rows that no plan has seen.
const UPDATE = sql`UPDATE OR ABORT`;
const KINDS = new Map<unknown, Violation['kind']>([
  ['SQLITE_CONSTRAINT_UNIQUE', 'unique'],
  ['SQLITE_CONSTRAINT_PRIMARYKEY', 'unique'],
  ['SQLITE_CONSTRAINT_FOREIGNKEY', 'foreign-key'],
  ['SQLITE_CONSTRAINT_NOTNULL', 'not-null'],
  ['SQLITE_CONSTRAINT_CHECK', 'check'],
]);

export const sqliteWrites: Writes = {
  // Takes the one lock that there is.
  begin: () => [sql`BEGIN IMMEDIATE`],
  lock: EMPTY,
  update: UPDATE,
  insert(table, columns, rows) {
    const values = columns.length === 0 ? sql`DEFAULT VALUES` : sql`(${nameList(columns)})\nVALUES ${rows}`;
    return sql`INSERT OR ABORT INTO ${table} ${values}`;
  },
  updateEach: (update) => updateFromValues(UPDATE, update, update.rows),
  updateEachRows: 2000,
  hasReturning: () => true,
  fraction: (digits) => digits,
  textProblem(text, { kind }) {
    const altered = kind === 'json' && /^\s*-?\d/.test(text) && String(Number(text)) !== text;
    return altered ? 'is a bare number, which SQLite would not keep digit for digit in a JSON column' : null;
  },
  // A column's affinity decides how its value is compared. A cast gives the same, but must not alter the value.
  typed(value, { type }, cell) {
    const isNumber = typeof cell === 'bigint' || typeof cell === 'number';
    if (/char|clob|text/.test(type) && !type.includes('int'))
      return cell instanceof Uint8Array ? value : sql`CAST(${value} AS TEXT)`;
    const isNumeric = type !== '' && !type.includes('blob');
    return isNumeric && (isNumber || cell === null) ? sql`CAST(${value} AS NUMERIC)` : value;
  },
  ddl: sqliteDdl,
  safeguards: sqliteSafeguards,
  isLockTimeout: (error) => String(propertyOf(error, 'code')).startsWith('SQLITE_BUSY'),
  isDeadlock: () => false,
  violation(error) {
    const kind = KINDS.get(propertyOf(error, 'code'));
    const subject = /failed: (.*)/s.exec(messageOf(error))?.[1];
    return kind ? { kind, subject: kind === 'check' ? subject : subject?.replace(/(?<=^|, )[^.]*\./g, '') } : null;
  },
};
