import { RowsmithError } from '../errors/errors';
import { suggest } from '../values/suggest';
import { familyOf, TYPE_NAMES, type Declaration, type Family } from './column-types';

const FLAGS = new Map<string, 'unsigned' | 'autoIncrement' | 'primary' | 'unique' | 'nullable'>([
  ['unsigned', 'unsigned'],
  ['ai', 'autoIncrement'],
  ['primary', 'primary'],
  ['unique', 'unique'],
  ['nullable', 'nullable'],
]);

/** The families that take each option. One that is not here goes with any. */
const TAKEN_BY = new Map<string, Family[]>([
  ['unsigned', ['integer', 'decimal', 'float']],
  ['ai', ['integer']],
  ['length', ['character', 'binary', 'bit']],
  ['precision', ['decimal', 'clock']],
  ['scale', ['decimal']],
  ['values', ['list', 'character', 'integer']],
]);
const OPTIONS = [...new Set([...FLAGS.keys(), ...TAKEN_BY.keys(), 'default'])];

const LONGEST: Partial<Record<Declaration['type'], number>> = { char: 255, binary: 255, bit: 64 };

function refuse(message: string): never {
  throw new RowsmithError('INVALID_CONFIG', message);
}

/** Cuts at each `separator` that no backslash protects. The backslashes stay. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  for (const [piece] of text.matchAll(/\\[|,\\]|./gsu)) parts.push(piece === separator ? '' : `${parts.pop()}${piece}`);
  return parts;
}

const unescaped = (text: string) => text.replace(/\\([|,\\])/g, '$1');

function readNumber(option: string, text: string, least: number, most: number): number {
  const number = /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
  if (number >= least && number <= most) return number;
  return refuse(`"${option}" takes a whole number from ${least} to ${most}, not "${text}".`);
}

/** `varchar(50)` and `decimal(8,2)` are short for their options. */
function readType(text: string): [Declaration, string[]] {
  const [, name = text, sizes] = /^(.*?)\s*\((.*)\)$/.exec(text) ?? [];
  if (name === 'serial' && sizes === undefined) return [{ type: 'bigint', unsigned: true, autoIncrement: true }, []];
  const type = TYPE_NAMES.get(name) ?? refuse(`There is no type "${name}".${suggest(name, TYPE_NAMES.keys())}`);
  if (sizes === undefined) return [{ type }, []];
  if (type === 'tinyint' && sizes === '1') return [{ type: 'boolean' }, []];
  const family = familyOf(type);
  if (family === 'list') refuse(`List the members as "${type}|values:a,b".`);
  const [first, ...rest] = sizes.split(',');
  const size = `${family === 'decimal' || family === 'clock' ? 'precision' : 'length'}:${first}`;
  return [{ type }, rest.length > 0 ? [size, `scale:${rest.join()}`] : [size]];
}

function applyOption(column: Declaration, name: string, value: string | undefined): void {
  const { type } = column;
  if (!OPTIONS.includes(name)) refuse(`There is no option "${name}".${suggest(name, OPTIONS)}`);
  if (TAKEN_BY.get(name)?.includes(familyOf(type)) === false) refuse(`"${name}" does not go with ${type}.`);
  const flag = FLAGS.get(name);
  if (flag && value !== undefined) refuse(`"${name}" takes no value.`);
  if (flag) column[flag] = true;
  else if (value === undefined) refuse(`"${name}" needs a value, as in "${name}:…".`);
  else if (name === 'default') column.default = unescaped(value);
  else if (name === 'values') column.values = split(value, ',').map((member) => unescaped(member.trim()));
  else if (name === 'length') column.length = readNumber(name, value, 1, LONGEST[type] ?? 65_535);
  else if (name === 'scale') column.scale = readNumber(name, value, 0, 30);
  else column.precision = type === 'decimal' ? readNumber(name, value, 1, 65) : readNumber(name, value, 0, 6);
}

function check({ type, values, precision, scale, primary, nullable, autoIncrement, default: fallback }: Declaration) {
  if (familyOf(type) === 'list' && !values) refuse(`List the members, as in "${type}|values:a,b".`);
  if (values && new Set(values).size < values.length) refuse('"values" has a member twice.');
  if (type === 'set' && values?.some((member) => member.includes(',')))
    refuse('A member of a set cannot hold a comma.');
  if (familyOf(type) === 'integer' && values?.some((member) => !/^-?\d+$/.test(member)))
    refuse(`The values of ${type} must be whole numbers.`);
  if (scale !== undefined && scale > (precision ?? -1)) refuse('"scale" needs a "precision" that is no smaller.');
  if (primary && nullable) refuse('A primary key cannot be nullable.');
  if (autoIncrement && fallback !== undefined) refuse('A column that is "ai" cannot have a default.');
  const chosen = fallback === undefined ? [] : type === 'set' ? fallback.split(',').filter(Boolean) : [fallback];
  if (values && chosen.some((member) => !values.includes(member)))
    refuse(`The default "${fallback}" is not one of the values.`);
}

/** Reads a column's brief form, such as `varchar|length:50|nullable`. */
export function parseBrief(text: string): Declaration {
  const [first = '', ...rest] = split(text, '|');
  const [column, implied] = readType(first.trim().toLowerCase());
  const seen = new Set<string>();
  for (const option of [...implied, ...rest]) {
    const [, spelled = option, value] = /^(.*?):(.*)$/s.exec(option) ?? [];
    const name = spelled.trim().toLowerCase();
    if (seen.size === seen.add(name).size) refuse(`"${name}" is given twice.`);
    applyOption(column, name, value);
  }
  if (column.autoIncrement) column.primary = true;
  if (column.type === 'varchar' || column.type === 'varbinary') column.length ??= 255;
  if (column.type === 'char' || column.type === 'binary' || column.type === 'bit') column.length ??= 1;
  check(column);
  return column;
}
