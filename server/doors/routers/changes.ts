import * as z from 'zod';
import { startApply, startPlan } from '../../services/changes/changes';
import { History } from '../../services/changes/history';
import { changeInput, changeOf } from '../../services/changes/input';
import { procedure, router } from './trpc';

export const changesRouter = router({
  plan: procedure
    .input(changeInput)
    .mutation(async ({ ctx, input }) => startPlan(ctx.connection, await changeOf(ctx.connection, input))),

  commit: procedure
    .input(z.object({ planId: z.string(), withoutUndo: z.boolean().optional() }))
    .mutation(({ ctx, input }) => startApply(ctx.connection, input.planId, input.withoutUndo ?? false)),

  history: procedure
    .input(z.object({ before: z.string().optional() }))
    .query(async ({ ctx, input }) => (await History.of(ctx.connection)).page(input.before)),

  entry: procedure
    .input(z.object({ id: z.string() }))
    .query(async ({ ctx, input }) => (await History.of(ctx.connection)).entry(input.id)),

  differences: procedure
    .input(z.object({ id: z.string(), cursor: z.int().nonnegative().optional() }))
    .query(async ({ ctx, input }) => (await History.of(ctx.connection)).differences(input.id, input.cursor)),
});
