/**
 * A value as people, files and the browser see it: a number only where a double holds it exactly, else text.
 * Decimals, dates and JSON are the database's own text, and bytes are `0x…`.
 */
export type Value = null | boolean | number | string;

/**
 * A value as the engine holds it. Unlike a `Value` it needs no column to be understood, which matters in SQLite,
 * where one column can hold the integer `1n`, the real `1`, the text `'1'` and the blob `0x31`.
 */
export type Cell = null | boolean | number | bigint | string | Uint8Array;

export type Kind =
  | 'integer'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'text'
  | 'enum'
  | 'set'
  | 'uuid'
  | 'date'
  | 'datetime'
  | 'time'
  | 'json'
  | 'bytes'
  | 'other';

/** Another form for a column's values, in which they are shown, given and filtered by. */
export type Cast =
  /** Stored in minor units. An average has `fractions` of those. */
  | { name: 'money'; currency: string; scale: number; fractions?: true }
  | { name: 'decimal'; scale: number }
  /** True while a timestamp is set. With `asStored` it takes true and false, but shows the timestamp. */
  | { name: 'stamp'; asStored?: true }
  | { name: 'plugin'; plugin: string }
  | { name: 'time' }
  | { name: 'boolean' }
  | { name: 'json' }
  | { name: 'html' };

/** How a date column of SQLite holds Unix times. */
export interface UnixTime {
  /** That of most of its numbers. */
  unit: 'seconds' | 'milliseconds';
  /** The zone in which they are shown, and in which a date without an offset is read. */
  timeZone: string;
  /** It holds both units, which only their sizes tell apart. */
  bothUnits?: true;
  /** It holds dates as text too. */
  hasText?: true;
  /** The numbers are the exception, so new dates are written as text. */
  writesText?: true;
}

/** What a column or an expression holds. */
export interface ValueType {
  kind: Kind;
  /** The engine's own spelling, such as `varchar(40)`. Empty when the engine does not say. */
  type: string;
  /** For a PostgreSQL type of the kind `other`: its spelling under any domains. */
  base?: string;
  /** The members of an enum or a set. */
  values?: string[];
  /** The most characters (text) or bytes (bytes). */
  length?: number;
  /** All the digits of a decimal. */
  precision?: number;
  /** The digits after the point of a decimal, a datetime or a time. */
  scale?: number;
  /** The width of an integer or a float. */
  bits?: number;
  unsigned?: boolean;
  /** An integer that is meant as yes or no (`TINYINT(1)`, SQLite's `BOOLEAN`), though it can hold more. */
  flag?: boolean;
  /** A datetime that is an instant, shown in the session's time zone. */
  zoned?: boolean;
  unixTime?: UnixTime;
  /** A date column of SQLite in which no date was found, so that a file may fill it in either form. */
  unfilled?: true;
  collation?: string;
  /** Reaches the browser masked. */
  secret?: boolean;
  /** May be too big to send whole to a grid. */
  large?: boolean;
  cast?: Cast;
}
