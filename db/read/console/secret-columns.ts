import { nameOf, type Token } from '../../base/sql/tokens';
import { emptyTable, type Result } from '../../engine/contract/driver';
import { toModel } from '../../model/catalog/conventions';
import type { Model } from '../../model/types/types';
import { isStar, keyword, nest, selectLists, symbol, tokenOf, type Piece } from './select-lists';

/** An alias may be written as a string. */
function labelOf(piece: Piece | undefined): string {
  const token = tokenOf(piece);
  return token?.kind === 'string' ? token.text.slice(1, -1).toLowerCase() : nameOf(token);
}

const AFTER_A_TABLE =
  /^(?:where|join|inner|left|right|full|cross|natural|on|using|group|order|limit|union|from|and|or)$/;

/**
 * Follows secret columns through a statement's text, by name, since engines tell no origin for an expression. It knows
 * no scopes, so it errs towards masking.
 */
class Lineage {
  /** Tables, subqueries and their aliases, whose whole row holds a secret. */
  private readonly rows = new Set<string>();
  private readonly columns = new Set<string>();
  private readonly queries = new Map<Piece[], boolean>();

  constructor(models: Model[]) {
    for (const { table, columns } of models) {
      for (const { name } of columns.filter(({ secret }) => secret)) {
        this.columns.add(name.toLowerCase());
        this.rows.add(table.toLowerCase());
      }
    }
  }

  hasColumn(name: string): boolean {
    return this.columns.has(name.toLowerCase());
  }

  /** Whether the query's column at `position`, of `count`, is made from a secret. */
  isSecretAt(lists: Piece[][][], position: number, count: number): boolean {
    const named = !lists[0]?.some(isStar);
    return lists.some((items) => {
      const [firstStar, lastStar] = [items.findIndex(isStar), items.findLastIndex(isStar)];
      const fromEnd = items.length - count + position;
      const at = firstStar < 0 || position < firstStar ? position : fromEnd > lastStar ? fromEnd : -1;
      if (at >= 0) return this.mentions(items[at] ?? []);
      // A star keeps its columns' names, unless an earlier list of a UNION gives them others.
      return (
        (named && this.rows.size > 0) ||
        items.slice(firstStar, lastStar).some((item) => !isStar(item) && this.mentions(item))
      );
    });
  }

  /** Learns the names that the pieces give to secrets, innermost first. */
  follow(pieces: Piece[]): void {
    pieces.forEach((piece, at) => {
      if (Array.isArray(piece)) this.follow(piece);
      const holdsSecret = Array.isArray(piece) ? this.queries.get(piece) : this.rows.has(nameOf(piece));
      if (holdsSecret) this.followSource(pieces, at);
    });
    const lists = selectLists(pieces);
    const [first] = lists;
    if (!first) return;
    const secrets = first.filter((item, at) => !isStar(item) && this.isSecretAt(lists, at, first.length));
    for (const item of secrets) {
      // PostgreSQL names a call after its function.
      const name = labelOf(Array.isArray(item.at(-1)) ? item.at(-2) : item.at(-1));
      if (name && name !== 'end') this.columns.add(name);
    }
    this.queries.set(pieces, secrets.length > 0 || (first.some(isStar) && this.rows.size > 0));
  }

  /** The name and the column list of a source that holds a secret: `name (a, b) AS (…)`, or `(…) AS name (a, b)`. */
  private followSource(pieces: Piece[], at: number): void {
    const source = pieces[at];
    let before = at - 1;
    while (['materialized', 'not'].includes(keyword(pieces[before]))) before--;
    const defined = Array.isArray(source) && keyword(pieces[before]) === 'as';
    const after = at + (keyword(pieces[at + 1]) === 'as' ? 2 : 1);
    const list = pieces[defined ? before - 1 : after + 1];
    const name = tokenOf(pieces[defined ? before - (Array.isArray(list) ? 2 : 1) : after]);
    if (!nameOf(name) || AFTER_A_TABLE.test(keyword(name))) return;
    this.rows.add(nameOf(name));
    if (!Array.isArray(list)) return;
    const lists = Array.isArray(source) ? selectLists(source) : [];
    const unknown = lists.length === 0 || lists.flat().some(isStar);
    list
      .filter((piece) => symbol(piece) !== ',')
      .forEach((piece, position, names) => {
        if (unknown || this.isSecretAt(lists, position, names.length)) this.columns.add(labelOf(piece));
      });
  }

  private mentions(item: Piece[]): boolean {
    return item.some((piece, at) => {
      if (Array.isArray(piece)) return this.queries.get(piece) ?? this.mentions(piece);
      const name = piece.text.startsWith('"') ? labelOf(piece) : nameOf(piece);
      const isAlias = keyword(item[at - 1]) === 'as';
      const qualifies = symbol(item[at + 1]) === '.' && symbol(item[at + 2]) !== '*';
      return !isAlias && !qualifies && (this.columns.has(name) || this.rows.has(name));
    });
  }
}

/** For each column of a statement's result, whether it is named like a secret or made from one. */
export function secretColumns(tokens: Token[], fields: Result['fields'], models: Model[]): boolean[] {
  const mentioned = new Set(tokens.map(labelOf));
  const lineage = new Lineage(models.filter(({ table }) => mentioned.has(table.toLowerCase())));
  const pieces = nest(tokens);
  lineage.follow(pieces);
  const lists = selectLists(pieces);

  const columns = fields.map((field) => ({ ...field, type: '', nullable: true, default: null }));
  const byName = toModel(emptyTable({ name: '', table: '', kind: 'view', columns })).columns;
  return fields.map(
    ({ name }, at) =>
      Boolean(byName[at]?.secret) || lineage.hasColumn(name) || lineage.isSecretAt(lists, at, fields.length),
  );
}
