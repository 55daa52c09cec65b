import { bind, sql } from '../../../base/sql/fragment';
import { toValue } from '../../../base/values/convert';
import type { Guest } from '../../contract/guest';
import { run } from './driver';

interface Parsers {
  getTypeParser(oid: number, format: 'text'): (text: string) => unknown;
}

export const postgresGuest: Guest = {
  run,
  chain: [sql`COMMIT AND CHAIN`],

  /** Sequelize has a parser for each type's number, arrays and ranges included. */
  async reviver(sequelize, session, columns) {
    const names = JSON.stringify([...new Set(columns.map(({ type }) => type))]);
    const { rows } = await session.run(sql`SELECT given, coalesce(nullif(typbasetype, 0), oid)::int8
FROM json_array_elements_text(${bind(names)}::json) AS given JOIN pg_type ON oid = to_regtype(given)`);
    const numbers = new Map(rows.map(([name, oid]) => [name, Number(oid)]));
    const parsers = sequelize.connectionManager as unknown as Parsers;
    return (cell, type) => {
      // A count has no column, and is more use as a number than as the text that a bigint column gives.
      const oid = typeof cell === 'string' || 'name' in type ? numbers.get(type.type) : undefined;
      if (typeof cell !== 'string' && typeof cell !== 'bigint') return cell;
      return oid === undefined ? toValue(cell, type) : parsers.getTypeParser(oid, 'text')(String(cell));
    };
  },
};
