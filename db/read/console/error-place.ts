import type { RowsmithError } from '../../base/errors/errors';
import type { EngineName } from '../../base/sql/engine-traits';
import { isCode, nameOf, tokenize, type Token } from '../../base/sql/tokens';
import { propertyOf } from '../../engine/contract/driver';

/** MySQL quotes the text from the fault on, and cuts it short. */
const NEAR_REST = /near '(.*?)(?:\.\.\.)?' at line (\d+)$/s;
const NEAR_TOKEN = /^near "(.*)": syntax error$|^unrecognized token: "(.*)"$/s;
const UNKNOWN_NAME =
  /^(?:Unknown column|Column|Table) '(.*?)' |^FUNCTION (\S+) does not|^(?:no such \w+|ambiguous column name): "?([^"]*)/;

/** Where the message says that the fault is. Nowhere, when what it quotes occurs twice. */
function offsetIn(message: string, statement: string, tokens: Token[]): number | undefined {
  const only = (found: Token[]) => (found.length === 1 ? found[0]?.start : undefined);
  const [, rest, line] = NEAR_REST.exec(message) ?? [];
  if (rest === '' || message === 'incomplete input') return tokens.at(-1)?.start;
  if (rest) {
    const lineStart = statement.split('\n', Number(line) - 1).join('\n').length;
    const found = tokens.filter(({ start }) => start >= lineStart && statement.startsWith(rest, start));
    return (found.find(({ start }) => start + rest.length === statement.length) ?? found[0])?.start;
  }
  const quoted = NEAR_TOKEN.exec(message)?.slice(1).join('');
  if (quoted) return only(tokens.filter(({ text }) => text === quoted));

  const [name, qualifier] = UNKNOWN_NAME.exec(message)?.slice(1).join('').toLowerCase().split('.').reverse() ?? [];
  const named = (owner: string | undefined) =>
    tokens.filter(
      (token, at) =>
        nameOf(token) === name && (tokens[at - 1]?.text === '.' ? nameOf(tokens[at - 2]) : undefined) === owner,
    );
  // MySQL puts the database's name in front of a table's.
  return name ? (named(qualifier)[0] ?? named(undefined)[0])?.start : undefined;
}

/** The range of `text` that the guard or the engine finds fault with, if it says so. */
export function placeOf(
  error: RowsmithError,
  text: string,
  engine: EngineName,
): [from: number, to: number] | undefined {
  const all = tokenize(text, engine).filter(isCode);
  const rangeAt = (offset: number): [number, number] | undefined => {
    let at = all.findLastIndex(({ start }) => start <= offset);
    // Of a qualified name, the last part is the one at fault.
    while (all[at + 1]?.text === '.' && nameOf(all[at + 2])) at += 2;
    const token = all[at];
    return token && [token.start, token.start + token.text.length];
  };
  const refused = propertyOf(error.cause, 'start');
  if (typeof refused === 'number') return rangeAt(refused);

  // The engine saw the statement without what surrounds it.
  const [first, last] = [all[0], all.findLast((token) => token.text !== ';')];
  if (!first || !last) return undefined;
  const statement = text.slice(first.start, last.start + last.text.length);
  // PostgreSQL counts code points, from 1.
  const position = Number(propertyOf(error.cause, 'position'));
  const offset = position
    ? Array.from(statement)
        .slice(0, position - 1)
        .join('').length
    : offsetIn(error.message, statement, tokenize(statement, engine).filter(isCode));
  return offset === undefined ? undefined : rangeAt(first.start + offset);
}
