import { bind, identifier, raw, sql } from '../../../base/sql/fragment';
import { familyOf } from '../../../base/syntax/column-types';
import { sized, type Ddl } from '../../contract/ddl';
import { parseChecks } from '../check-list';
import { expressionOf } from './stored-sql';
import { parseType } from './types';

const CAPACITIES: Record<string, number> = { tiny: 255, '': 65_535, medium: 16_777_215, long: 4_294_967_295 };

export const mysqlDdl: Ddl = {
  supportsTransactionalDdl: false,
  ignoresCase: { columns: true, tables: false },
  nativeLimits: true,
  addsAnyColumn: true,
  nameProblem(name) {
    if (name.length > 64) return 'is longer than 64 characters';
    return /\s$|[\u{10000}-\u{10ffff}]/u.test(name) ? 'ends in a space or holds an emoji' : null;
  },

  typeOf({ type, length, precision, scale, unsigned }) {
    if (type === 'boolean') return parseType('tinyint(1)', undefined);
    if (type === 'uuid') return parseType('char(36)', 36);
    const spelled =
      type === 'decimal'
        ? sized(type, precision ?? 10, scale)
        : sized(type, length ?? (precision === 0 ? undefined : precision));
    const capacity = ['text', 'blob'].includes(familyOf(type)) ? CAPACITIES[type.slice(0, -4)] : length;
    return parseType(unsigned ? `${spelled} unsigned` : spelled, capacity);
  },
  numbered: sql`AUTO_INCREMENT PRIMARY KEY`,
  now({ type, precision }) {
    if (type === 'date') return sql`(CURRENT_DATE)`;
    return raw(type === 'time' ? `(${sized('CURRENT_TIME', precision)})` : sized('CURRENT_TIMESTAMP', precision));
  },
  // MySQL takes a default for these types only as an expression.
  constant: (literal, { type }) => (/text|blob|json/.test(type) ? sql`(${literal})` : literal),
  oneOf: (members) => sql`IN (${members})`,

  async readChecks(session, { schema, table }) {
    const database = schema === null ? sql`DATABASE()` : bind(schema);
    const [version] = (await session.run(sql`SELECT VERSION()`)).rows[0] ?? [];
    // MySQL has had checks since 8.0.16. Their names are unique in a database, and MariaDB's only in a table.
    if (/^(?:5\.\d+\.\d+|8\.0\.(?:\d|1[0-5]))\b(?!.*MariaDB)/.test(String(version))) return [];
    const isMariaDb = String(version).includes('MariaDB');
    const owned = isMariaDb
      ? sql`TABLE_NAME = ${bind(table)}`
      : sql`CONSTRAINT_NAME IN (SELECT CONSTRAINT_NAME FROM information_schema.TABLE_CONSTRAINTS
  WHERE TABLE_SCHEMA = ${database} AND TABLE_NAME = ${bind(table)} AND ENFORCED = 'YES')`;
    const { rows } =
      await session.run(sql`SELECT CONSTRAINT_NAME, CAST(CHECK_CLAUSE AS CHAR) FROM information_schema.CHECK_CONSTRAINTS
WHERE CONSTRAINT_SCHEMA = ${database} AND ${owned}`);
    if (isMariaDb && rows.length === 0) {
      // It lists no checks to an account whose rights are on tables, and not on their database.
      const shown = await session.attempt(sql`SHOW CREATE TABLE ${identifier(schema, table)}`);
      return parseChecks(String(shown?.rows[0]?.[1] ?? ''), 'mysql');
    }
    return rows.map(([name, clause]) => ({
      name: String(name),
      clause: isMariaDb ? String(clause) : expressionOf(String(clause)),
    }));
  },
};
