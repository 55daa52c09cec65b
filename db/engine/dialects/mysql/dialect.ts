import { bind, identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import type { JsonPath } from '../../../base/syntax/syntax';
import { toHex } from '../../../base/values/convert';
import { dollarPath, singleQuoted, type Dialect, type Expression } from '../../contract/dialect';

// Clients drop or change these when they are pasted as they are.
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\0': '\\0', '\n': '\\n', '\r': '\\r', '\x1a': '\\Z' };
const ESCAPED = /[\\\0\n\r\cZ]/g;

function stringLiteral(text: string, backslashEscapes: boolean): string {
  const escaped = backslashEscapes ? text.replace(ESCAPED, (letter) => ESCAPES[letter] ?? letter) : text;
  // The introducer makes the text mean the same whatever character set the client announces.
  return `${/[\u0080-\uffff]/.test(text) ? '_utf8mb4' : ''}${singleQuoted(escaped)}`;
}

function extract(expression: Expression, path: JsonPath) {
  return sql`JSON_EXTRACT(${expression.sql}, ${bind(dollarPath(path))})`;
}

/**
 * A value takes the collation of the column that it meets. Text that a view computes has no such precedence, so the
 * server refuses to compare the two unless the view was created with our connection's collation. Naming the collation
 * on the value's side leaves the column's index usable. Text in other character sets is converted without a conflict.
 */
function operand({ type: { collation }, source }: Expression, value: Sql): Sql {
  const mayConflict = source?.model.kind === 'view' && collation?.startsWith('utf8mb4_');
  return mayConflict && collation ? sql`CONVERT(${value} USING utf8mb4) COLLATE ${identifier(collation)}` : value;
}

/** Letters that a character set may lack. */
const FOREIGN: Record<string, RegExp> = {
  utf8: /[^\0-\uffff]/u,
  utf8mb3: /[^\0-\uffff]/u,
  latin1: /[^\0-\x7f\xa0-\xff]/,
};

/** The server refuses to compare a column with text that its character set cannot hold. */
function surelyFits({ parts }: Sql, collation: string): boolean {
  const [charset = ''] = collation.split('_');
  if (charset === 'utf8mb4') return true;
  const foreign = FOREIGN[charset] ?? /\P{ASCII}/u;
  return !parts.some((part) => typeof part === 'object' && 'value' in part && foreign.test(String(part.value)));
}

/** `backslashEscapes` is false on a server whose sql_mode has NO_BACKSLASH_ESCAPES. */
export function mysqlDialect(backslashEscapes: boolean): Dialect {
  return {
    engine: 'mysql',
    looseTypes: false,
    zeroDates: true,
    specialValues: false,
    nullsFirst: true,
    sortsWholeValues: false,
    maxParameters: 65_535,
    noLimit: '18446744073709551615',
    random: sql`RAND()`,
    skipLocked({ product, version }) {
      const [major = 0, minor = 0] = version.split('.').map(Number);
      return raw((product === 'MySQL' ? major >= 8 : major * 100 + minor >= 1006) ? ' SKIP LOCKED' : '');
    },
    fullScan: sql` USE INDEX ()`,
    unsorted: sql` ORDER BY NULL`,

    quote: (name) => `\`${name.replaceAll('`', '``')}\``,
    placeholder: () => '?',
    literal({ value, decimal }) {
      if (value instanceof Uint8Array) return `X'${toHex(value)}'`;
      if (typeof value === 'string' && !decimal) return stringLiteral(value, backslashEscapes);
      return typeof value === 'boolean' ? String(Number(value)) : String(value);
    },

    // MySQL's own JSON type would take the text that it is compared with as a JSON string.
    comparable: ({ sql: value, type }) => (type.kind === 'json' ? sql`CAST(${value} AS CHAR)` : value),
    operand,
    // Members sort by their position, but compare as text.
    rank: ({ sql: value, type }) => (type.kind === 'enum' || type.kind === 'set' ? sql`${value} + 0` : null),
    asText: ({ sql: value, type }) => (type.kind === 'uuid' ? sql`CAST(${value} AS CHAR)` : value),
    likeIgnoringCase(expression, pattern, escape, anchored) {
      const { sql: value, type } = expression;
      // Most collations also ignore accents, and some take all emoji as equal.
      const exact = sql`LOWER(CONVERT(${value} USING utf8mb4)) COLLATE utf8mb4_bin LIKE LOWER(${pattern})${escape}`;
      const indexable =
        anchored && type.kind === 'text' && type.collation?.endsWith('_ci') && surelyFits(pattern, type.collation);
      return indexable ? sql`(${value} LIKE ${operand(expression, pattern)}${escape} AND ${exact})` : exact;
    },
    inSet: (expression, member) => sql`FIND_IN_SET(${operand(expression, member)}, ${expression.sql}) > 0`,
    jsonText(expression, path) {
      const found = extract(expression, path);
      return sql`CASE WHEN JSON_TYPE(${found}) <> 'NULL' THEN JSON_UNQUOTE(${found}) END`;
    },
    jsonNumber(expression, path) {
      const found = extract(expression, path);
      const numeric = sql`JSON_TYPE(${found}) IN ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL')`;
      return sql`CASE WHEN ${numeric} THEN CAST(JSON_UNQUOTE(${found}) AS DECIMAL(65, 30)) END`;
    },
    jsonHas: (expression, path) => sql`${extract(expression, path)} IS NOT NULL`,
    datePart: (part, { sql: value }) =>
      part === 'MONTH' ? sql`DATE_FORMAT(${value}, '%Y-%m')` : sql`${raw(part)}(${value})`,
    countDistinct: (columns) => sql`COUNT(DISTINCT ${join(columns)})`,
    round: (number, scale) => sql`ROUND(${number}, ${raw(scale)})`,
    byteSize: ({ sql: value }) => sql`LENGTH(${value})`,
  };
}
