import { join, raw, sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import { fitValue } from '../batch/fit';
import { setColumn, type PendingRows } from './behaviour';
import type { Draft } from './draft';

const AT_ONCE = 500;

/**
 * MySQL does not tell the key that a default such as `(uuid())` gave a new row, and the row could then not be found
 * again. So the default is worked out first, once for each row, and written like any value.
 */
export async function fillDefaultKeys(draft: Draft, pending: PendingRows, key: string[]): Promise<void> {
  if (draft.writes.hasReturning(draft.info)) return;
  for (const column of key.map((name) => realColumn(pending.model, name))) {
    if (pending.afterColumns.includes(column.name) || column.default === null || column.autoIncrement) continue;
    const cells: Cell[] = [];
    while (cells.length < pending.rows.length) {
      const count = Math.min(AT_ONCE, pending.rows.length - cells.length);
      // A default that is made of other columns cannot be worked out by itself.
      const answer = await draft.session.attempt(sql`SELECT ${join(new Array(count).fill(raw(column.default)))}`);
      if (!answer) return;
      const asInput = (cell: Cell) => (column.kind === 'bytes' && typeof cell === 'string' ? Buffer.from(cell) : cell);
      cells.push(...(answer.rows[0] ?? []).map((cell) => fitValue(asInput(cell), column, draft)));
    }
    setColumn(pending, column.name, cells);
  }
}
