import type { Connection, FieldPacket, ResultSetHeader, TypeCast } from 'mysql2';
import { sql } from '../../../base/sql/fragment';
import { toValue } from '../../../base/values/convert';
import type { Parameter } from '../../../base/values/input';
import type { Cell } from '../../../base/values/types';
import type { Result } from '../../contract/driver';
import { parserOf, type Guest } from '../../contract/guest';
import type { BoundSql } from '../../contract/render';

/** The application's mysql2 may be too old to bind a number with its type. Such a number goes as its digits. */
const isNumeral = ({ value, decimal }: Parameter) =>
  typeof value === 'bigint' || (decimal === true && /^-?[\d.]+(?:e[+-]?\d+)?$/i.test(String(value)));

const typeCast: TypeCast = (field, next) => {
  if (field.type === 'JSON') return field.string('utf8');
  if (field.type === 'GEOMETRY' || field.type === 'VECTOR') return field.buffer();
  const value = next();
  if (field.type === 'BIT' && Buffer.isBuffer(value)) return BigInt(`0x0${value.toString('hex')}`);
  return field.type === 'LONGLONG' && typeof value === 'string' ? BigInt(value) : value;
};

const EXACT = {
  typeCast,
  rowsAsArray: true,
  nestTables: false,
  namedPlaceholders: false,
  dateStrings: true,
  jsonStrings: true,
  decimalNumbers: false,
  supportBigNumbers: true,
  bigNumberStrings: true,
};

function toResult(found: unknown, names: string[]): Result {
  if (Array.isArray(found))
    return { fields: names.map((name) => ({ name, kind: 'other' })), rows: found as Cell[][], affected: 0 };
  const { affectedRows, insertId } = found as ResultSetHeader;
  return { fields: [], rows: [], affected: affectedRows, insertId: BigInt(insertId) || undefined };
}

function run(connection: Connection, { text, parameters }: BoundSql): Promise<Result> {
  const values = parameters
    .filter((parameter) => !isNumeral(parameter))
    .map(({ value }) => (value instanceof Uint8Array ? Buffer.from(value) : value));
  const options = { ...EXACT, sql: text };
  const prepared = values.length > 0 || /^\s*(?:select|with|\()/i.test(text);
  return new Promise((resolve, reject) => {
    let names: string[] = [];
    const done = (error: Error | null, found: unknown) => {
      // The client keeps thousands for each connection, and the server has one limit for all of them.
      if (prepared) connection.unprepare(options as never);
      if (error) reject(error);
      else resolve(toResult(found, names));
    };
    const command = prepared ? connection.execute(options, values as never, done) : connection.query(options, done);
    command.on('fields', (fields: FieldPacket[] | undefined = []) => {
      names = fields.map(({ name }) => name);
      // Rows are lists, but the client drops the connection over a name that an object could not have.
      for (const field of fields) if (field.name.startsWith('__')) field.name = '';
    });
  });
}

export const mysqlGuest: Guest = {
  run,
  adapt: (dialect) => ({
    ...dialect,
    placeholder: (_position, parameter) => (isNumeral(parameter) ? String(parameter.value) : '?'),
  }),
  latest: sql`\nLOCK IN SHARE MODE`,
  chain: [sql`COMMIT AND CHAIN`],

  reviver(sequelize) {
    const [moment, geometry] = [parserOf(sequelize, 'DATE'), parserOf(sequelize, 'GEOMETRY')];
    return (cell, type) => {
      if (type.kind === 'datetime') return moment({ string: () => cell });
      if (type.kind === 'json') return JSON.parse(String(cell)) as unknown;
      if (type.kind === 'float' && type.bits === 32) return Number(Number(cell).toPrecision(6));
      if (!(cell instanceof Uint8Array)) return toValue(cell, type);
      return /geom|point|line|polygon/.test(type.type) ? geometry({ buffer: () => cell }) : cell;
    };
  },
};
