import { familyOf, TYPE_NAMES, type Declaration, type TypeName } from '../../base/syntax/column-types';
import { parseBrief } from '../../base/syntax/parse-brief';
import type { Column, Model } from './types';

const BY_BITS: Record<number, TypeName> = { 8: 'tinyint', 16: 'smallint', 24: 'mediumint', 32: 'int', 64: 'bigint' };
const NOW = /^\(?(?:current_(?:timestamp|date|time)|now|cur(?:date|time)|localtime(?:stamp)?)(?:\(\d?\))?\)?$/i;
const UNESCAPES: Record<string, string> = { n: '\n', r: '\r', '0': '\0', Z: '\x1a' };

type Shape = Pick<Declaration, 'type' | 'length' | 'precision' | 'scale' | 'values'>;

function shapeOf({ kind, type, bits, length, precision, scale, values, flag, zoned }: Column): Shape | null {
  const spelled = TYPE_NAMES.get(/^[a-z\d]+/.exec(type)?.[0] ?? '');
  const own = spelled && familyOf(spelled);
  if (flag && own !== 'bit') return { type: 'boolean' };
  switch (kind) {
    case 'integer':
      if (own === 'bit') return { type: 'bit', length: bits };
      return { type: spelled && (own === 'integer' || own === 'year') ? spelled : (BY_BITS[bits ?? 64] ?? 'bigint') };
    case 'decimal':
      return { type: 'decimal', precision, scale: scale === 0 ? undefined : scale };
    case 'float':
      return { type: bits === 32 ? 'float' : 'double' };
    case 'datetime':
    case 'time':
      if (kind === 'time' && zoned) return null;
      return { type: zoned ? 'timestamp' : kind, precision: scale === 0 ? undefined : scale };
    case 'text':
      if (spelled && own === 'text') return { type: spelled };
      return length === undefined ? { type: 'text' } : { type: /var/.test(type) ? 'varchar' : 'char', length };
    case 'bytes':
      if (spelled && own === 'binary' && length !== undefined) return { type: spelled, length };
      return spelled && own === 'blob' ? { type: spelled } : /^bytea$|blob|binary/.test(type) ? { type: 'blob' } : null;
    case 'enum':
    case 'set':
      return { type: kind, values };
    case 'other':
      return null;
    default:
      return { type: kind };
  }
}

/** A default as the brief form spells it. Undefined for none, and for an expression that it cannot spell. */
export function plainDefault({ default: expression, autoIncrement, kind, collation }: Column): string | undefined {
  if (expression === null || autoIncrement) return undefined;
  if (NOW.test(expression)) return 'now';
  const bare = expression.replace(/^\((.*)\)$/s, '$1');
  const [, bits] = /^b'([01]+)'$/.exec(bare) ?? [];
  if (bits) return String(BigInt(`0b${bits}`));
  const [, hex] = /^(?:x'|'\\x)([\da-f]*)'(?:::bytea)?$/i.exec(bare) ?? [];
  if (hex !== undefined && kind === 'bytes') return `0x${hex.toUpperCase()}`;
  const [, quoted] = /^'((?:[^']|'')*)'(?:::[^']+)?$/s.exec(bare) ?? [];
  if (quoted === undefined) return /^(?:-?\d+(?:\.\d+)?|true|false)$/i.test(bare) ? bare.toLowerCase() : undefined;
  const text = quoted.replaceAll("''", "'");
  // Only MySQL's collations have an underscore, and only its strings have escapes.
  return collation?.includes('_')
    ? text.replace(/\\(.)/gs, (_all, letter: string) => UNESCAPES[letter] ?? letter)
    : text;
}

const escaped = (text: string) => text.replace(/[|\\]/g, '\\$&');

export const isUniqueAlone = ({ indexes }: Pick<Model, 'indexes'>, name: string) =>
  indexes.some(({ unique, partial, columns }) => unique && !partial && columns.length === 1 && columns[0] === name);

export const primaryKeyOf = ({ indexes }: Pick<Model, 'indexes'>) =>
  indexes.find(({ primary }) => primary)?.columns ?? [];

/** A column in its brief form, or null where that cannot say what it is: a generated column, a geometry, an array. */
function briefOf(column: Column, model: Pick<Model, 'indexes'>): string | null {
  const shape = column.generated === undefined ? shapeOf(column) : null;
  if (!shape) return null;
  const [key, fallback] = [primaryKeyOf(model), plainDefault(column)];
  const primary = key.includes(column.name);
  const numbered = column.autoIncrement && primary && key.length === 1;
  const brief = [
    shape.type,
    ...(['length', 'precision', 'scale'] as const).map((size) => shape[size] !== undefined && `${size}:${shape[size]}`),
    shape.values && `values:${shape.values.map((member) => escaped(member).replaceAll(',', '\\,')).join()}`,
    column.unsigned && !['bit', 'boolean'].includes(shape.type) && 'unsigned',
    numbered ? 'ai' : primary && 'primary',
    !(primary && key.length === 1) && isUniqueAlone(model, column.name) && 'unique',
    column.nullable && !primary && 'nullable',
    fallback !== undefined && `default:${escaped(fallback)}`,
  ]
    .filter(Boolean)
    .join('|');
  try {
    parseBrief(brief);
    return brief;
  } catch {
    // An engine may go past MySQL's limits, as PostgreSQL's char(1000) does.
    return null;
  }
}

/** The `columns` setting that describes an existing table. Columns without a brief form are left out. */
export function briefColumns(model: Pick<Model, 'columns' | 'indexes'>): Record<string, string> {
  return Object.fromEntries(
    model.columns.flatMap((column) => {
      const brief = briefOf(column, model);
      return brief === null ? [] : [[column.name, brief]];
    }),
  );
}
