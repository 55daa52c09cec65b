/** The types that a column can be declared with, by family. They are MySQL's, and the other engines get the nearest. */
const FAMILIES = {
  integer: ['tinyint', 'smallint', 'mediumint', 'int', 'bigint'],
  boolean: ['boolean'],
  bit: ['bit'],
  decimal: ['decimal'],
  float: ['float', 'double'],
  date: ['date'],
  year: ['year'],
  clock: ['datetime', 'timestamp', 'time'],
  character: ['char', 'varchar'],
  text: ['tinytext', 'text', 'mediumtext', 'longtext'],
  binary: ['binary', 'varbinary'],
  blob: ['tinyblob', 'blob', 'mediumblob', 'longblob'],
  list: ['enum', 'set'],
  json: ['json'],
  uuid: ['uuid'],
} as const;

export type Family = keyof typeof FAMILIES;
export type TypeName = (typeof FAMILIES)[Family][number];

const SYNONYMS: Record<string, TypeName> = {
  integer: 'int',
  int1: 'tinyint',
  int2: 'smallint',
  int3: 'mediumint',
  int4: 'int',
  int8: 'bigint',
  bool: 'boolean',
  dec: 'decimal',
  numeric: 'decimal',
  fixed: 'decimal',
  float4: 'float',
  float8: 'double',
  real: 'double',
  'double precision': 'double',
  character: 'char',
  'character varying': 'varchar',
  string: 'varchar',
};

/** Every spelling, with the type that it means. */
export const TYPE_NAMES = new Map<string, TypeName>([
  ...Object.values(FAMILIES).flatMap((names) => names.map((name) => [name, name] as const)),
  ...Object.entries(SYNONYMS),
]);

export function familyOf(type: TypeName): Family {
  return (Object.keys(FAMILIES) as Family[]).find((family) => FAMILIES[family].some((name) => name === type)) as Family;
}

/** A column as `rowsmith.json` declares it, for no engine in particular. */
export interface Declaration {
  type: TypeName;
  /** Characters, bytes or bits. */
  length?: number;
  /** All the digits of a decimal, or those after the point of a time. */
  precision?: number;
  scale?: number;
  unsigned?: boolean;
  autoIncrement?: boolean;
  primary?: boolean;
  unique?: boolean;
  nullable?: boolean;
  values?: string[];
  /** A value in its public form. For a date or a time, `now` is the moment of the insert. */
  default?: string;
}

export const defaultsToNow = ({ type, default: fallback }: Declaration) =>
  fallback === 'now' && ['date', 'clock'].includes(familyOf(type));
