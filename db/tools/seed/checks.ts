import { TRAITS, type EngineName } from '../../base/sql/engine-traits';
import { tokenize } from '../../base/sql/tokens';
import type { Model } from '../../model/types/types';

interface Bound {
  value: string;
  strict: boolean;
}

/** What a table's checks ask of one column. */
export interface Limits {
  least?: Bound;
  most?: Bound;
  shortest?: number;
  longest?: number;
  values?: string[];
  excluded?: string[];
  required?: boolean;
  json?: boolean;
}

export interface Checks {
  limits: Map<string, Limits>;
  /** Pairs of columns that are compared with each other. */
  pairs: { left: string; operator: string; right: string }[];
  /** The conditions that were not understood. */
  unread: string[];
}

/** `sign` is C for a column, V for a value, and otherwise the word or the symbol itself. */
interface Word {
  sign: string;
  text: string;
}

const TYPE_WORDS = /^(?:varying|precision|with|without|time|zone|\[|\])$/i;
const MIRRORED: Record<string, string> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const OPERATOR = '(<|<=|>|>=|=|<>|!=)';

/** A condition without its casts and parentheses. The latter matter only beside OR, which is not read anyway. */
function wordsOf(condition: string, model: Model, engine: EngineName): Word[] {
  const tokens = tokenize(condition, engine).filter(({ kind }) => kind !== 'space' && kind !== 'comment');
  const words: Word[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { kind, text } = tokens[at] ?? { kind: 'space', text: '' };
    const [last, quote] = [words.at(-1), text.slice(-1)];
    const inner = kind === 'name' || kind === 'string' ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
    const plain = kind === 'string' && TRAITS[engine].backslashEscapes ? inner.replace(/\\(['\\])/g, '$1') : inner;
    const isName = kind === 'name' || (kind === 'word' && tokens[at + 1]?.text !== '(');
    const column = isName ? model.columns.find(({ name }) => name.toLowerCase() === plain.toLowerCase()) : undefined;
    if (text === ':') {
      for (at += 2; TYPE_WORDS.test(tokens[at + 1]?.text ?? '');) at++;
    } else if (column) words.push({ sign: 'C', text: column.name });
    else if (kind === 'number' && last?.sign === '-' && !/^[CV]$/.test(words.at(-2)?.sign ?? ''))
      Object.assign(last, { sign: 'V', text: `-${text}` });
    else if (kind === 'number' || kind === 'string') words.push({ sign: 'V', text: plain });
    else if (last && /^[<>!]$/.test(last.sign) && /^[=>]$/.test(text)) last.sign += text;
    else if (!/^(?:[(),[\]]|_utf8\w*)$/.test(text)) words.push({ sign: text.toUpperCase(), text });
  }
  return words;
}

function conjuncts(words: Word[]): Word[][] {
  const parts: Word[][] = [[]];
  for (const word of words) {
    const part = parts.at(-1) ?? [];
    if (word.sign === 'AND' && part.at(-2)?.sign !== 'BETWEEN') parts.push([]);
    else part.push(word);
  }
  return parts;
}

function compareWith(limits: Limits, operator: string, value: string): void {
  const bound = { value, strict: !operator.endsWith('=') };
  if (operator === '=') limits.values = [value];
  else if (operator === '<>' || operator === '!=') limits.excluded = [...(limits.excluded ?? []), value];
  else if (operator.startsWith('>')) limits.least = bound;
  else limits.most = bound;
}

/** Adds what one comparison says, and tells whether it was understood. */
function read(words: Word[], checks: Checks): boolean {
  const shape = words.map(({ sign }) => sign).join(' ');
  const texts = (wanted: string) => words.filter(({ sign }) => sign === wanted).map(({ text }) => text);
  const [[column = '', other = ''], values] = [texts('C'), texts('V')];
  const [first = '', second = ''] = values;
  const limits = checks.limits.get(column) ?? {};
  checks.limits.set(column, limits);
  const measured = /^(?:CHAR(?:ACTER)?_|OCTET_)?LENGTH (?:B?TRIM )?/.exec(shape)?.[0] ?? '';
  const target: Limits = measured ? {} : limits;
  const operatorIn = (pattern: string) => new RegExp(`^${pattern}$`).exec(shape.slice(measured.length))?.[1];
  const [direct, mirrored, paired] = [`C ${OPERATOR} V`, `V ${OPERATOR} C`, `C ${OPERATOR} C`].map(operatorIn);

  if (direct) compareWith(target, direct, first);
  else if (mirrored) compareWith(target, MIRRORED[mirrored] ?? mirrored, first);
  else if (paired && !measured) checks.pairs.push({ left: column, operator: paired, right: other });
  else if (operatorIn('C (BETWEEN) V AND V'))
    Object.assign(target, { least: { value: first, strict: false }, most: { value: second, strict: false } });
  else if (operatorIn('C (IN|= ANY ARRAY)(?: V)+')) target.values = values;
  else if (operatorIn('C (NOT IN|<> ALL ARRAY)(?: V)+')) target.excluded = values;
  else if (shape === 'C IS NOT NULL') limits.required = true;
  else if (shape === 'JSON_VALID C') limits.json = true;
  else return false;

  if (measured) {
    const exact = target.values && { value: first, strict: false };
    const { least = exact, most = exact } = target;
    if (least) limits.shortest = Number(least.value) + Number(least.strict);
    if (most) limits.longest = Number(most.value) - Number(most.strict);
  }
  return true;
}

/** Reads the bounds, lists, lengths and comparisons in a table's checks. */
export function parseChecks(conditions: string[], model: Model, engine: EngineName): Checks {
  const checks: Checks = { limits: new Map(), pairs: [], unread: [] };
  for (const condition of conditions) {
    const all = wordsOf(condition, model, engine);
    const opening = all.slice(0, 4).map(({ sign }) => sign);
    // A check passes on NULL whether it says so or not.
    const words = opening.join(' ') === 'C IS NULL OR' ? all.slice(4) : all;
    const branches = words.some(({ sign }) => sign === 'OR' || sign === 'CASE') || words[0]?.sign === 'NOT';
    if (branches || conjuncts(words).filter((part) => !read(part, checks)).length > 0) checks.unread.push(condition);
  }
  return checks;
}
