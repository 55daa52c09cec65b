import { messageOf } from '../../base/errors/errors';
import { realColumn } from '../types/lookup';
import type { Column, Model } from '../types/types';

/**
 * Makes the column that `source` declares the model's trash. Where it cannot be one, this throws the reason and the
 * model remembers it, so that a delete is refused and does not become permanent. `check` may add reasons of its own.
 */
export function declareTrash(
  model: Model,
  name: string | false,
  source: string,
  check: (column: Column) => void = () => undefined,
): void {
  try {
    const column = name === false ? null : realColumn(model, name);
    if (column) check(column);
    if (column?.nullable === false) throw new Error(`"${column.name}" cannot be NULL, which marks a live row.`);
    if (column?.generated !== undefined) throw new Error(`"${column.name}" is computed by the database.`);
    [model.softDelete, model.trashProblem] = [column?.name ?? null, null];
  } catch (error) {
    if (model.softDelete === name) model.softDelete = null;
    noteTrashProblem(model, source, messageOf(error));
    throw error;
  }
}

/** A trash from an earlier layer stays in use, and then no delete is permanent. */
export function noteTrashProblem(model: Model, source: string, reason: string): void {
  if (model.softDelete === null)
    model.trashProblem = `The trash that ${source} declares for "${model.name}" cannot be used. ${reason}`;
}
