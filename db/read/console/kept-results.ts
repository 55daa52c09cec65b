import { randomUUID } from 'node:crypto';
import { RowsmithError } from '../../base/errors/errors';
import { toValue } from '../../base/values/convert';
import type { Cell, Value } from '../../base/values/types';
import type { ConsoleResult } from './run';

const KEPT = 3;

/** The whole values of the latest results. Running a statement again to open a cell could give another row. */
export class KeptResults {
  private readonly results = new Map<string, Cell[][]>();

  /** Gives the result with the id that its values are asked for by. */
  keep({ result, cells }: { result: ConsoleResult; cells: Cell[][] }): ConsoleResult & { id: string } {
    const id = randomUUID();
    if (result.rows.flat().some((value) => value !== null && typeof value === 'object')) this.results.set(id, cells);
    for (const old of [...this.results.keys()].slice(0, -KEPT)) this.results.delete(old);
    return { ...result, id };
  }

  value(id: string, row: number, column: number): Value {
    const cell = this.results.get(id)?.[row]?.[column];
    if (cell === undefined)
      throw new RowsmithError('NOT_FOUND', 'This result is no longer kept. Run the statement again.');
    return toValue(cell);
  }
}
