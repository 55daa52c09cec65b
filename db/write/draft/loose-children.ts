import { countOfRows } from '../../base/values/row-count';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Column } from '../../model/types/types';
import { afterPicker, picker, sameCells, type Batch } from '../batch/batch';
import { linksTo, type Link } from '../batch/links';
import { NewKeys } from '../batch/new-keys';
import { RowReader } from '../batch/reader';
import { comparableAs, isComparable } from './constraints/parents';
import { bearsOn } from './constraints/row-values';
import type { Draft } from './draft';

/** A column without an index is scanned for each list of parents, so the lists are long. */
const PARENTS_AT_ONCE = 20_000;

/** Counts the rows that a change leaves without their parent, along relations that have no foreign key. */
export class LooseChildren {
  /** The values that parents have given up, put aside a batch at a time. */
  private readonly gone = new Map<Link, (() => Cell[][])[]>();
  /** A value that another row takes over still has a parent. */
  private readonly newKeys = new Set<NewKeys>();

  constructor(private readonly draft: Draft) {}

  note(batch: Batch): void {
    const { catalog, spool, stage } = this.draft;
    this.newKeys.add(stage.newKeys);
    if (batch.operation === 'insert') return;
    for (const link of linksTo(catalog, catalog.model(batch.model))) {
      if (link.constrained || !bearsOn(batch, link.references)) continue;
      const [old, fresh] = [picker(batch.beforeColumns, link.references), afterPicker(batch, link.references)];
      const rows = batch.rows.filter((row) => batch.operation === 'delete' || !sameCells(old(row[0]), fresh(row)));
      if (rows.length === 0) continue;
      const lists = this.gone.get(link) ?? [];
      lists.push(spool.putRows(rows.map(([before]) => old(before))));
      this.gone.set(link, lists);
    }
  }

  /** Call it once the change has been worked out, since a later stage may have dealt with the children. */
  async warn(): Promise<void> {
    for (const [link, lists] of this.gone) {
      let [count, waiting]: [number, Cell[][]] = [0, []];
      for (const [at, read] of lists.entries()) {
        waiting = waiting.concat(read());
        if (waiting.length >= PARENTS_AT_ONCE || at === lists.length - 1)
          count += await this.count(link, waiting.splice(0));
      }
      if (count === 0) continue;
      const columns = link.columns.map((name) => `"${name}"`).join(', ');
      this.draft.warnings.add(
        `This leaves ${countOfRows(count)} of "${link.child.name}" orphaned: ${columns} points at "${link.parent.name}" without a foreign key.`,
      );
    }
  }

  private async count(link: Link, parents: Cell[][]): Promise<number> {
    const { draft } = this;
    const { child, morph } = link;
    const isOffered = NewKeys.offering([...this.newKeys], link);
    const types = link.columns.map((name) => realColumn(child, name));
    const tuples = parents
      .filter((tuple) => tuple.every((cell, at) => isComparable(cell, types[at] as Column)) && !isOffered(tuple))
      .map((tuple) => [
        ...tuple.map((cell, at) => comparableAs(cell, types[at] as Column)),
        ...(morph ? [morph.type] : []),
      ]);
    const columns = morph ? [...link.columns, morph.column] : link.columns;
    const reader = new RowReader(draft.session);
    // In a plan, the database still has the children that the change deletes or moves.
    const moves = draft.unwritten
      .flatMap(({ batches }) => batches)
      .some((staged) => staged.model === child.name && staged.operation === 'update' && bearsOn(staged, columns));
    const sets = draft.unwritten
      .flatMap(({ deleted, updated }) => (moves ? [deleted, updated] : [deleted]))
      .filter((set) => set.hasAny(child));
    if (sets.length === 0) return reader.count(child, columns, tuples);

    let count = 0;
    const hasKey = child.key.length > 0;
    for await (const rows of reader.stream(child, columns, tuples, hasKey ? child.key : undefined))
      count += rows.filter(
        (row) => !sets.some((set) => set.has(child, hasKey ? row : draft.identity(child, row))),
      ).length;
    return count;
  }
}
