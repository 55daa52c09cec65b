import { messageOf } from '../../../base/errors/errors';
import { bind, identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import { propertyOf } from '../../contract/driver';
import { nameList, type Violation, type Writes } from '../../contract/writes';
import { mysqlDdl } from './ddl';
import { roundingProblem } from './json-numbers';
import { lockName } from './named-lock';
import { runInPackets } from './packets';
import { mysqlSafeguards } from './safeguards';
import { castMoment } from './types';
import { mysqlUpdateRun } from './update-run';

const VIOLATIONS = new Map<unknown, [Violation['kind'], RegExp]>([
  [1062, ['unique', /^Duplicate entry '(?<value>.*)' for key '(?:.*\.)?(?<subject>.*)'$/s]],
  [1452, ['missing-parent', /FOREIGN KEY \((?<subject>.*?)\)/]],
  [1451, ['has-children', /fails \(`.*?`\.`(?<subject>.*?)`/]],
  [1048, ['not-null', /'(?<subject>.*)'/]],
  [1364, ['not-null', /'(?<subject>.*)'/]],
  [4025, ['check', /`(?<subject>.*?)`/]],
  [3819, ['check', /'(?<subject>.*)'/]],
]);

const ASTRAL = /[\ud800-\udbff]/;

// The server's other modes stay, since they decide how the user's raw SQL is read.
const OWN_MODES = sql`REPLACE(@@GLOBAL.sql_mode, 'EMPTY_STRING_IS_NULL', '')`;
const STRICT = sql`CONCAT(${OWN_MODES}, ',STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO')`;
// Zero dates and invalid enum members go back only in this mode. What was stored is read back and compared.
const LENIENT = sql`'ALLOW_INVALID_DATES,NO_AUTO_VALUE_ON_ZERO'`;

export const mysqlWrites: Writes = {
  begin: (restoring) => [
    sql`SET SESSION sql_mode = ${restoring ? LENIENT : STRICT}, lock_wait_timeout = 30, innodb_lock_wait_timeout = 30`,
    // So that children are counted as they are once their parent is locked, not as they were at the first read.
    sql`SET TRANSACTION ISOLATION LEVEL READ COMMITTED`,
    sql`START TRANSACTION`,
  ],
  lock: sql`\nFOR UPDATE`,
  update: sql`UPDATE`,
  insert: (table, columns, rows) => sql`INSERT INTO ${table} (${nameList(columns)})\nVALUES ${rows}`,

  // A temporary table would need a privilege of its own, and an upsert would fire insert triggers.
  updateEach({ table, key, columns, rows, pinned }) {
    const keyOf = (row: Sql[]) => (key.length === 1 ? join(row.slice(0, 1)) : sql`(${join(row.slice(0, key.length))})`);
    const subject = keyOf(key.map((name) => identifier(name)));
    const tests = rows.map((row) => (key.length === 1 ? keyOf(row) : sql`${subject} = ${keyOf(row)}`));
    const sets = columns.map((name, index) => {
      const cases = rows.map((row, at) => sql` WHEN ${tests[at] as Sql} THEN ${row[key.length + index] as Sql}`);
      return sql`${identifier(name)} = ${key.length === 1 ? sql`CASE ${subject}` : sql`CASE`}${join(cases, '')} END`;
    });
    const kept = pinned.map((name) => sql`${identifier(name)} = ${identifier(name)}`);
    return sql`UPDATE ${table}\nSET ${join([...sets, ...kept], ',\n  ')}\nWHERE ${subject} IN (${join(rows.map(keyOf))})`;
  },
  updateEachRows: 100,
  updateRun: mysqlUpdateRun,
  lockName,

  // The rows of one plain INSERT get consecutive numbers.
  async generatedKeys(session, first, count) {
    const { rows } = await session.run(sql`SELECT @@auto_increment_increment`);
    return Array.from({ length: count }, (_, index) => [first + BigInt(index) * BigInt(String(rows[0]?.[0]))]);
  },

  hasReturning({ product, version }) {
    const [major = 0, minor = 0] = version.split('.').map(Number);
    return product === 'MariaDB' && (major > 10 || minor >= 5);
  },
  fraction: (digits, scale) => digits.padEnd(scale, '0'),
  textProblem(text, { type, collation = '', length = Infinity }) {
    if (text[text.length - 1] === ' ' && type.startsWith('char(')) return 'ends in a space, which a CHAR column drops';
    if (ASTRAL.test(text) && /^utf8(?:mb3)?_/.test(collation)) {
      return "has a character that the column's three-byte UTF-8 cannot hold";
    }
    const mayBeLong = text.length * 3 > length && type.includes('text') && collation.startsWith('utf8');
    const tooLong = mayBeLong && Buffer.byteLength(text) > length;
    return tooLong ? `is longer than the ${length} bytes that the column holds` : null;
  },
  // MySQL's own JSON type, which has no collation, sorts keys and respells numbers.
  castTexts({ kind, collation }, texts) {
    if (kind !== 'json' || collation !== undefined) return null;
    const casts = texts.map((text) => sql`SELECT CAST(${bind(text)} AS JSON)`);
    return join(casts, ' UNION ALL ');
  },
  castProblem: roundingProblem,
  // The server loses bytes of a default when it lists it. `DEFAULT()` has them all, but needs a row.
  exactDefault(table, { name, kind, default: listed }) {
    if (kind !== 'bytes' || listed === null || !/^x?'/.test(listed)) return null;
    return sql`COALESCE((SELECT DEFAULT(${identifier(name)}) FROM ${table} LIMIT 1), ${raw(listed)})`;
  },

  typed(value, { kind, collation, precision = 65, scale = 0 }, cell) {
    const as = (type: string) => sql`CAST(${value} AS ${raw(type)})`;
    if (kind === 'json') return collation === undefined ? as('JSON') : value;
    if (kind === 'date') return as('DATE');
    if (kind === 'datetime' || kind === 'time') return castMoment(value, kind, scale);
    if (kind === 'decimal') return as(`DECIMAL(${precision}, ${scale})`);
    return kind === 'integer' && cell === undefined ? sql`ROUND(${value})` : value;
  },
  runLarge: runInPackets,
  ddl: mysqlDdl,
  safeguards: mysqlSafeguards,
  isLockTimeout: (error) => propertyOf(error, 'errno') === 1205,
  isDeadlock: (error) => propertyOf(error, 'errno') === 1213,
  violation(error) {
    const [kind, pattern] = VIOLATIONS.get(propertyOf(error, 'errno')) ?? [];
    const { subject, value } = pattern?.exec(messageOf(error))?.groups ?? {};
    return kind ? { kind, subject: subject?.replaceAll('`', ''), value } : null;
  },
};
