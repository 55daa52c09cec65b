import { randomUUID } from 'node:crypto';
import { identifier, sql } from '../../base/sql/fragment';
import type { Cell } from '../../base/values/types';
import { tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { byColumns, idOf, pieces, type Row } from '../../write/batch/batch';
import { fitValue } from '../../write/batch/fit';
import { deleteRows, restoreRows } from '../../write/behaviours/trash';
import { Updates } from '../../write/behaviours/updates';
import type { PlannerDraft } from '../../write/draft/boundary';
import { withDistinctKeys } from '../../write/draft/inheritance';
import type { Assignments } from '../../write/draft/overlay';
import type { ActionCell, WriteGroup, Write } from './pending';
import { PendingKey } from './pending-key';

const ROWS_AT_ONCE = 2000;

const cellsOf = (set: Assignments<ActionCell>) =>
  [...set.values()].map((cell) => (cell instanceof PendingKey ? cell.cell : cell));

/** Hands an action's pending writes to the draft, a stage for each group. */
export class WriteOut {
  /** The inserts of the present stage that wait to be told their keys, the first last. */
  private readonly waiting = new Map<string, Write[]>();
  private readonly counters = new Map<Column, bigint>();

  constructor(private readonly draft: PlannerDraft) {
    draft.onWritten(({ model, operation, afterColumns, rows }) => {
      for (const [, stored] of operation === 'insert' ? rows : []) {
        for (const key of this.waiting.get(model)?.pop()?.awaited ?? [])
          Object.assign(key, { cell: stored[afterColumns.indexOf(key.column.name)] ?? null, real: true });
      }
    });
  }

  async run(groups: WriteGroup[]): Promise<void> {
    const { draft } = this;
    for (const { kind, writes: byModel } of groups) {
      for (const [model, writes] of byModel) {
        if (kind === 'insert') await this.insert(model, writes);
        else if (kind === 'update') await this.update(model, writes);
        else if (kind === 'restore') await restoreRows(draft, model, this.rowsOf(model, writes));
        else await deleteRows(draft, model, this.rowsOf(model, writes), kind === 'destroy');
      }
      await draft.flush();
    }
  }

  /** A row that an earlier cascade took is no longer among them. */
  private rowsOf(model: Model, writes: Write[]): AsyncGenerator<Row[]> {
    const keys = writes.map(({ key }) => key);
    return withDistinctKeys(this.draft, model, this.draft.read.matching(model, model.key, keys));
  }

  private async update(model: Model, all: Write[]): Promise<void> {
    const updates = new Updates(this.draft, model);
    for (const writes of pieces(all, ROWS_AT_ONCE, Infinity, () => 0)) {
      const found = new Map<unknown, Row>();
      for await (const rows of this.rowsOf(model, writes))
        for (const row of rows) found.set(idOf(this.draft.identity(model, row)), row);
      const items = writes.flatMap(({ key, set }) => {
        const row = found.get(idOf(key));
        return row ? { columns: [...set.keys()], item: [row, cellsOf(set)] as [Row, Cell[]] } : [];
      });
      for (const [columns, changes] of byColumns(items)) await updates.add(columns, changes);
    }
    await updates.finish();
  }

  private async insert(model: Model, writes: Write[]): Promise<void> {
    this.waiting.set(model.name, writes.toReversed());
    const items: { columns: string[]; item: Cell[] }[] = [];
    for (const { set, awaited = [] } of writes) {
      const standIns = this.draft.applying ? [] : awaited.filter(({ used }) => used);
      for (const key of standIns) key.cell = await this.standIn(model, key.column);
      const all = new Map([...standIns.map((key) => [key.column.name, key] as const), ...set]);
      items.push({ columns: [...all.keys()], item: cellsOf(all) });
    }
    for (const [columns, rows] of byColumns(items)) await this.draft.insert(model, columns, rows);
  }

  /** A key that no row has, so that a plan can show which new rows belong together. */
  private async standIn(model: Model, column: Column): Promise<Cell> {
    const { draft } = this;
    draft.warnings.add(`The keys shown for new rows of "${model.name}" are stand-ins.`);
    if (column.kind !== 'integer') {
      const uuid = randomUUID();
      return column.kind === 'bytes'
        ? Buffer.from(uuid.replaceAll('-', ''), 'hex')
        : fitValue(uuid.slice(0, column.length), column, draft);
    }
    let highest = this.counters.get(column);
    if (highest === undefined) {
      const { rows } = await draft.session.run(sql`SELECT MAX(${identifier(column.name)}) FROM ${tableName(model)}`);
      highest = BigInt(String(rows[0]?.[0] ?? 0));
    }
    this.counters.set(column, highest + 1n);
    return highest + 1n;
  }
}
