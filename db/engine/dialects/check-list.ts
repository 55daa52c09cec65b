import type { EngineName } from '../../base/sql/engine-traits';
import { nameOf, tokenize, type Token } from '../../base/sql/tokens';
import type { Column } from '../../model/types/types';

/** An SQL string, as a pattern. */
export const STRING = "'(?:[^']|'')*'";

/** Makes a text column an enum of the strings in `list`, which is how frameworks spell an enum with a CHECK. */
export function restrictToList(column: Column | undefined, list: string | undefined): void {
  if (column?.kind !== 'text' || !list) return;
  const strings = list.match(new RegExp(STRING, 'g')) ?? [];
  const values = strings.map((text) => text.slice(1, -1).replaceAll("''", "'"));
  Object.assign(column, { kind: 'enum', values, large: undefined });
}

/** The position of the parenthesis that closes the one at `open`. */
export function closing(tokens: Token[], open: number): number {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at]?.text === '(') depth++;
    if (tokens[at]?.text === ')' && --depth === 0) return at;
  }
  return tokens.length;
}

/** The CHECK constraints in the text of CREATE TABLE. */
export function parseChecks(text: string, engine: EngineName): { name: string | null; clause: string }[] {
  const tokens = tokenize(text, engine).filter(({ kind }) => kind !== 'space' && kind !== 'comment');
  const isWord = (at: number, word: string) => tokens[at]?.text.toUpperCase() === word;
  return tokens.flatMap(({ start }, at) => {
    if (!isWord(at, '(') || !isWord(at - 1, 'CHECK')) return [];
    const name = isWord(at - 3, 'CONSTRAINT') ? tokens[at - 2] : undefined;
    return { name: name ? nameOf(name) : null, clause: text.slice(start + 1, tokens[closing(tokens, at)]?.start) };
  });
}
