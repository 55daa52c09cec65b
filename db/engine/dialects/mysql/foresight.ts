import type { Column } from '../../../model/types/types';
import type { Foresight } from '../../contract/writes';

const PLAIN_DAY = String.raw`[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const PLAIN_CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d`;

const fractionOf = (scale = 0) => (scale > 0 ? String.raw`\.\d{${scale}}` : '');

function matching(pattern: string): Foresight {
  const form = new RegExp(`^${pattern}$`);
  return (cell) => (typeof cell === 'string' && form.test(cell) ? cell : undefined);
}

/**
 * The values that a server in strict mode either stores to the letter or refuses with an error. Others it may round,
 * trim or respell without a word.
 */
export function strictForesight({ kind, type, bits, scale, length = 0, collation, values }: Column): Foresight | null {
  if (/zerofill|^(?:bit|year|char)/.test(type)) return null;
  switch (kind) {
    case 'integer':
      // The driver gives a bigint for the widest type only.
      return (cell) => (typeof cell !== 'bigint' ? undefined : bits === 64 ? cell : Number(cell));
    case 'decimal':
      return matching(String.raw`(?!-[0.]*$)-?(?:0|[1-9]\d*)${fractionOf(scale)}`);
    case 'date':
      return matching(PLAIN_DAY);
    case 'datetime':
      return matching(`${PLAIN_DAY} ${PLAIN_CLOCK}${fractionOf(scale)}`);
    case 'enum':
      // A lenient server lets a column be made with members that its collation takes as one.
      if (!values?.every((value) => /^[\w-]+$/.test(value))) return null;
      if (new Set(values.map((value) => value.toLowerCase())).size < values.length) return null;
      return (cell) => (typeof cell === 'string' && values.includes(cell) ? cell : undefined);
    case 'text': {
      // Spaces past the end are dropped in any mode. A TEXT column counts bytes.
      const most = type.startsWith('varchar') ? length : length / 3;
      if (!collation?.startsWith('utf8')) return null;
      return (cell) => (typeof cell === 'string' && cell.length <= most && cell.isWellFormed() ? cell : undefined);
    }
    default:
      return null;
  }
}
