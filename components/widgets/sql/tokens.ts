import type { EngineName } from '@/db/base/sql/engine-traits';
import { tokenize, type Token as Lexeme } from '@/db/base/sql/tokens';

export type TokenKind = 'keyword' | 'string' | 'number' | 'placeholder' | 'name' | 'comment' | 'plain';

export interface Token {
  kind: TokenKind;
  text: string;
}

const KEYWORDS = new Set(
  `add all alter and any as asc avg begin between binary by cascade case cast coalesce collate commit conflict count
  create cross default delete desc distinct do drop duplicate else end escape exists explain false first for from full
  group having ilike in index inner insert interval into is join key last left like limit max min not null nulls offset
  on or order outer over partition primary references regexp returning right rollback select set sum table then true
  union unique update using values when where with`.split(/\s+/),
);

/** A traced statement does not say which engine it was meant for. */
const guessEngine = (sql: string): EngineName =>
  sql.includes('`') ? 'mysql' : /\$\d|::/.test(sql) ? 'postgres' : 'sqlite';

function kindOf({ kind, text }: Lexeme, before: Lexeme | undefined): TokenKind {
  if (kind === 'space' || kind === 'symbol' || kind === 'unclosed') return 'plain';
  if (kind !== 'word') return kind;
  // The rest of 0xFF.
  if (before?.kind === 'number') return 'number';
  return KEYWORDS.has(text.toLowerCase()) && before?.text !== '.' ? 'keyword' : 'plain';
}

/** SQL in pieces to colour. Joined again they are the same text. */
export function tokensOf(sql: string, engine = guessEngine(sql)): Token[] {
  return tokenize(sql, engine).map((lexeme, index, all) => ({
    kind: kindOf(lexeme, all[index - 1]),
    text: lexeme.text,
  }));
}

/** The pieces line by line. Each line keeps its line break. */
export function linesOf(tokens: Token[]): Token[][] {
  const lines: Token[][] = [];
  let line: Token[] = [];
  for (const { kind, text } of tokens) {
    for (const part of text.split(/(?<=\n)/)) {
      if (line.length === 0) lines.push(line);
      line.push({ kind, text: part });
      if (part.endsWith('\n')) line = [];
    }
  }
  return lines;
}
