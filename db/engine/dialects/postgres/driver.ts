import pg, { type Client, type CustomTypesConfig, type QueryArrayConfig, type QueryResult } from 'pg';
import { LARGE, makeRoomFor } from '../../../base/values/garbage';
import type { Cell, Kind } from '../../../base/values/types';
import { doubleQuoted } from '../../contract/dialect';
import { propertyOf, type CreatePool, type Result } from '../../contract/driver';
import { pacedRows, type Arriving } from '../../contract/paced-rows';
import type { BoundSql } from '../../contract/render';
import { CONNECT_TIMEOUT, createServerPool } from '../server-pool';

const { builtins } = pg.types;
const asIs = (text: string) => text;

/** Every other type stays the server's text. */
const TYPES = new Map<number, [Kind, (text: string) => Cell]>([
  [builtins.BOOL, ['boolean', (text) => text === 't']],
  [builtins.INT2, ['integer', Number]],
  [builtins.INT4, ['integer', Number]],
  [builtins.INT8, ['integer', BigInt]],
  [builtins.FLOAT4, ['float', Number]],
  [builtins.FLOAT8, ['float', Number]],
  [builtins.BYTEA, ['bytes', (text) => Buffer.from(text.slice(2), 'hex')]],
  [builtins.NUMERIC, ['decimal', asIs]],
  [builtins.DATE, ['date', asIs]],
  [builtins.TIMESTAMP, ['datetime', asIs]],
  [builtins.TIMESTAMPTZ, ['datetime', asIs]],
  [builtins.JSON, ['json', asIs]],
  [builtins.JSONB, ['json', asIs]],
]);
const types: CustomTypesConfig = { getTypeParser: (oid: number) => TYPES.get(oid)?.[1] ?? asIs };

function valuesOf({ parameters }: BoundSql): unknown[] {
  return parameters.map(({ value }) => (Object.is(value, -0) ? '-0' : value));
}

function toResult(rows: Cell[][], { fields, rowCount }: QueryResult): Result {
  const described = fields.map(({ name, dataTypeID }) => ({ name, kind: TYPES.get(dataTypeID)?.[0] ?? 'text' }));
  return { fields: described, rows, affected: rowCount ?? 0 };
}

function configOf(statement: BoundSql) {
  // The extended protocol takes one statement only, even when there is no value to bind.
  const query = { text: statement.text, values: valuesOf(statement), rowMode: 'array', types, queryMode: 'extended' };
  return query as QueryArrayConfig;
}

export async function run(client: Client, statement: BoundSql): Promise<Result> {
  const result = await client.query<Cell[]>(configOf(statement));
  return toResult(result.rows, result);
}

/** A cursor would fetch a number of rows whatever their size, so the socket sets the pace. */
function stream(client: Client, statement: BoundSql, batchSize: number): AsyncGenerator<Result> {
  const socket = client.connection.stream;
  const start = (onRow: (row: Cell[]) => void): Arriving => {
    const result: Result = { fields: [], rows: [], affected: 0 };
    const query = client.query(new pg.Query(configOf(statement)));
    const describe = (from: unknown) => Object.assign(result, toResult(result.rows, from as QueryResult));
    // Bytes come as hex, which the client collects in a buffer that it doubles again and again.
    let arrived = 0;
    const onData = ({ length }: Buffer) => {
      if ((arrived += length) < 2 * LARGE) return;
      makeRoomFor(arrived);
      arrived = 0;
    };
    socket.on('data', onData);
    query.on('row', (row: unknown, from) => {
      arrived = 0;
      if (result.fields.length === 0) describe(from);
      result.rows.push(row as Cell[]);
      onRow(row as Cell[]);
    });
    const done = new Promise<void>((resolve, reject) => {
      query.on('error', reject);
      query.on('end', (from) => {
        describe(from);
        resolve();
      });
    });
    return { result, done: done.finally(() => socket.off('data', onData)) };
  };
  return pacedRows(start, socket, batchSize);
}

/** Pins the text forms that values arrive in. */
function settingsSql(scope: 'LOCAL' | 'SESSION', schema: string | undefined): string {
  const settings = [
    'DateStyle = ISO',
    'extra_float_digits = 3',
    'bytea_output = hex',
    // The read guard and the inlined SQL both take a backslash in a string as itself.
    'standard_conforming_strings = on',
    // A statement that is being compiled cannot be cancelled.
    'jit = off',
  ];
  if (schema) settings.push(`search_path = ${doubleQuoted(schema)}, public`);
  return settings.map((setting) => `SET ${scope} ${setting}`).join('; ');
}

export const createPool: CreatePool = (settings, readOnly) => {
  const schema = 'schema' in settings ? settings.schema : undefined;
  return createServerPool<Client>(
    {
      options: ({ socket, host }, tls) => ({
        dialect: 'postgres',
        dialectModule: pg,
        host: socket ?? host,
        // Spares a connection that only asks for the version, and below 8.3 a search for types that we never use.
        databaseVersion: '8.0.0',
        dialectOptions: {
          ssl: socket ? false : (tls ?? false),
          application_name: 'rowsmith',
          connectionTimeoutMillis: CONNECT_TIMEOUT,
          clientMinMessages: 'ignore',
        },
      }),
      async prepare(client) {
        if (!readOnly) await client.query(settingsSql('SESSION', schema));
      },
      // Not a session setting: behind a pooler, the application would inherit it and could no longer write.
      reading: {
        begin: (client) => client.query(`BEGIN READ ONLY; ${settingsSql('LOCAL', schema)}`),
        end: (client) => client.query('ROLLBACK'),
      },
      wire: (client, aside) => ({
        run: (statement) => run(client, statement),
        stream: (statement, batchSize) => stream(client, statement, batchSize),
        cancel: () => aside((other) => other.query('SELECT pg_cancel_backend($1)', [propertyOf(client, 'processID')])),
      }),
      sever: (client) => void client.end().catch(() => undefined),
    },
    settings,
    readOnly,
  );
};
