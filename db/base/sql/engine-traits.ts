export type EngineName = 'mysql' | 'postgres' | 'sqlite';

/** What is known of an engine with no connection to it, in the browser too: how it is addressed, and how it reads SQL. */
interface Traits {
  /** What URLs and frameworks call it. */
  names: string[];
  /** A database has several schemas. */
  hasSchemas?: boolean;
  /** A statement may call one, which can change its session or take a lock. */
  hasStoredFunctions?: boolean;
  lineComment: RegExp;
  /** Matches a comment that the server runs as code. */
  runComment?: RegExp;
  nestedComments?: boolean;
  /** Matches the opening of a quoted token. */
  quote: RegExp;
  /** What a name is quoted with. Where that is not `"`, text between double quotes is a string. */
  nameQuote: '"' | '`';
  /** A name that is not quoted is read in lower case. */
  foldsNames?: boolean;
  /** A backslash escapes in every string, unless a setting of the server says otherwise. */
  backslashEscapes?: boolean;
  /** Two strings in a row are one, and the first decides what a backslash in the second means. */
  joinsStrings?: boolean;
  placeholder: RegExp;
  /** `:=` sets a variable of the session. */
  assignsVariables?: boolean;
  /** After `AS`, a keyword is a name. */
  keywordAliases?: boolean;
  /** `x.f` calls `f(x)`. */
  callsByDot?: boolean;
  /** Its own ways to start a statement that may only read. */
  ownVerbs: ('pragma' | 'describe' | 'analyze')[];
}

export const TRAITS: Record<EngineName, Traits> = {
  mysql: {
    names: ['mysql', 'mysql2', 'mariadb'],
    hasStoredFunctions: true,
    lineComment: /(?:#|--(?=[^!-~\u0080-\uffff]|$))[^\n]*/y,
    runComment: /^\/\*(?:M?!|\+)/,
    quote: /['"`]/y,
    nameQuote: '`',
    backslashEscapes: true,
    placeholder: /\?/y,
    assignsVariables: true,
    ownVerbs: ['describe', 'analyze'],
  },
  postgres: {
    names: ['postgres', 'postgresql', 'pgsql', 'pg'],
    hasSchemas: true,
    hasStoredFunctions: true,
    lineComment: /--[^\n\r]*/y,
    nestedComments: true,
    quote: /[eE]?'|"|\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y,
    nameQuote: '"',
    foldsNames: true,
    joinsStrings: true,
    placeholder: /\$\d+/y,
    keywordAliases: true,
    callsByDot: true,
    ownVerbs: [],
  },
  sqlite: {
    names: ['sqlite', 'sqlite3', 'better-sqlite3', 'file'],
    lineComment: /--[^\n]*/y,
    quote: /['"`[]/y,
    nameQuote: '"',
    placeholder: /\?\d*|[:@$#]\w+/y,
    ownVerbs: ['pragma'],
  },
};
