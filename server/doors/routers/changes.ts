import * as z from 'zod';
import { byAttribute } from '../../../db/model/types/attributes';
import { deleteChange, restoreChange, updateChange } from '../../../db/tools/edit/bulk';
import { editChange } from '../../../db/tools/edit/edit';
import { linkChange } from '../../../db/tools/edit/link';
import type { ChangeDefinition } from '../../../db/write/draft/definition';
import { DEFAULT, type Values } from '../../../db/write/draft/inputs';
import type { Connection } from '../../project/connection';
import { startApply, startPlan } from '../../services/changes/changes';
import { History } from '../../services/changes/history';
import { byName } from '../../services/rows/inputs';
import { queryInput } from './rows';
import { procedure, router } from './trpc';

const HISTORY_PAGE = 50;

const value = z.union([z.null(), z.boolean(), z.number(), z.string()]);
const values = byName(value);
const inputs = byName(z.union([value, z.object({ default: z.literal(true) }).transform(() => DEFAULT)]));
const selection = queryInput.extend({ all: z.boolean().optional() });

const request = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('edit'),
    model: z.string(),
    updates: z.array(z.object({ key: values, set: inputs, loaded: values.optional() })).optional(),
    inserts: z.array(z.object({ values: inputs, copyOf: values.optional() })).optional(),
    deletes: z.array(values).optional(),
    restores: z.array(values).optional(),
    seen: z.array(z.object({ key: values, loaded: values })).optional(),
    force: z.boolean().optional(),
  }),
  selection.extend({ kind: z.literal('update'), set: inputs }),
  selection.extend({ kind: z.literal('delete'), force: z.boolean().optional() }),
  selection.extend({ kind: z.literal('restore') }),
  z.object({
    kind: z.literal('link'),
    model: z.string(),
    key: values,
    relation: z.string(),
    mode: z.enum(['attach', 'detach', 'sync']),
    targets: z.array(z.object({ key: values, pivot: inputs.optional() })),
    existing: z.enum(['update', 'ignore']).optional(),
  }),
  z.object({ kind: z.literal('undo'), id: z.string() }),
]);

/** The dashboard names columns by their real names, which an alias may have taken for another column. */
async function changeOf(connection: Connection, input: z.output<typeof request>): Promise<ChangeDefinition> {
  if (input.kind === 'undo') return (await History.of(connection)).undo(input.id);
  const catalog = await connection.catalog();
  const model = catalog.find(input.model);
  const named = (values: Values, owner = model) => (owner ? byAttribute(owner, values) : values);
  switch (input.kind) {
    case 'edit':
      return editChange({
        ...input,
        updates: input.updates?.map((update) => ({ ...update, set: named(update.set) })),
        inserts: input.inserts?.map((insert) => ({ ...insert, values: named(insert.values) })),
      });
    case 'update':
      return updateChange(input, named(input.set));
    case 'delete':
      return deleteChange(input, input.force);
    case 'restore':
      return restoreChange(input);
    case 'link': {
      const pivot = catalog.find(model?.relations.find(({ name }) => name === input.relation)?.hops[0].model ?? '');
      const targets = input.targets.map((target) => ({ ...target, pivot: named(target.pivot ?? {}, pivot) }));
      return linkChange({ ...input, targets });
    }
  }
}

export const changesRouter = router({
  plan: procedure
    .input(request)
    .mutation(async ({ ctx, input }) => startPlan(ctx.connection, await changeOf(ctx.connection, input))),

  commit: procedure
    .input(z.object({ planId: z.string(), withoutUndo: z.boolean().optional() }))
    .mutation(({ ctx, input }) => startApply(ctx.connection, input.planId, input.withoutUndo ?? false)),

  history: procedure.input(z.object({ before: z.string().optional() })).query(async ({ ctx, input }) => {
    const entries = (await History.of(ctx.connection)).list(HISTORY_PAGE + 1, input.before);
    return { entries: entries.slice(0, HISTORY_PAGE), more: entries.length > HISTORY_PAGE };
  }),

  entry: procedure
    .input(z.object({ id: z.string() }))
    .query(async ({ ctx, input }) => (await History.of(ctx.connection)).entry(input.id)),

  differences: procedure
    .input(z.object({ id: z.string(), cursor: z.int().nonnegative().optional() }))
    .query(async ({ ctx, input }) => (await History.of(ctx.connection)).differences(input.id, input.cursor)),
});
