import { bind, sql } from '../../../base/sql/fragment';
import { familyOf, type Declaration } from '../../../base/syntax/column-types';
import { sized, type Ddl } from '../../contract/ddl';
import { parseChecks } from '../check-list';
import { parseType } from './types';

/** SQLite keeps whatever words it is given, so most types stay as they were declared. */
function spell({ type, length, precision, scale, autoIncrement }: Declaration): string {
  if (autoIncrement || type === 'year' || type === 'bit') return 'integer';
  if (type === 'uuid') return 'char(36)';
  if (type === 'decimal') return sized(type, precision, scale);
  if (familyOf(type) === 'list') return 'text';
  return sized(type, length);
}

export const sqliteDdl: Ddl = {
  supportsTransactionalDdl: true,
  ignoresCase: { columns: true, tables: true },
  nativeLimits: false,
  addsAnyColumn: false,
  nameProblem: () => null,
  typeOf: (column) => parseType(spell(column)),
  numbered: sql`PRIMARY KEY AUTOINCREMENT`,
  now: ({ type }) =>
    type === 'date' ? sql`CURRENT_DATE` : type === 'time' ? sql`CURRENT_TIME` : sql`CURRENT_TIMESTAMP`,
  constant: (literal) => literal,
  oneOf: (members) => sql`IN (${members})`,

  async readChecks(session, { table }) {
    const { rows } = await session.run(
      sql`SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ${bind(table)}`,
    );
    return parseChecks(String(rows[0]?.[0] ?? ''), 'sqlite');
  },
};
