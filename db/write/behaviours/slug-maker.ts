import { RowsmithError } from '../../base/errors/errors';
import { sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import { nounOf } from '../../model/catalog/naming';
import { realColumn, tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { matchingSql, tupleBatches } from '../../read/query/matching';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { SeenKeys } from '../batch/seen-keys';
import type { DraftBase } from '../draft/boundary';
import { Matcher } from '../draft/matcher';
import { LONGEST_SLUG, numbered, toSlug } from './slug-text';

const [GIVEN, MADE] = [1, 2];
/** The most numbers that one round tries for a slug, beyond those that it needs. */
const MOST_SPARE = 4096;

/** Hands out the slugs of one model during one change. None is in the table, trash included, or earlier in the change. */
export class SlugMaker {
  readonly column: Column;
  readonly length: number;
  /** Slugs that were made, and that a later row then turned out to have been given. */
  readonly contested = new Set<string>();
  private readonly matcher: Matcher;
  private readonly claimed = new SeenKeys();
  /** For a slug that has repeated, the first number that may be free. */
  private readonly reached = new Map<string, number>();

  constructor(
    private readonly draft: DraftBase,
    readonly model: Model,
    column: string,
  ) {
    this.column = realColumn(model, column);
    this.length = Math.min(this.column.length ?? Infinity, LONGEST_SLUG);
    this.matcher = new Matcher(draft, model, [column]);
  }

  /** The slug that a value would have if no other row had it. One with no usable letters is named after the model. */
  baseOf(source: Cell): string {
    const text = source === null ? '' : String(toValue(source));
    return numbered(toSlug(text) || toSlug(nounOf(this.model.table)) || 'row', 0, this.length) ?? '';
  }

  /** For each slug, a text that it shares with those that the column's collation takes as equal. */
  async identify(slugs: Cell[]): Promise<string[]> {
    return (await this.matcher.identify(slugs.map((slug) => [slug]))).map((id) => String(id ?? ''));
  }

  /** Keeps given slugs from being handed out. */
  async reserve(slugs: Cell[]): Promise<void> {
    for (const id of slugs.length > 0 ? await this.identify(slugs) : []) {
      if (this.claimed.lineOf(id) === MADE) this.contested.add(id);
      this.claimed.add(id, GIVEN);
    }
  }

  /** A free slug for each base. Equal bases are numbered in the order of the list. */
  async make(bases: string[]): Promise<string[]> {
    if (bases.length === 0) return [];
    if (this.draft.applying)
      await this.draft.writes.lockName?.(this.draft.session, `the slugs of "${this.model.name}"`);
    const waiting = new Map<string, number[]>();
    for (let place = bases.length - 1; place >= 0; place--) {
      const base = bases[place] ?? '';
      waiting
        .set(base, waiting.get(base) ?? [])
        .get(base)
        ?.push(place);
    }
    const slugs: string[] = [];
    const order = [...new Set(bases)];
    const next = new Map(order.map((base) => [base, this.reached.get(base) ?? 0]));

    for (let spare = 0; waiting.size > 0; spare = Math.min(MOST_SPARE, spare * 4 + 4)) {
      const candidates = order.flatMap((base) => {
        const places = waiting.get(base);
        return places ? this.candidates(base, next.get(base) ?? 0, places.length + spare) : [];
      });
      const texts = candidates.map(({ slug }) => slug);
      const [ids, stored] = [await this.identify(texts), await this.stored(texts)];
      for (const [index, { base, number, slug }] of candidates.entries()) {
        const [places, id = ''] = [waiting.get(base), ids[index]];
        if (!places) continue;
        next.set(base, number + 1);
        if (stored.has(id) || this.claimed.lineOf(id)) continue;
        this.claimed.add(id, MADE);
        slugs[places.pop() ?? 0] = slug;
        if (places.length === 0) waiting.delete(base);
      }
    }
    for (const [base, number] of next) if (number > 1) this.reached.set(base, number);
    return slugs;
  }

  private candidates(base: string, first: number, count: number) {
    const found = Array.from({ length: count }, (_, step) => first + step).flatMap((number) => {
      const slug = numbered(base, number, this.length);
      return slug === null ? [] : [{ base, number, slug }];
    });
    if (found.length > 0) return found;
    throw new RowsmithError(
      'INVALID_VALUE',
      `"${this.model.name}"."${this.column.name}" is too short for one more slug like "${base}".`,
    );
  }

  /** The ids of those that the table has. */
  private async stored(slugs: string[]): Promise<Set<string>> {
    const { session, dialect } = this.draft;
    const term = columnTerm(sourceOf(this.model), this.column, false);
    let found: Cell[] = [];
    for (const batch of tupleBatches(
      slugs.map((slug) => [slug]),
      dialect,
    )) {
      const where = matchingSql([term], batch, dialect);
      const { rows } = await session.run(
        sql`SELECT ${term.sql} FROM ${tableName(this.model)} WHERE ${where}${session.latest}`,
      );
      found = found.concat(rows.flat());
    }
    return new Set(await this.identify(found));
  }
}
