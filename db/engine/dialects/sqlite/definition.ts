import { tokenize, type Token } from '../../../base/sql/tokens';
import { closing } from '../check-list';

/** What only the text of CREATE TABLE tells, by lower-case column name. */
export interface Definition {
  generated: Map<string, string>;
  collations: Map<string, string>;
  /** The strings of `CHECK (column IN (…))`. */
  lists: Map<string, string>;
}

function nameOf({ kind, text }: Token): string {
  const quote = text.slice(-1);
  return (kind === 'word' ? text : text.slice(1, -1).replaceAll(quote + quote, quote)).toLowerCase();
}

export function parseDefinition(text: string): Definition {
  const definition: Definition = { generated: new Map(), collations: new Map(), lists: new Map() };
  if (!/\b(?:check|collate|as)\b/i.test(text)) return definition;
  const tokens = tokenize(text, 'sqlite').filter(({ kind }) => kind !== 'space' && kind !== 'comment');
  const between = (open: number, close: number) => text.slice((tokens[open]?.start ?? 0) + 1, tokens[close]?.start);

  let column: string | undefined;
  for (let at = tokens.findIndex((token) => token.text === '(') + 1; at < tokens.length; at++) {
    const [previous, token] = [tokens[at - 1], tokens[at]];
    if (!previous || !token) break;
    const keyword = previous.text.toUpperCase();
    column = token.text === ',' ? undefined : (column ?? nameOf(token));
    if (column !== undefined && keyword === 'COLLATE') definition.collations.set(column, nameOf(token));
    if (token.text !== '(') continue;

    const end = closing(tokens, at);
    const [subject, operator, , ...members] = tokens.slice(at + 1, end - 1);
    if (column !== undefined && keyword === 'AS') definition.generated.set(column, between(at, end).trim());
    const onlyStrings =
      members.length > 0 && members.every((member) => member.kind === 'string' || member.text === ',');
    if (keyword === 'CHECK' && subject && operator?.text.toUpperCase() === 'IN' && onlyStrings) {
      definition.lists.set(nameOf(subject), members.map((member) => member.text).join(''));
    }
    at = end;
  }
  return definition;
}

/** What only the text of CREATE INDEX tells: each part as SQL, and the condition of a partial index. */
export function parseIndex(text: string): { parts: string[]; where: string | undefined } {
  const tokens = tokenize(text, 'sqlite').filter(({ kind }) => kind !== 'space' && kind !== 'comment');
  const open = tokens.findIndex((token) => token.text === '(');
  const close = closing(tokens, open);
  const parts: string[] = [];
  for (let at = open + 1, start = at; at <= close; at++) {
    if (tokens[at]?.text === '(') at = closing(tokens, at);
    else if (tokens[at]?.text === ',' || at === close) {
      parts.push(text.slice(tokens[start]?.start, tokens[at]?.start).replace(/\s+(?:asc|desc)?\s*$/i, ''));
      start = at + 1;
    }
  }
  const condition = tokens[close + 2];
  return { parts, where: condition && text.slice(condition.start) };
}
