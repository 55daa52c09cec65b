import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Column } from '../../model/types/types';
import type { Behaviour } from '../draft/behaviour';
import type { DraftBase } from '../draft/boundary';
import { stampInput } from '../draft/cast-inputs';
import { fitColumn } from '../draft/inputs';

/** `instant` as the application would write it to the column: in its time zone, to the second. */
export async function stampCell(draft: DraftBase, column: Column, instant: Date): Promise<Cell> {
  const [cell = null] = await fitColumn(draft, column, [stampInput(draft, column, instant)]);
  if (cell instanceof RowsmithError)
    throw new RowsmithError(cell.code, `"${column.name}" cannot be stamped. ${cell.message}`);
  return cell;
}

/** Fills `created_at` and `updated_at`, unless they were given. */
export const timestamps: Behaviour = {
  async prepare(draft, pending) {
    const { model, operation } = pending;
    for (const name of [operation === 'insert' ? model.createdAt : null, model.updatedAt]) {
      const column = name === null || pending.afterColumns.includes(name) ? null : realColumn(model, name);
      if (!column || column.generated !== undefined) continue;
      const stamp = await stampCell(draft, column, draft.context.now);
      pending.afterColumns = [...pending.afterColumns, column.name];
      pending.rows = pending.rows.map(([before, after]) => [before, [...after, stamp]]);
    }
  },
};
