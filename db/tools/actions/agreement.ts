import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { hashCells } from '../../write/batch/hash';
import type { Draft } from '../../write/draft/draft';
import type { Assignments } from './pending';
import { PendingKey } from './pending-key';

const FOLLOWING = ['cascade', 'set-null', 'key-cascade'];

const AGAIN = 'Review it again.';

/** A sum, so that the order does not matter. */
function plus(sum: number, cells: Cell[]): number {
  const { high, low } = hashCells(cells);
  return (sum + (high >>> 16) * 2 ** 32 + (low >>> 0)) % 2 ** 48;
}

/**
 * Stands for one run of an action, to hold the real run to its preview. The pipeline's own digest cannot: it sees a row
 * as earlier stages left it, which in a plan they do not.
 */
export class Agreement {
  private reads = 0;
  private targets = 0;
  private values = 0;
  private readonly following = new Map<string, number>();

  read(row: Cell[]): void {
    this.reads = plus(this.reads, row);
  }

  /** `row` is whole, and empty for an insert. */
  write(kind: string, model: string, row: Cell[], set: Assignments): void {
    this.targets = plus(this.targets, [kind, model, ...row, ...set.keys()]);
    if (kind === 'trash') return;
    const cells = [...set.values()].map((cell) => (cell instanceof PendingKey ? null : cell));
    this.values = plus(this.values, [model, ...row, ...cells]);
  }

  /** Before anything is written. */
  holdTo(previewed: Agreement, draft: Draft): void {
    if (this.targets !== previewed.targets) {
      throw new RowsmithError(
        'CONFLICT',
        `The action would now write other rows than in its preview, or those rows have changed since. ${AGAIN}`,
      );
    }
    if (this.values === previewed.values) return;
    if (this.reads !== previewed.reads)
      throw new RowsmithError('CONFLICT', `Rows that the action reads have changed since its preview. ${AGAIN}`);
    draft.warnings.add('Some values differ from the preview, as times and random ones do. The history has them.');
  }

  /** Once all is worked out, and before the commit. */
  holdCascadesTo(previewed: Agreement | undefined, { tally }: Draft): void {
    for (const [id, { model, cause, total }] of tally.samples) {
      if (!FOLLOWING.includes(cause)) continue;
      this.following.set(id, total);
      if (previewed && total > (previewed.following.get(id) ?? 0)) {
        throw new RowsmithError(
          'CONFLICT',
          `A cascade would now reach more rows of "${model}" than the preview showed. ${AGAIN}`,
        );
      }
    }
  }
}
