import { wordOf, type Token } from '../../base/sql/tokens';

/** A token, or what stands between a pair of parentheses. */
export type Piece = Token | Piece[];

const DEEPEST = 200;
const LIST_ENDS = new Set('from where group having window order limit union intersect except'.split(' '));
const MODIFIERS = /^(?:all|distinct|distinctrow|straight_join|high_priority|sql_\w+)$/;

export const tokenOf = (piece: Piece | undefined) => (Array.isArray(piece) ? undefined : piece);
export const keyword = (piece: Piece | undefined) => wordOf(tokenOf(piece));
export const symbol = (piece: Piece | undefined) => tokenOf(piece)?.text;

/** Groups tokens by their parentheses. Past a depth that no real query has, they stay flat. */
export function nest(tokens: Token[]): Piece[] {
  const root: Piece[] = [];
  const open = [root];
  for (const token of tokens) {
    const current = open.at(-1) ?? root;
    if (token.text === '(') {
      const inner = open.length > DEEPEST ? current : [];
      if (inner !== current) current.push(inner);
      open.push(inner);
    } else if (token.text === ')') open.pop();
    else current.push(token);
  }
  return root;
}

function itemsFrom(pieces: Piece[], start: number): Piece[][] {
  let at = start;
  while (MODIFIERS.test(keyword(pieces[at]))) at++;
  if (keyword(pieces[at]) === 'on') at += 2;
  const items: Piece[][] = [[]];
  let brackets = 0;
  for (let piece = pieces[at]; piece; piece = pieces[++at]) {
    const before = symbol(pieces[at - 1])?.toLowerCase() ?? '';
    if (LIST_ENDS.has(keyword(piece)) && !['.', 'as', 'distinct', 'within'].includes(before)) break;
    brackets += Number(symbol(piece) === '[') - Number(symbol(piece) === ']');
    if (symbol(piece) === ',' && brackets === 0) items.push([]);
    else items.at(-1)?.push(piece);
  }
  return items;
}

/** The items of each select list that gives the query's rows: one list, or several under UNION. None if it is no query. */
export function selectLists(pieces: Piece[]): Piece[][][] {
  return pieces.flatMap((piece, at) => {
    if (keyword(piece) === 'select') return [itemsFrom(pieces, at + 1)];
    const joined = /^(?:union|intersect|except|all)$/.test(keyword(pieces[at - 1]));
    const afterWith = keyword(pieces[0]) === 'with' && Array.isArray(pieces[at - 1]);
    return Array.isArray(piece) && (at === 0 || joined || afterWith) ? selectLists(piece) : [];
  });
}

export const isStar = (item: Piece[]) => symbol(item.at(-1)) === '*';
