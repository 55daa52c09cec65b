import { nameOf } from '../../../../db/base/sql/tokens';
import type { Token } from '../../../../db/base/sql/tokens';
import { isSecretName } from '../../../base/stacks/secrets';

const COMPARISON = /^(?:[=<>!]|not|in|i?like|between|is|regexp|glob)$/i;
const ENDS_VALUE = /^(?:[,;]|and|or|where|from|order|group|having|limit|union|returning|on|join)$/i;

export const isLiteral = ({ kind }: Token) => kind === 'string' || kind === 'number' || kind === 'unclosed';
// Not by `nameOf`, whose lower case would hide the words of `apiToken`.
const isSecret = (token: Token | undefined) =>
  token?.kind === 'name' ? isSecretName(token.text.slice(1, -1)) : token?.kind === 'word' && isSecretName(token.text);
const depthChange = ({ text }: Token) => Number(text === '(') - Number(text === ')');

/** `password = 'x'`, `token IN ('a', 'b')`, `lower(token) = sha2('x', 256)` and `'x' = token`. */
function findCompared(tokens: Token[], found: Set<Token>): void {
  for (let at = 0; at < tokens.length; at++) {
    if (!isSecret(tokens[at])) continue;
    const before = tokens[at - 1]?.text === '.' ? at - 3 : at - 1;
    const left = tokens[before - 1];
    if (tokens[before]?.text === '=' && left && isLiteral(left)) found.add(left);

    let next = at + 1;
    while (tokens[next]?.text === ')') next++;
    // PostgreSQL's cast, as in `token::text`.
    if (tokens[next]?.text === ':') next += 3;
    if (!COMPARISON.test(tokens[next]?.text ?? '')) continue;
    let depth = 0;
    for (let token = tokens[next]; token; token = tokens[++next]) {
      depth += depthChange(token);
      if (depth < 0 || (depth === 0 && ENDS_VALUE.test(token.text))) break;
      if (isLiteral(token)) found.add(token);
    }
    at = next;
  }
}

/** The values of `INSERT INTO t (a, password) VALUES (…), (…)` that fall under a secret column. */
function findInserted(tokens: Token[], found: Set<Token>): void {
  if (!tokens.some((token) => token.kind === 'word' && /^(?:insert|replace)$/i.test(token.text))) return;
  const values = tokens.findIndex(
    (token, at) => /^(?:values?|select)$/i.test(token.text) && tokens[at - 1]?.text === ')',
  );
  if (values < 0) return;
  const opening = tokens.findLastIndex(({ text }, at) => at < values && text === '(');
  const secret = tokens
    .slice(opening + 1, values - 1)
    .filter(({ text }) => text !== ',')
    .map(isSecret);
  // The list of an INSERT … SELECT stands in no parentheses.
  let depth = nameOf(tokens[values]) === 'select' ? 1 : 0;
  let column = 0;
  for (const token of tokens.slice(values + 1)) {
    depth += depthChange(token);
    if (depth === 0 && token.kind === 'word') return;
    if (depth === 0) column = 0;
    else if (depth === 1 && token.text === ',') column++;
    else if (secret[column] && isLiteral(token)) found.add(token);
  }
}

/** The literals that a statement gives to secret columns, or compares them with. `tokens` holds no spaces or comments. */
export function secretValues(tokens: Token[]): Set<Token> {
  const found = new Set<Token>();
  if (!tokens.some(isSecret)) return found;
  findCompared(tokens, found);
  findInserted(tokens, found);
  return found;
}
