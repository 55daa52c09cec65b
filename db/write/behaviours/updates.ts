import { RowsmithError } from '../../base/errors/errors';
import { groupBy } from '../../base/values/group-by';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { sameCell, type Row } from '../batch/batch';
import { RowSet } from '../batch/row-set';
import type { PlannerDraft } from '../draft/boundary';
import { Family, trashColumn, writeStamp } from './trash-family';
import { momentOf, translateStamp } from './trash-stamps';

/**
 * Updates of one model that may set its trash column by hand. The descendants follow as they do Trash and Restore,
 * with the stamp that was given. That waits for `finish`, so that a row which is given a stamp of its own keeps it.
 */
export class Updates {
  private readonly seen = new RowSet();
  /** By the stamp that their first rows were given. */
  private readonly families = new Map<Cell, Family>();

  constructor(
    private readonly draft: PlannerDraft,
    private readonly model: Model,
    /** For a table without a key: columns that find the rows. */
    private readonly key = model.key,
  ) {}

  /** As `Draft.update`. */
  async add(columns: string[], changes: [Row, Cell[]][]): Promise<void> {
    const { draft, model, key } = this;
    const at = model.softDelete === null ? -1 : columns.indexOf(model.softDelete);
    if (at < 0) return draft.update(model, columns, changes, { key });
    const { stampOf } = trashColumn(model);
    // A review names a batch for what happens to all its rows, so each kind gets batches of its own.
    const kindOf = ([row, cells]: [Row, Cell[]]) => `${stampOf(row) === null} ${cells[at] === null}`;
    for (const alike of groupBy(changes, kindOf).values()) await draft.update(model, columns, alike, { key });
    if (model.cascadeDelete.length === 0) return;

    const moved = changes.filter(([row, cells]) => !sameCell(stampOf(row), cells[at] ?? null));
    for (const [stamp, alike] of groupBy(moved, ([, cells]) => cells[at] ?? null)) {
      const family = this.families.get(stamp) ?? new Family(draft, this.seen);
      this.families.set(stamp, family);
      family.take(
        model,
        'named',
        alike.map(([row]) => row),
      );
    }
  }

  /** Call it before the stage ends. More can be added afterwards. */
  async finish(): Promise<void> {
    for (const [stamp, family] of this.families) {
      await family.gather();
      for (const member of family.members.filter(({ cause }) => cause === 'cascade'))
        await writeStamp(this.draft, member, stamp === null ? null : await this.stampFor(member.model, stamp, family));
    }
    this.families.clear();
  }

  private async stampFor(child: Model, given: Cell, { earlier }: Family): Promise<Cell> {
    const [from, to] = [trashColumn(this.model).column, trashColumn(child).column];
    const stamp = await translateStamp(this.draft, given, from, to);
    if (stamp === null) {
      const message = `The rows of "${child.name}" cannot follow to the trash: their "${to.name}" cannot hold ${String(given)} as a date.`;
      throw new RowsmithError('INVALID_VALUE', message);
    }
    if (earlier.get(child)?.has(momentOf(stamp)))
      this.draft.warnings.add(
        `Some rows of "${child.name}" are in the trash with this very date already. A restore will bring those back too.`,
      );
    return stamp;
  }
}
