import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Batch } from './batch';
import { hashCells } from './hash';

/** Which rows are written, as they were before. For an action also the values that it writes, and the rows that it read. */
export type DigestPart = 'rows' | 'values' | 'reads';

type Summed = Record<DigestPart, number> & { cascades: [id: string, count: number][] };

const AGAIN = 'Review it again.';

/** A hash of what a plan read. The apply refuses if its own differs. */
export class Digest {
  private readonly sums = { rows: 0, values: 0, reads: 0 };
  private readonly cascades = new Map<string, number>();

  /**
   * An action reads back what it has written, stamps and new keys included, which differ between a plan and its apply.
   * So it adds its writes itself, and of the rows that follow from them only the number is held to the plan.
   */
  constructor(private readonly ofAction: boolean) {}

  add(part: DigestPart, cells: Cell[]): void {
    const { high, low } = hashCells(cells);
    // A sum, so that the order of the rows does not matter.
    this.sums[part] = (this.sums[part] + (high >>> 16) * 2 ** 32 + (low >>> 0)) % 2 ** 48;
  }

  addBatch({ model, operation, cause, rows }: Batch): void {
    // These are worked out again when the change is applied, and may differ by then.
    if (cause === 'cache' || cause === 'touch') return;
    const id = JSON.stringify([model, operation, cause]);
    if (!this.ofAction) for (const [before] of rows) this.add('rows', operation === 'insert' ? [operation] : before);
    else if (cause !== 'named') this.cascades.set(id, (this.cascades.get(id) ?? 0) + rows.length);
  }

  /** `leftAlone` counts the rows that were named and are not written. */
  text(leftAlone: number[]): string {
    const rows = this.sums.rows + (this.ofAction ? 0 : hashCells(leftAlone).low);
    return JSON.stringify({ ...this.sums, rows, cascades: [...this.cascades] } satisfies Summed);
  }
}

/** Refuses an apply that is not what was approved, with `outdated` where its rows are others. Gives a warning of the rest. */
export function holdToPlan(approved: string, present: string, outdated: string): string | null {
  const [then, now] = [approved, present].map((text) => JSON.parse(text) as Summed) as [Summed, Summed];
  const refuse = (reason: string) => {
    throw new RowsmithError('CONFLICT', `${reason} ${AGAIN}`);
  };
  if (now.rows !== then.rows) refuse(outdated);
  for (const [id, count] of now.cascades) {
    const [model] = JSON.parse(id) as [string];
    if (count > (new Map(then.cascades).get(id) ?? 0))
      refuse(`A cascade would now reach more rows of "${model}" than the preview showed.`);
  }
  if (now.values === then.values) return null;
  if (now.reads !== then.reads) refuse('Rows that the action reads have changed since its preview.');
  return 'Some values differ from the preview, as times and random ones do. The history has them.';
}
