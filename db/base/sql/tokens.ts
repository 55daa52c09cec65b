import { RowsmithError } from '../errors/errors';
import { TRAITS, type EngineName } from './engine-traits';

export interface Token {
  /** `name` is a quoted identifier. `unclosed` runs from an opening quote or comment to the end. */
  kind: 'space' | 'comment' | 'string' | 'name' | 'word' | 'number' | 'placeholder' | 'symbol' | 'unclosed';
  text: string;
  start: number;
}

const SPACE = /[ \t\r\n\f\v]+/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;

/** Where the quoted token that `opening` starts ends, or -1. */
function endOfQuoted(text: string, from: number, opening: string, engine: EngineName): number {
  if (opening.startsWith('$') || opening === '[') {
    const closing = opening === '[' ? ']' : opening;
    const found = text.indexOf(closing, from);
    return found < 0 ? -1 : found + closing.length;
  }
  const quote = opening.slice(-1);
  const escapes = TRAITS[engine].backslashEscapes ? quote !== '`' : opening.length > 1;
  for (let index = from; index < text.length; index++) {
    if (escapes && text[index] === '\\') index++;
    else if (text[index] === quote && text[++index] !== quote) return index;
  }
  return -1;
}

function endOfComment(text: string, from: number, nested = false): number {
  for (let index = from, depth = 1; index < text.length; index++) {
    if (nested && text.startsWith('/*', index)) [depth, index] = [depth + 1, index + 1];
    else if (text.startsWith('*/', index)) [depth, index] = [depth - 1, index + 1];
    if (depth === 0) return index + 1;
  }
  return -1;
}

/** Splits SQL the way the engine would, in linear time. The tokens' texts add up to the input. */
export function tokenize(text: string, engine: EngineName): Token[] {
  const traits = TRAITS[engine];
  const simple = [
    ['space', SPACE],
    ['comment', traits.lineComment],
    ['placeholder', traits.placeholder],
    ['number', NUMBER],
    ['word', WORD],
  ] as const;
  const match = (pattern: RegExp, at: number) => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };
  const next = (at: number): [Token['kind'], number] => {
    if (text.startsWith('/*', at)) return ['comment', endOfComment(text, at + 2, traits.nestedComments)];
    const opening = match(traits.quote, at);
    if (opening) {
      const isName = ['`', '[', traits.nameQuote].includes(opening);
      return [isName ? 'name' : 'string', endOfQuoted(text, at + opening.length, opening, engine)];
    }
    for (const [kind, pattern] of simple) {
      const found = match(pattern, at);
      if (found) return [kind, at + found.length];
    }
    return ['symbol', at + 1];
  };

  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    const [kind, end] = next(start);
    if (end < 0) return [...tokens, { kind: 'unclosed', text: text.slice(start), start }];
    tokens.push({ kind, text: text.slice(start, end), start });
    start = end;
  }
  return tokens;
}

export const isCode = ({ kind }: Token) => kind !== 'space' && kind !== 'comment';

/** An unquoted word in lower case. Empty for any other token. */
export const wordOf = (token: Token | undefined) => (token?.kind === 'word' ? token.text.toLowerCase() : '');

/** A word or a quoted name, in lower case and without its quotes. */
export function nameOf(token: Token | undefined): string {
  return token?.kind === 'name' ? token.text.slice(1, -1).toLowerCase() : wordOf(token);
}

/** Refuses a user's SQL. The error's `cause` is the token at fault. */
export function refuseSql(message: string, token?: Token): never {
  throw new RowsmithError('INVALID_QUERY', message, { cause: token });
}
