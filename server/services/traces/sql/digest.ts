import { tokenize, type Token } from '../../../../db/base/sql/tokens';
import { SQL_CHARACTERS } from '../../../base/stacks/limits';
import { MASK } from '../../../base/stacks/secrets';
import type { Statement } from '../../../base/stacks/types';
import { isLiteral, secretValues } from './secret-values';

const SHAPE_CHARACTERS = 2000;

export interface Digest {
  /** Masked, and cut to the limit. */
  sql: string;
  cut: boolean;
  /** The same for every run of a statement, whatever its values and the length of its lists. */
  shape: string;
  /** Every value shows, so two statements with this text did the same. */
  whole: boolean;
  /** What was masked, to be hidden in error messages too. */
  secrets: string[];
}

const isUnbound = ({ kind, text }: Token) => kind === 'placeholder' || text === '?';

function shapeOf(tokens: Token[]): string {
  const texts: string[] = [];
  for (const token of tokens) {
    if (token.kind !== 'space' && token.kind !== 'comment')
      texts.push(isLiteral(token) || isUnbound(token) ? '?' : token.text);
    else if (texts.at(-1) !== ' ') texts.push(' ');
  }
  return texts
    .join('')
    .replace(/(?<=[=<>(,] ?)-\?|\b[xX]\?/g, '?')
    .replace(/\b(in ?)\( ?\?(?: ?, ?\?)* ?\)/gi, '$1(…)')
    .replace(/\b(values ?)\([^()]*\)(?: ?, ?\([^()]*\))*/gi, '$1(…)')
    .trim()
    .replace(/;$/, '')
    .slice(0, SHAPE_CHARACTERS);
}

/** All that storing a statement needs, from one reading of it. */
export function digest(statement: Statement): Digest {
  const cut = statement.cut === true || statement.sql.length > SQL_CHARACTERS;
  const text = statement.sql.slice(0, SQL_CHARACTERS);
  const tokens = tokenize(text, statement.engine);
  const hidden = secretValues(tokens.filter(({ kind }) => kind !== 'space' && kind !== 'comment'));
  return {
    sql: hidden.size === 0 ? text : tokens.map((token) => (hidden.has(token) ? `'${MASK}'` : token.text)).join(''),
    cut,
    shape: shapeOf(tokens),
    whole: !cut && hidden.size === 0 && !tokens.some(isUnbound),
    secrets: [...hidden].map((token) => token.text.replace(/^[eE]?['"]|['"]$/g, '')),
  };
}

/** On one line. A long list of columns would push the table and the conditions, which tell statements apart, out of sight. */
export function shortSql(sql: string): string {
  return sql
    .slice(0, 5000)
    .replace(/\s+/g, ' ')
    .replace(/^(select) (?:(?! from ).){14,}? (from) /i, '$1 … $2 ');
}
