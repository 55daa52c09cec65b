import type { Socket } from 'node:net';
import mysql, { type Connection, type FieldPacket, type Query, type ResultSetHeader } from 'mysql2';
import type { Parameter } from '../../../base/values/input';
import type { Cell, Kind } from '../../../base/values/types';
import type { CreatePool, Result } from '../../contract/driver';
import { pacedRows } from '../../contract/paced-rows';
import type { BoundSql } from '../../contract/render';
import { CONNECT_TIMEOUT, createServerPool } from '../server-pool';
import { connectForTls } from './tls-socket';

const { Types, TypedParameter } = mysql;
const BINARY_CHARSET = 63;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|::1)$/i;

const KINDS = new Map<number | undefined, Kind>([
  ...[Types.TINY, Types.SHORT, Types.INT24, Types.LONG, Types.LONGLONG, Types.YEAR, Types.BIT].map(
    (type) => [type, 'integer'] as const,
  ),
  [Types.DECIMAL, 'decimal'],
  [Types.NEWDECIMAL, 'decimal'],
  [Types.FLOAT, 'float'],
  [Types.DOUBLE, 'float'],
  [Types.DATE, 'date'],
  [Types.DATETIME, 'datetime'],
  [Types.TIMESTAMP, 'datetime'],
  [Types.TIME, 'time'],
  [Types.JSON, 'json'],
]);

/** Numbers go with their type: sent as text or as doubles, long ones would be compared as doubles. */
function toTyped({ value, decimal }: Parameter): unknown {
  if (value !== null && decimal) return TypedParameter.NEWDECIMAL(String(value));
  if (typeof value === 'number' && Number.isSafeInteger(value) && !Object.is(value, -0))
    return TypedParameter.BIGINT(value);
  if (typeof value !== 'bigint') return value;
  if (BigInt.asIntN(64, value) === value) return TypedParameter.BIGINT(value);
  return BigInt.asUintN(64, value) === value
    ? TypedParameter.BIGINT.unsigned(value)
    : TypedParameter.NEWDECIMAL(String(value));
}

/** Collects a statement's rows. Reads are prepared, because only that protocol gives a FLOAT all its digits. */
function start(connection: Connection, statement: BoundSql, onRow?: (row: Cell[]) => void) {
  const { text, parameters } = statement;
  const prepared = parameters.length > 0 || /^\s*(?:select|with|\()/i.test(text);
  const command: Query = prepared ? connection.execute(text, parameters.map(toTyped) as never) : connection.query(text);
  const result: Result = { fields: [], rows: [], affected: 0 };
  let wide: number[] = [];

  command.on('fields', (fields: FieldPacket[] | undefined) => {
    for (const field of fields ?? []) {
      // The client would turn these into objects. It picks its parsers after this event.
      if (field.columnType === Types.GEOMETRY || field.columnType === Types.VECTOR) field.columnType = Types.BLOB;
      const kind = KINDS.get(field.columnType) ?? (field.characterSet === BINARY_CHARSET ? 'bytes' : 'text');
      result.fields.push({ name: field.name, kind });
      // Rows are lists, but the client drops the connection over a name that an object could not have, such as __proto__.
      field.name = '';
    }
    wide = (fields ?? []).flatMap(({ columnType }, at) =>
      columnType === Types.LONGLONG || columnType === Types.BIT ? [at] : [],
    );
  });
  command.on('result', (item: unknown) => {
    if (!Array.isArray(item)) {
      const { affectedRows, insertId } = item as ResultSetHeader;
      result.affected = affectedRows;
      result.insertId = BigInt(insertId) || undefined;
      return;
    }
    const row = item as Cell[];
    for (const at of wide) {
      const cell = row[at];
      if (typeof cell === 'string' || typeof cell === 'number') row[at] = BigInt(cell);
      else if (Buffer.isBuffer(cell)) row[at] = BigInt(`0x0${cell.toString('hex')}`);
    }
    result.rows.push(row);
    onRow?.(row);
  });

  const done = new Promise<void>((resolve, reject) => {
    // A command without a callback is not told when its connection dies.
    connection.once('error', reject);
    const settle = (error?: Error) => {
      connection.off('error', reject);
      if (error) reject(error);
      else resolve();
    };
    command.on('error', settle).on('end', () => settle());
  });
  return { result, done };
}

async function run(connection: Connection, statement: BoundSql): Promise<Result> {
  const { result, done } = start(connection, statement);
  await done;
  return result;
}

const runText = (connection: Connection, text: string) => run(connection, { text, parameters: [] });

export const createPool: CreatePool = (settings, readOnly) =>
  createServerPool<Connection>(
    {
      options: ({ socket, host, port, ssl }, tls) => ({
        dialect: 'mysql',
        dialectModule: mysql,
        // Spares a connection that only asks for the version.
        databaseVersion: '8.0.0',
        dialectOptions: {
          socketPath: socket,
          stream: tls && !socket ? () => connectForTls(host, port) : undefined,
          ssl: tls && { ...tls, verifyIdentity: tls.rejectUnauthorized && !tls.checkServerIdentity },
          // Without TLS, MySQL's sign-in encrypts the password with a key that anyone on the way could replace.
          allowPublicKeyRetrieval: LOOPBACK.test(host) || ssl?.mode === 'disable',
          connectTimeout: CONNECT_TIMEOUT,
          charset: 'utf8mb4',
          flags: ['FOUND_ROWS', '-LOCAL_FILES', '-CLIENT_QUERY_ATTRIBUTES'],
          maxPreparedStatements: 32,
          rowsAsArray: true,
          typeCast: true,
          dateStrings: true,
          jsonStrings: true,
          supportBigNumbers: true,
          bigNumberStrings: false,
        },
      }),
      async prepare(connection) {
        // A read-only transaction would not do: DDL commits it first. The timeout lets an export wait for its reader.
        if (readOnly) await runText(connection, 'SET SESSION TRANSACTION READ ONLY');
        await runText(connection, 'SET SESSION net_write_timeout = 3600');
        // MySQL would repeat a table's estimated rows and size for a day. Other servers have no such setting.
        await runText(connection, '/*!80003 SET SESSION information_schema_stats_expiry = 0 */').catch(() => undefined);
      },
      wire: (connection, aside) => ({
        run: (statement) => run(connection, statement),
        stream: (statement, batchSize) =>
          pacedRows((onRow) => start(connection, statement, onRow), connection, batchSize),
        cancel: () => aside((other) => runText(other, `KILL ${connection.threadId}`)),
      }),
      sever(connection) {
        connection.destroy();
        (connection as Connection & { stream: Socket }).stream.destroy();
      },
    },
    settings,
    readOnly,
  );
