import type { Cell } from '../../../base/values/types';
import type { Index, Model } from '../../../model/types/types';
import type { Batch } from '../../batch/batch';
import { ownRows } from '../../batch/own-rows';
import type { KeyId } from '../../batch/seen-keys';
import type { DraftBase } from '../boundary';
import { Matcher, type Tuple } from '../matcher';
import { Formulas } from './formulas';
import { valuesOf } from './row-values';

/** The index entries that a batch's rows give up and take. Null for a row that has none, or keeps the one it has. */
export interface Moves {
  givenUp: (KeyId | null)[];
  taken: (KeyId | null)[];
  /** The values of `taken`. */
  tuples: Tuple[];
}

/** A unique index, also one that is partial or on expressions, as the database compares its entries. */
export class UniqueIndex {
  /** The written columns that its entries depend on. */
  readonly columns: string[];
  /** Gives the keys of the rows that hold entries. */
  readonly matcher: Matcher;
  private readonly formulas: Formulas | undefined;

  constructor(
    draft: DraftBase,
    readonly model: Model,
    readonly index: Index,
  ) {
    const columnOf = (part: string) => model.columns.find(({ name }) => name === part);
    const isPlain = (part: string) => columnOf(part) !== undefined && columnOf(part)?.generated === undefined;
    if (index.where !== undefined || !index.columns.every(isPlain)) {
      const parts = index.columns.map((part) => (columnOf(part) ? draft.dialect.quote(part) : part));
      this.formulas = new Formulas(draft, model, parts, index.where);
    }
    this.columns = this.formulas?.columns ?? index.columns;
    this.matcher = new Matcher(draft, ownRows(model), index.columns, {
      read: model.key,
      where: index.where,
      collations: index.collations,
    });
  }

  /** The entry of each row of `columns`. Null where it has none that could clash, or that is not known. */
  async entriesOf(rows: (Cell[] | undefined)[]): Promise<Tuple[]> {
    const entries = this.formulas ? await this.formulas.evaluate(rows) : rows;
    return entries.map((entry) => (entry && !entry.includes(null) ? entry : null));
  }

  async movesOf(draft: DraftBase, batch: Batch): Promise<Moves> {
    const { before, after } = await valuesOf(draft, batch, this.columns);
    const tuples = await this.entriesOf(after);
    const [old, fresh] = [
      await this.matcher.identify(await this.entriesOf(before)),
      await this.matcher.identify(tuples),
    ];
    const moves = (at: number) => old[at] !== fresh[at];
    return {
      givenUp: old.map((id, at) => (moves(at) ? id : null)),
      taken: fresh.map((id, at) => (moves(at) ? id : null)),
      tuples: tuples.map((tuple, at) => (moves(at) ? tuple : null)),
    };
  }
}

/** Those whose entries can be worked out, each once. */
export function uniqueIndexesOf(draft: DraftBase, model: Model): UniqueIndex[] {
  const isReadable = ({ partial, columns }: Index) =>
    partial || columns.every((part) => model.columns.some(({ name }) => name === part));
  const indexes = model.indexes.filter((index) => index.unique && !index.inexact && isReadable(index));
  const distinct = new Map(
    indexes.toReversed().map((index) => [JSON.stringify([index.columns, index.where, index.collations]), index]),
  );
  return [...distinct.values()].reverse().map((index) => new UniqueIndex(draft, model, index));
}
