import { RowsmithError } from '../../base/errors/errors';
import { toValue } from '../../base/values/convert';
import type { Cell, Value } from '../../base/values/types';
import type { Column } from '../../model/types/types';
import type { NewKey } from './types';

/** Stands for a key column of a row that is yet to be inserted. */
export class PendingKey implements NewKey {
  /** Another write needs it. */
  used = false;
  /** Once the row is written. In a plan it is a stand-in. */
  cell: Cell = null;
  real = false;

  constructor(readonly column: Column) {}

  get value(): Value {
    if (this.real) return toValue(this.cell, this.column);
    throw new RowsmithError(
      'USAGE',
      `The "${this.column.name}" of a new row is not known until the action has ended. It can be written to a column as it is, returned, or read in afterCommit.`,
    );
  }

  toJSON(): Value {
    return this.value;
  }

  toString(): string {
    return String(this.value);
  }
}
