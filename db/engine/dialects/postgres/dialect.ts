import { bind, EMPTY, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import type { JsonPath } from '../../../base/syntax/syntax';
import { toHex } from '../../../base/values/convert';
import type { Parameter } from '../../../base/values/input';
import { doubleQuoted, singleQuoted, type Dialect, type Expression } from '../../contract/dialect';

/** Types that have no equality or no order. */
const INCOMPARABLE = /^(?:json|jsonpath|xml|point|line|lseg|box|path|polygon|circle)(?:\[\])*$/;

function stringLiteral(text: string): string {
  if (!text.includes('\r')) return singleQuoted(text);
  // A carriage return does not survive being pasted.
  return `E${singleQuoted(text.replaceAll('\\', '\\\\').replaceAll('\r', '\\r').replaceAll('\n', '\\n'))}`;
}

/** A bare placeholder takes the type of the column beside it, which a long or fractional number may not fit. */
function castOf({ value, decimal }: Parameter): string {
  if (decimal) return '::numeric';
  if (typeof value !== 'bigint' || BigInt.asIntN(16, value) === value) return '';
  return BigInt.asIntN(64, value) === value ? '::bigint' : '::numeric';
}

function asText({ sql: value, type }: Expression): Sql {
  return type.kind === 'text' ? value : sql`${value}::text`;
}

function extract({ sql: value, type }: Expression, operator: Sql, path: JsonPath): Sql {
  const steps = bind(`{${path.map((step) => JSON.stringify(step)).join(',')}}`);
  return sql`(${type.kind === 'json' ? value : sql`${value}::jsonb`} ${operator} ${steps})`;
}

export const postgresDialect: Dialect = {
  engine: 'postgres',
  looseTypes: false,
  zeroDates: false,
  specialValues: true,
  nullsFirst: false,
  sortsWholeValues: true,
  maxParameters: 65_535,
  noLimit: 'ALL',
  overrideIdentity: ' OVERRIDING SYSTEM VALUE',
  random: sql`RANDOM()`,
  skipLocked: () => sql` SKIP LOCKED`,
  fullScan: EMPTY,
  unsorted: EMPTY,

  quote: doubleQuoted,
  placeholder: (position, parameter) => `$${position}${castOf(parameter)}`,
  literal({ value, decimal }) {
    if (value instanceof Uint8Array) return `'\\x${toHex(value)}'::bytea`;
    if (typeof value === 'string' && !decimal) return stringLiteral(value);
    if (typeof value === 'number' && !Number.isFinite(value)) return `'${value}'`;
    return typeof value === 'boolean' ? String(value).toUpperCase() : String(value);
  },

  comparable: (expression) => (INCOMPARABLE.test(expression.type.type) ? asText(expression) : expression.sql),
  rank: () => null,
  asText,
  likeIgnoringCase: (expression, pattern, escape) => sql`${asText(expression)} ILIKE ${pattern}${escape}`,
  inSet: (expression, member) => sql`${member} = ANY (string_to_array(${asText(expression)}, ','))`,
  jsonText: (expression, path) => extract(expression, sql`#>>`, path),
  jsonNumber(expression, path) {
    const numeric = sql`jsonb_typeof(${extract(expression, sql`#>`, path)}::jsonb) = 'number'`;
    return sql`CASE WHEN ${numeric} THEN ${extract(expression, sql`#>>`, path)}::numeric END`;
  },
  jsonHas: (expression, path) => sql`${extract(expression, sql`#>`, path)} IS NOT NULL`,
  datePart(part, { sql: value }) {
    if (part === 'DATE') return sql`${value}::date`;
    return part === 'MONTH' ? sql`to_char(${value}, 'YYYY-MM')` : sql`EXTRACT(YEAR FROM ${value})`;
  },
  countDistinct: (columns) => sql`COUNT(DISTINCT (${join(columns)}))`,
  round: (number, scale) => sql`ROUND(${number}::numeric, ${raw(scale)})`,
  byteSize: (expression) =>
    sql`OCTET_LENGTH(${expression.type.kind === 'bytes' ? expression.sql : asText(expression)})`,
};
