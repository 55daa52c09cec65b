import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { bind, raw, sql } from '../../../base/sql/fragment';
import type { Safeguards, WriteCounter } from '../../contract/safeguards';
import type { Session } from '../../contract/session';
import { exactFormOf } from './exact-forms';
import { packetLimit } from './packets';

/** The server renews its list of transactions only once nobody has asked for it for a tenth of a second. */
const LIST_AGE = 110;
const TRIES = 3;
let lastAsked = -Infinity;

/** It takes the PROCESS privilege. */
function innodbCounter(session: Session): WriteCounter {
  return async (patient) => {
    for (let tries = 0; tries < (patient ? TRIES : 1); tries++) {
      const wait = lastAsked + LIST_AGE - performance.now();
      if (wait > 0 && !patient) break;
      // Two clients that ask in step would keep the list old for each other.
      if (wait > 0) await sleep(wait + tries * Math.random() * LIST_AGE);
      // A list that is up to date shows this very statement.
      const mark = randomUUID();
      const answer = await session.attempt(sql`SELECT INSTR(trx_query, '${raw(mark)}') > 0, trx_rows_modified
FROM information_schema.INNODB_TRX WHERE trx_mysql_thread_id = CONNECTION_ID()`);
      if (!answer) break;
      lastAsked = performance.now();
      const [isFresh, rows] = answer.rows[0] ?? [];
      if (Number(isFresh) === 1) return { rows: Number(rows) };
    }
    return null;
  };
}

/** Matches `database/table` as InnoDB lists it, where any character but the plainest may stand as `@` and a code. */
const innodbPattern = (database: string, table: string) =>
  `^${[database, table].map((name) => name.replace(/\W/gu, '(@[0-9A-Za-z]{2,4}|[^0-9A-Za-z_]+)')).join('/')}(#[pP]#.*)?$`;

const decoded = (name: string) =>
  name.replace('/', '.').replace(/@00([\da-f]{2})/g, (_all, code: string) => String.fromCharCode(parseInt(code, 16)));

export const mysqlSafeguards: Safeguards = {
  countsRetries: true,
  countWrites: (session) => Promise.resolve(innodbCounter(session)),

  async identify(session, { schema, table }, info) {
    const database = schema ?? info.database;
    const list = raw(info.product === 'MariaDB' ? 'INNODB_SYS_TABLES' : 'INNODB_TABLES');
    const innodb = await session.attempt(
      sql`SELECT MAX(TABLE_ID) FROM information_schema.${list} WHERE NAME REGEXP ${bind(innodbPattern(database, table))}`,
    );
    if (innodb?.rows[0]?.[0] != null) return { id: String(innodb.rows[0][0]) };
    // The present second could yet be that of the table's successor too.
    const created = await session.run(sql`SELECT UNIX_TIMESTAMP(CREATE_TIME) FROM information_schema.TABLES
WHERE TABLE_SCHEMA = ${bind(database)} AND TABLE_NAME = ${bind(table)} AND CREATE_TIME < NOW()`);
    return created.rows[0] ? { id: `created ${String(created.rows[0][0])}` } : null;
  },

  unchecked(_session, { product }) {
    const liftsChecks = product === 'MariaDB';
    const set = (to: number) =>
      raw(`SET foreign_key_checks = ${to}${liftsChecks ? `, check_constraint_checks = ${to}` : ''}`);
    return Promise.resolve({ before: [set(0)], after: [set(1)], liftsChecks });
  },

  async outsideChildren(session, { schema, table }, info) {
    const database = schema ?? info.database;
    // InnoDB's own list is the quick one, and has the tables that the account may not see. It takes PROCESS.
    const list = raw(info.product === 'MariaDB' ? 'INNODB_SYS_FOREIGN' : 'INNODB_FOREIGN');
    const CASCADES_OR_SETS_NULL = raw(0b1111);
    const answer =
      (await session.attempt(sql`SELECT FOR_NAME FROM information_schema.${list}
WHERE REF_NAME REGEXP ${bind(innodbPattern(database, table))} AND TYPE & ${CASCADES_OR_SETS_NULL}
  AND SUBSTRING_INDEX(FOR_NAME, '/', 1) <> SUBSTRING_INDEX(REF_NAME, '/', 1)`)) ??
      (await session.run(sql`SELECT CONCAT(CONSTRAINT_SCHEMA, '/', TABLE_NAME) FROM information_schema.REFERENTIAL_CONSTRAINTS
WHERE CONSTRAINT_SCHEMA <> ${bind(database)} AND UNIQUE_CONSTRAINT_SCHEMA = ${bind(database)}
  AND REFERENCED_TABLE_NAME = ${bind(table)}
  AND (DELETE_RULE IN ('CASCADE', 'SET NULL') OR UPDATE_RULE IN ('CASCADE', 'SET NULL'))`));
    return answer.rows.map(([name]) => decoded(String(name)));
  },

  exactForm: exactFormOf,
  largestValue: packetLimit,
};
