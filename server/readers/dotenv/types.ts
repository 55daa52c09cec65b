/** The library that the application reads its env files with: phpdotenv, dotenv, or dotenv with dotenv-expand. */
export type Dialect = (typeof DIALECTS)[number];
export const DIALECTS = ['php', 'node', 'expand'] as const;

/** How the application comes by its values. Laravel's `env()` takes one more pair of quotes off each. */
export interface Reader {
  dialect: Dialect;
  laravel: boolean;
}

/** Offsets into a document's text. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Entry {
  key: string;
  /** Unquoted and unescaped, with references still as written. Null for PHP's name without `=`. */
  value: string | null;
  /** PHP only: the offsets in `value` where a `${` is neither quoted nor escaped. */
  references?: number[];
  /** The entry's whole lines, with `export` and its comment, without the last line end. */
  span: Span;
  keySpan: Span;
  /** Includes the quotes. */
  valueSpan: Span;
}

/** Something that the application would reject or lose. Never holds a value. */
export interface Problem {
  /** An offset into the document's text. */
  at: number;
  /** Where the lines at fault end. */
  end: number;
  key?: string;
  /** A quote is never closed, so the rest of the file is lost but not rejected. */
  unclosed?: boolean;
  message: string;
}

export interface Scan {
  entries: Entry[];
  problems: Problem[];
}
