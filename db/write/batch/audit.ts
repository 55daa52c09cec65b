import { countOfRows } from '../../base/values/row-count';
import type { WriteCount } from '../../engine/contract/safeguards';
import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { afterPicker, picker, sameCells, type Batch } from './batch';
import { isPartOf } from './own-rows';

/** Holds what Rowsmith sent in one transaction against what the engine says that it wrote. */
export class WriteAudit {
  /** What the plan has warned of: triggers, which are expected to write, or rows that it cannot see. */
  readonly warnedOf = new Set<'triggers' | 'unseen rows'>();
  /** Rows were deleted or keys were changed, which a foreign key could have passed on. */
  mayHaveCascaded = false;
  /** The most rows that the engine can have counted for what was sent. */
  private expected = 0;
  private readonly tables = new Set<string>();

  constructor(private readonly catalog: Catalog) {}

  /** Call it for each batch that is sent. */
  expect(model: Model, batch: Batch): void {
    if (batch.rows.length === 0) return;
    const moves = batch.operation === 'update' && this.movesRows(model, batch);
    // A row that moves is counted as deleted and inserted, and a versioned table also writes the row's old version.
    const perRow = (moves ? 2 : 1) + (model.versioned ? 2 : 0);
    // The engine has made that change already, when the parent's key was written.
    this.expected += batch.rows.length * perRow * (batch.cause === 'key-cascade' ? 2 : 1);
    this.mayHaveCascaded ||= moves || batch.operation === 'delete';
    this.tables.add(model.name);
  }

  /** In words, what the engine wrote beyond that. Null if nothing. */
  surplus({ rows, tables = [] }: WriteCount): string | null {
    if (rows <= this.expected) return null;
    const isOurs = (name: string) => {
      const model = this.catalog.findTable(name.replaceAll('"', ''));
      return model !== undefined && [...this.tables].some((ours) => isPartOf(model, ours));
    };
    const others = tables.filter((name) => !isOurs(name));
    const place = others.length > 0 ? `, in ${others.join(', ')}` : '';
    return `The database changed ${countOfRows(rows - this.expected, 'more')} than this change lists${place}.`;
  }

  startTransaction(): void {
    [this.expected, this.mayHaveCascaded] = [0, false];
  }

  /** Whether an update can give rows another place: another key, or another partition. */
  private movesRows(model: Model, batch: Batch): boolean {
    if (this.catalog.models.some(({ partitionOf }) => partitionOf === model.name)) return true;
    const unique = model.indexes.filter((index) => index.unique);
    const keys = unique.some(({ primary }) => primary) ? model.key : unique.flatMap(({ columns }) => columns);
    const written = keys.filter((name) => batch.afterColumns.includes(name));
    const [old, fresh] = [picker(batch.beforeColumns, written), afterPicker(batch, written)];
    return written.length > 0 && batch.rows.some((row) => !sameCells(old(row[0]), fresh(row)));
  }
}
