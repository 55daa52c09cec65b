import { possibleMarks, readNumber } from './spelled-numbers';
import type { ValueType } from './types';

/** PostgreSQL's own type, whose text depends on the server's `lc_monetary`. It is not the cast of that name. */
export const isMoney = ({ base }: ValueType) => base === 'money';

export const namesCurrency = (text: string) => /[\p{L}\p{Sc}]/u.test(text);

export interface Money {
  /** What it may mean. There are two where only the locale tells, as for `1,250`: then the whole number is first. */
  amounts: [string] | [string, string];
  /** The digits and their marks. */
  digits: string;
  /** It names its currency in letters, as in `12,50 kr`. Only the server knows if they are that, or mean "thousand". */
  hasLetters: boolean;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?$/i;
const PARTS = /^((?:[^\d.,]|(?<=\p{L})\.)*)([.,]?\d(?:.*\d)?)(\D*)$/u;

/** An amount in any locale's spelling, or null. A plain number has a decimal point, as everywhere in Rowsmith. */
export function readMoney(given: string): Money | null {
  const text = given.trim();
  if (PLAIN.test(text)) return { amounts: [text.replace('+', '')], digits: text, hasLetters: false };
  const [, before = '', digits = '', after = ''] = (text.length <= 100 && PARTS.exec(text)) || [];
  const dressing = before + after;
  const signs = dressing.replace(/[^()+−-]/g, '');
  if (!['', '+', '-', '−', '()'].includes(signs) || /[^\p{L}\p{M}\p{Sc}\p{Cf}\s./()+−-]/u.test(dressing)) return null;
  const signed = signs === '' || signs === '+' ? digits : `-${digits}`;
  const marks = /[.,]/.test(digits) ? possibleMarks(digits) : (['.'] as const);
  const [first, second] = marks.flatMap((mark) => readNumber(signed, mark) ?? []);
  if (first === undefined) return null;
  const amounts: Money['amounts'] =
    second === undefined ? [first] : first.includes('.') ? [second, first] : [first, second];
  return { amounts, digits, hasLetters: /\p{L}/u.test(dressing) };
}
