// MySQL's JSON holds more types than its text can tell apart. A document that SQL built may have decimals, dates and
// bytes, which come back from its text as doubles and strings: 19.90 as 19.9. So can a double of 17 digits as its neighbour.
import { visit } from 'jsonc-parser';
import { bind, identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import { dollarPath } from '../../contract/dialect';
import type { ExactForm, ExactValue } from '../../contract/safeguards';
import { castMoment } from './types';

/** A scalar that its text does not give back. */
type Scalar = [path: string, type: string, text: string];

const TYPED_STRING = /^(?:-?\d+[-:]\d|base64:type)/;
const PLAIN_BYTES = 'base64:type15:';

const reparsed = (value: Sql) => sql`CAST(CAST(${value} AS CHAR) AS JSON)`;

/** Whether a whole number is signed makes no difference to anything that reads it. */
const changesInText = (
  value: Sql,
) => sql`CASE WHEN JSON_TYPE(${value}) IN ('DECIMAL', 'DATE', 'TIME', 'DATETIME', 'BLOB', 'BIT', 'OPAQUE') THEN 1
  WHEN JSON_TYPE(${value}) = 'DOUBLE' THEN CAST(${value} AS CHAR) <> CAST(${reparsed(value)} AS CHAR) ELSE 0 END`;

/** The places of the numbers, and of the strings that may be something else. */
function candidatePaths(document: string): string[] {
  const paths: string[] = [];
  visit(document, {
    onLiteralValue(value: unknown, _offset, _length, _line, _column, pathOf) {
      if (typeof value === 'number' || (typeof value === 'string' && TYPED_STRING.test(value)))
        paths.push(dollarPath(pathOf()));
    },
  });
  return paths;
}

function expressionOf([, type, text]: Scalar): Sql {
  if (type === 'DECIMAL') {
    const [whole = '', fraction = ''] = text.replace('-', '').split('.');
    const digits = Math.min(65, whole.length + fraction.length);
    return sql`CAST(${bind(text)} AS DECIMAL(${raw(digits)}, ${raw(fraction.length)}))`;
  }
  if (type === 'DOUBLE') return sql`(${bind(text)} + 0e0)`;
  if (type === 'DATE') return sql`CAST(${bind(text)} AS DATE)`;
  if (type === 'TIME' || type === 'DATETIME') return castMoment(bind(text), type, 6);
  return text.startsWith(PLAIN_BYTES) ? sql`FROM_BASE64(${bind(text.slice(PLAIN_BYTES.length))})` : bind(text);
}

export const typedJson: ExactForm = {
  suspect: (cell) => /\d/.test(String(cell)),

  async read(session, { key, table, where, whereKey }, { name }) {
    const column = identifier(name);
    const holders = ["'$**[*]'", "'$**.*'"].map(
      (path) => sql`SELECT ${key} FROM ${table},
  JSON_TABLE(JSON_ARRAY(${column}), ${raw(path)} COLUMNS (rowsmith_value JSON PATH '$')) AS rowsmith_values
WHERE ${where} AND ${changesInText(sql`rowsmith_value`)}`,
    );
    const found: ExactValue[] = [];
    for (const cells of (await session.run(join(holders, '\nUNION\n'))).rows) {
      const row = whereKey(cells);
      const [document] = (await session.run(sql`SELECT ${column} FROM ${table} WHERE ${row}`)).rows[0] ?? [];
      const value = sql`JSON_EXTRACT(${column}, rowsmith_path)`;
      const paths = bind(JSON.stringify(candidatePaths(String(document))));
      const { rows } =
        await session.run(sql`SELECT rowsmith_path, JSON_TYPE(${value}), JSON_UNQUOTE(${value}) FROM ${table},
  JSON_TABLE(${paths}, '$[*]' COLUMNS (rowsmith_path TEXT CHARACTER SET utf8mb4 PATH '$')) AS rowsmith_paths
WHERE ${row} AND ${changesInText(value)}`);
      const scalars = rows.map((scalar) => scalar.map(String) as Scalar);
      const incomplete = scalars.some(([, , text]) => text.startsWith('base64:') && !text.startsWith(PLAIN_BYTES));
      if (scalars.length > 0) found.push({ key: cells, form: JSON.stringify(scalars), incomplete });
    }
    return found;
  },

  restore(form, { name }) {
    const scalars = JSON.parse(form) as Scalar[];
    const set = (pairs: Sql[]) => sql`JSON_SET(${identifier(name)}, ${join(pairs)})`;
    const exact = set(scalars.map((scalar) => sql`${bind(scalar[0])}, ${expressionOf(scalar)}`));
    // To MySQL 19.9 and 19.90 make the same document, which it would not write again. So it first gets one that differs.
    const decimal = scalars.find(([, type]) => type === 'DECIMAL');
    return decimal ? [set([sql`${bind(decimal[0])}, ${expressionOf(decimal)} + 0.001`]), exact] : [exact];
  },
};
