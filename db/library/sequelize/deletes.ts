import { messageOf } from '../../base/errors/errors';
import { columnNames } from '../../write/batch/batch';
import { refuseUnusableCascades } from '../../write/draft/unusable-trash';
import type { Call } from './call';
import type { CallOptions, Instance } from './internals';

/**
 * The pipeline deletes these rows, with all that follows from that, in an order which every constraint allows. Only rows
 * without a key are left to `run`, Sequelize's own statement. It gives the number of rows.
 */
export async function remove(call: Call, where: unknown, run: () => Promise<unknown>): Promise<number> {
  const { draft, model, writing } = call;
  const rows = await call.rowsWhere(where);
  // The application deletes these rows itself, but it is Rowsmith that takes their children.
  if (!call.options.force) await refuseUnusableCascades(draft, model, rows);
  await call.lockParents(rows.map((row) => call.wholeCells(row)));
  if (model.key.length === 0) {
    await run();
    writing.observe(model, {
      operation: 'delete',
      beforeColumns: columnNames(model),
      afterColumns: [],
      rows: rows.map((row) => [row, []]),
    });
    return rows.length;
  }
  await draft.delete(model, rows);
  await draft.flush().catch((error: unknown) => {
    if (draft.blockers.length === 0) throw error;
    const { ForeignKeyConstraintError } = writing.host.app.constructor;
    throw new ForeignKeyConstraintError({ message: messageOf(error), table: model.table, parent: error });
  });
  return rows.length;
}

interface Cascading {
  options: { onDelete?: string; useHooks?: boolean };
  accessors: { get: string };
}

/** What Sequelize does before it deletes an instance, for associations with `onDelete: 'cascade', hooks: true`. */
export async function destroyHookedChildren(instance: Instance, options: CallOptions): Promise<void> {
  for (const association of Object.values(instance.constructor.associations) as unknown as Cascading[]) {
    const { onDelete, useHooks } = association.options;
    if (useHooks !== true || onDelete?.toLowerCase() !== 'cascade') continue;
    const load = Reflect.get(instance, association.accessors.get) as (
      options: CallOptions,
    ) => Promise<Instance | Instance[] | null>;
    for (const child of [(await load.call(instance, options)) ?? []].flat()) await child.destroy(options);
  }
}
