// Values that MySQL prints with less than it stores.
import { bind, identifier, sql } from '../../../base/sql/fragment';
import type { Column } from '../../../model/types/types';
import type { ServerInfo } from '../../contract/driver';
import type { ExactForm } from '../../contract/safeguards';
import type { Session } from '../../contract/session';
import { typedJson } from './typed-json';

/** Bytes that are no character in the column's character set reach us as "?" or U+FFFD. */
function strayBytes(characterSet: string): ExactForm {
  const converted = !characterSet.startsWith('utf8');
  return {
    suspect: (cell) => typeof cell === 'string' && (cell.includes('\uFFFD') || (converted && /[^ ->@-~]/.test(cell))),
    async read(session, { key, table, where }, { name }) {
      const column = identifier(name);
      const again = sql`CONVERT(CONVERT(${column} USING utf8mb4) USING ${identifier(characterSet)})`;
      const lossy = converted ? sql` AND HEX(${column}) <> HEX(${again})` : sql``;
      const { rows } = await session.run(sql`SELECT HEX(${column}), ${key} FROM ${table} WHERE ${where}${lossy}`);
      return rows.map(([form, ...cells]) => ({ key: cells, form: String(form) }));
    },
    restore: (form) => [sql`CAST(${bind(Buffer.from(form, 'hex'))} AS BINARY)`],
  };
}

/** In the hour that repeats when daylight saving time ends, two instants are printed alike. */
const repeatedHour: ExactForm = {
  suspect: () => true,
  async read(session, { key, table, where }, { name }) {
    const instant = sql`UNIX_TIMESTAMP(${identifier(name)})`;
    const reread = sql`UNIX_TIMESTAMP(CAST(CAST(${identifier(name)} AS CHAR) AS DATETIME(6)))`;
    const { rows } = await session.run(
      sql`SELECT ${instant}, ${key} FROM ${table} WHERE ${where} AND ${instant} <> ${reread}`,
    );
    return rows.map(([form, ...cells]) => ({ key: cells, form: String(form) }));
  },
  restore: (form) => [sql`FROM_UNIXTIME(CAST(${bind(form)} AS DECIMAL(18, 6)))`],
  around: [sql`SET @rowsmith_zone = @@time_zone, time_zone = '+00:00'`, sql`SET time_zone = @rowsmith_zone`],
};

async function hasFixedOffset(session: Session): Promise<boolean> {
  const { rows } = await session.run(sql`SELECT IF(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)`);
  return /^(?:(?:Etc\/)?UTC|[+-]\d+:\d+)$/.test(String(rows[0]?.[0]));
}

export async function exactFormOf(session: Session, column: Column, info: ServerInfo): Promise<ExactForm | null> {
  const { kind, collation, zoned } = column;
  if (kind === 'datetime' && zoned) return (await hasFixedOffset(session)) ? null : repeatedHour;
  if (kind === 'json' && collation === undefined) return parseInt(info.version, 10) >= 8 ? typedJson : null;
  return kind === 'text' && collation !== undefined ? strayBytes(collation.split('_')[0] ?? '') : null;
}
