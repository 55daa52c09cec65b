import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { matchKey } from '../../read/query/matching';
import { afterPicker, picker, sameCells, type Batch } from './batch';
import type { Link } from './links';
import { RowSet } from './row-set';
import type { Operation } from './types';

type Target = Pick<Link, 'parent' | 'references'>;

const nameOf = ({ parent, references }: Target, operation: Operation) =>
  [operation, parent.name, ...references].join('\0');

function foldedFor(parent: Model, references: string[]): (tuple: Cell[]) => Cell[] {
  const terms = references.map((name) => ({ type: realColumn(parent, name) }));
  const isWhole = (tuple: Cell[]) => tuple.length === 1 && /^(?:0|[1-9]\d{0,14})$/.test(String(tuple[0]));
  return (tuple) => [isWhole(tuple) ? Number(tuple[0]) : matchKey(tuple, terms)];
}

/** The values that a stage's rows newly offer for others to point at. */
export class NewKeys {
  private readonly keys = new RowSet();
  /** The parents that get rows whose keys the database has yet to make. */
  private readonly open = new Set<string>();

  /** `links` are those to the batch's model. */
  add(batch: Batch, links: Link[]): void {
    if (batch.operation === 'delete') return;
    for (const [name, { parent, references }] of new Map(links.map((link) => [nameOf(link, batch.operation), link]))) {
      const given = references.filter((column) => batch.afterColumns.includes(column));
      if (batch.operation === 'insert' && given.length < references.length) this.open.add(name);
      else if (given.length > 0) {
        const [old, fresh] = [picker(batch.beforeColumns, references), afterPicker(batch, references)];
        const folded = foldedFor(parent, references);
        for (const row of batch.rows)
          if (batch.operation === 'insert' || !sameCells(old(row[0]), fresh(row)))
            this.keys.add({ name }, folded(fresh(row)));
      }
    }
  }

  /** Gives the test for whether one of `operations` offers a tuple, in any of these. */
  static offering(
    all: NewKeys[],
    target: Target,
    operations: Operation[] = ['insert', 'update'],
  ): (tuple: Cell[]) => boolean {
    const names = operations.map((operation) => ({ name: nameOf(target, operation) }));
    const sets = all.flatMap(({ keys }) => names.filter((name) => keys.hasAny(name)).map((name) => ({ keys, name })));
    const folded = foldedFor(target.parent, target.references);
    return (tuple) => sets.some(({ keys, name }) => keys.has(name, folded(tuple)));
  }

  isOpen(target: Target): boolean {
    return this.open.has(nameOf(target, 'insert'));
  }
}
