import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { columnNames, type Row } from '../batch/batch';
import { childTuple, configuredCascades } from '../batch/graph';
import { RowSet } from '../batch/row-set';
import type { Cause } from '../batch/types';
import type { PlannerDraft } from '../draft/boundary';
import { readable } from '../draft/cascade';
import { unusableTrash } from '../draft/unusable-trash';
import { momentOf, translateStamp } from './trash-stamps';

export function trashColumn(model: Model) {
  if (!model.softDelete)
    throw new RowsmithError('INVALID_QUERY', model.trashProblem ?? `"${model.name}" has no trash.`);
  const column = realColumn(model, model.softDelete);
  const position = model.columns.indexOf(column);
  return { column, stampOf: (row: Row) => row[position] ?? null };
}

interface Found {
  model: Model;
  cause: Cause;
  rows: () => Row[];
}

/** The rows that go into the trash or out of it together. Each is taken once. */
export class Family {
  readonly members: Found[] = [];
  /** The stamps of children that were left out, because they were in the trash already. */
  readonly earlier = new Map<Model, Set<string>>();

  constructor(
    private readonly draft: PlannerDraft,
    private readonly seen = new RowSet(),
  ) {}

  take(model: Model, cause: Cause, rows: Row[]): void {
    const fresh = rows.filter((row) => this.seen.add(model, this.draft.identity(model, row)));
    if (fresh.length > 0) this.members.push({ model, cause, rows: this.draft.putAside(fresh) });
  }

  /**
   * Adds the descendants along `cascadeDelete` that are where their parent is: live under a live one, and under a
   * trashed one those that went to the trash with it.
   */
  async gather(): Promise<void> {
    const { draft } = this;
    // The list grows as it is walked.
    for (const { model, rows } of this.members) {
      for (const edge of readable(draft, configuredCascades(draft.catalog, model))) {
        const { child, columns } = edge;
        const [tupleOf, parent] = [childTuple(edge, columnNames(model)), trashColumn(model)];
        const byStamp = new Map<Cell, Cell[][]>();
        for (const row of rows()) {
          const tuples = byStamp.get(parent.stampOf(row)) ?? [];
          byStamp.set(parent.stampOf(row), tuples);
          tuples.push(tupleOf(row));
        }
        if (!child.softDelete || child.key.length === 0) {
          await this.leaveBehind(child, columns, byStamp.get(null) ?? []);
          continue;
        }
        for (const [stamp, tuples] of byStamp) {
          const belongs = stamp === null ? this.isLive(child) : await this.wentWith(model, stamp, child);
          for await (const children of draft.read.matching(child, columns, tuples))
            this.take(child, 'cascade', children.filter(belongs));
        }
      }
    }
  }

  private async leaveBehind(child: Model, columns: string[], liveParents: Cell[][]): Promise<void> {
    if ((await this.draft.read.count(child, columns, liveParents)) === 0) return;
    if (child.trashProblem) throw unusableTrash(child);
    this.draft.warnings.add(
      `"${child.name}" has no trash, so its rows stay until their parents are deleted permanently.`,
    );
  }

  private isLive(child: Model): (row: Row) => boolean {
    const { stampOf } = trashColumn(child);
    return (row) => {
      const stamp = stampOf(row);
      if (stamp !== null) this.earlier.set(child, (this.earlier.get(child) ?? new Set<string>()).add(momentOf(stamp)));
      return stamp === null;
    };
  }

  private async wentWith(parent: Model, stamp: Cell, child: Model): Promise<(row: Row) => boolean> {
    const { column, stampOf } = trashColumn(child);
    const translated = await translateStamp(this.draft, stamp, trashColumn(parent).column, column);
    const moments = [stamp, translated ?? stamp].map(momentOf);
    return (row) => stampOf(row) !== null && moments.includes(momentOf(stampOf(row)));
  }
}

export function writeStamp(draft: PlannerDraft, { model, cause, rows }: Found, stamp: Cell): Promise<void> {
  const { column, stampOf } = trashColumn(model);
  const changes = rows().map((row): [Row, Cell[]] => [row, [stamp]]);
  const trashes = stamp !== null && changes.every(([row]) => stampOf(row) === null);
  return draft.update(model, [column.name], changes, { cause, trashes });
}
