import { sql } from '../../../base/sql/fragment';
import { toValue } from '../../../base/values/convert';
import type { Parameter } from '../../../base/values/input';
import type { Cell } from '../../../base/values/types';
import type { Result } from '../../contract/driver';
import { parserOf, type Guest } from '../../contract/guest';
import type { BoundSql } from '../../contract/render';

type NamedCells = Record<string, Cell>;

/** What is used of a connection of the `sqlite3` package. */
interface Connection {
  all(text: string, values: unknown[], done: (error: Error | null, rows: NamedCells[]) => void): void;
  run(text: string, values: unknown[], done: (this: { changes: number }, error: Error | null) => void): void;
}

const KEPT_SHAPES = 200;
const shapes = new Map<string, string[]>();

const isInteger = ({ value }: Parameter) =>
  typeof value === 'boolean' || (typeof value === 'bigint' && BigInt.asIntN(64, value) === value);

/** The package binds no bigint, so an integer goes as text and is cast. */
function toWire(parameter: Parameter): unknown {
  const { value, decimal } = parameter;
  if (isInteger(parameter)) return String(BigInt(value as bigint | boolean));
  if (value instanceof Uint8Array) return Buffer.from(value);
  return decimal || typeof value === 'bigint' ? Number(value) : value;
}

function all(connection: Connection, text: string, values: unknown[]): Promise<NamedCells[]> {
  return new Promise((resolve, reject) =>
    connection.all(text, values, (error, rows) => (error ? reject(error) : resolve(rows))),
  );
}

/** A SELECT's columns, without running it. SQLite numbers those that have the same name. */
async function namesOf(connection: Connection, text: string, values: unknown[]): Promise<string[]> {
  const known = shapes.get(text);
  if (known) return known;
  const [row] = await all(
    connection,
    `SELECT shape.* FROM (SELECT 1) LEFT JOIN (SELECT * FROM (${text}\n) LIMIT 0) AS shape`,
    values,
  );
  if (shapes.size >= KEPT_SHAPES) shapes.clear();
  const names = Object.keys(row ?? {});
  // What a star stands for can change.
  if (text.length < 10_000 && !/[ .]\*/.test(text)) shapes.set(text, names);
  return names;
}

/** The package gives rows as objects and rounds long integers, so each column is renamed and says what it holds. */
async function select(connection: Connection, text: string, values: unknown[]): Promise<Result> {
  const names = await namesOf(connection, text, values);
  const places = names.map((_name, index) => `c${index}`);
  const tagged = places.map(
    (place) =>
      `CASE typeof(${place}) WHEN 'integer' THEN 'i' || ${place} WHEN 'text' THEN 't' || ${place} ELSE ${place} END AS ${place}`,
  );
  const wrapped = `WITH rowsmith_rows (${places.join()}) AS MATERIALIZED (${text}\n) SELECT ${tagged.join()} FROM rowsmith_rows`;
  const untag = (cell: Cell) =>
    typeof cell !== 'string' ? cell : cell.startsWith('i') ? BigInt(cell.slice(1)) : cell.slice(1);
  const rows = (await all(connection, wrapped, values)).map((row) => places.map((place) => untag(row[place] ?? null)));
  return { fields: names.map((name) => ({ name, kind: 'other' })), rows, affected: 0 };
}

async function run(connection: Connection, { text, parameters }: BoundSql): Promise<Result> {
  const values = parameters.map(toWire);
  if (/^\s*(?:select|with)\b/i.test(text)) return select(connection, text, values);
  if (text.includes('\nRETURNING ')) {
    const whole = (cell: Cell) => (Number.isInteger(cell) ? BigInt(cell as number) : cell);
    const rows = (await all(connection, text, values)).map((row) => Object.values(row).map(whole));
    return { fields: [], rows, affected: rows.length };
  }
  return new Promise((resolve, reject) =>
    connection.run(text, values, function done(error) {
      if (error) reject(error);
      else resolve({ fields: [], rows: [], affected: this.changes });
    }),
  );
}

export const sqliteGuest: Guest = {
  run,
  adapt: (dialect) => ({
    ...dialect,
    // The plus keeps the cast from changing how the other side of a comparison is read.
    placeholder: (_position, parameter) => (isInteger(parameter) ? '+CAST(? AS INTEGER)' : '?'),
  }),
  chain: [sql`COMMIT`, sql`BEGIN IMMEDIATE`],
  oneWriter: true,
  zoneSuffix: ' +00:00',

  reviver(sequelize) {
    const moment = parserOf(sequelize, 'DATE');
    return (cell, { kind }) => {
      if (typeof cell !== 'string') return typeof cell === 'bigint' ? toValue(cell) : cell;
      if (kind === 'datetime') return moment(cell);
      return kind === 'json' ? (JSON.parse(cell) as unknown) : cell;
    };
  },
};
