import { bind, EMPTY, join, raw, sql } from '../../../base/sql/fragment';
import type { JsonPath } from '../../../base/syntax/syntax';
import { toHex } from '../../../base/values/convert';
import { dollarPath, doubleQuoted, singleQuoted, type Dialect, type Expression } from '../../contract/dialect';
import { asUnixSeconds, asUnixTime, onClock } from './unix-sql';

function stringLiteral(text: string): string {
  // There are no escapes, and these two do not survive being pasted.
  const quoted = singleQuoted(text);
  const spliced = quoted.replaceAll('\r', "' || char(13) || '").replaceAll('\0', "' || char(0) || '");
  return spliced === quoted ? quoted : `(${spliced})`;
}

function realLiteral(value: number): string {
  if (!Number.isFinite(value)) return value < 0 ? '-9e999' : '9e999';
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** Nothing checks what goes into a JSON column, and one bad value must not fail the query. */
function jsonType({ sql: value }: Expression, path: JsonPath) {
  return sql`CASE WHEN json_valid(${value}) THEN json_type(${value}, ${bind(dollarPath(path))}) END`;
}

const FORMATS = { DATE: '%Y-%m-%d', MONTH: '%Y-%m', YEAR: '%Y' };

function formatDate(format: string, expression: Expression) {
  const [{ unixTime }, value] = [expression.type, expression.sql];
  const ofText = sql`strftime('${raw(format)}', ${value})`;
  if (!unixTime) return ofText;
  const ofUnixTime = sql`strftime('${raw(format)}', ${onClock(asUnixSeconds(expression), unixTime.timeZone)}, 'unixepoch')`;
  return unixTime.writesText
    ? sql`CASE typeof(${value}) WHEN 'text' THEN ${ofText} ELSE ${ofUnixTime} END`
    : ofUnixTime;
}

export const sqliteDialect: Dialect = {
  engine: 'sqlite',
  looseTypes: true,
  zeroDates: true,
  specialValues: false,
  nullsFirst: true,
  sortsWholeValues: true,
  maxParameters: 32_766,
  noLimit: '-1',
  random: sql`RANDOM()`,
  skipLocked: () => EMPTY,
  fullScan: EMPTY,
  unsorted: EMPTY,

  quote: doubleQuoted,
  placeholder: () => '?',
  literal({ value, decimal }) {
    if (value instanceof Uint8Array) return `X'${toHex(value)}'`;
    if (typeof value === 'string' && !decimal) return stringLiteral(value);
    if (typeof value === 'number') return realLiteral(value);
    return typeof value === 'boolean' ? String(Number(value)) : String(value);
  },

  comparable: ({ sql: value, type: { unixTime } }) =>
    unixTime && (unixTime.hasText ?? unixTime.bothUnits)
      ? sql`coalesce(${asUnixTime(value, unixTime)}, ${value})`
      : value,
  rank: () => null,
  asText: ({ sql: value }) => value,
  likeIgnoringCase: ({ sql: value }, pattern, escape) => sql`${value} LIKE ${pattern}${escape}`,
  inSet: ({ sql: value }, member) => sql`instr(',' || ${value} || ',', ',' || ${member} || ',') > 0`,
  jsonText(expression, path) {
    const at = (operator: string) => sql`${expression.sql} ${raw(operator)} ${bind(dollarPath(path))}`;
    const type = sql`coalesce(${jsonType(expression, path)}, 'null')`;
    return sql`CASE ${type} WHEN 'null' THEN NULL WHEN 'text' THEN ${at('->>')} ELSE ${at('->')} END`;
  },
  jsonNumber: (expression, path) =>
    sql`CASE WHEN ${jsonType(expression, path)} IN ('integer', 'real') THEN ${expression.sql} ->> ${bind(dollarPath(path))} END`,
  jsonHas: (expression, path) => sql`${jsonType(expression, path)} IS NOT NULL`,
  datePart(part, expression) {
    const text = formatDate(FORMATS[part], expression);
    return part === 'YEAR' ? sql`CAST(${text} AS INTEGER)` : text;
  },
  countDistinct(columns) {
    const parts = columns.length === 1 ? columns : columns.map((column) => sql`quote(${column})`);
    return sql`COUNT(DISTINCT ${join(parts, " || ',' || ")})`;
  },
  round: (number, scale) => sql`ROUND(${number}, ${raw(scale)})`,
  byteSize: ({ sql: value }) => sql`octet_length(${value})`,
};
