import * as z from 'zod';
import { backfillChange } from '../../../db/tools/chores/backfill';
import { findDuplicates } from '../../../db/tools/chores/duplicates';
import { orphansChange } from '../../../db/tools/chores/orphans';
import { cachesOf, checkEach, confirmCache, dismissCache, rebuildOf } from '../../features/chores/caches';
import { fileSizeOf, healthOf, startChecks } from '../../features/chores/health';
import { cacheInput, columnInput, daysInput } from '../../features/chores/inputs';
import { pruneOf } from '../../features/chores/trash';
import { startPlan } from '../../services/changes/changes';
import { jobsOf } from '../../services/jobs/jobs';
import { procedure, router } from './trpc';

export const choresRouter = router({
  health: procedure
    .input(z.object({ days: daysInput }))
    .query(({ ctx, input }) => healthOf(ctx.connection, input.days)),
  fileSize: procedure.query(({ ctx }) => fileSizeOf(ctx.connection)),

  check: procedure
    .input(z.object({ ids: z.array(z.string()).optional(), days: daysInput }))
    .mutation(({ ctx, input }) => startChecks(ctx.connection, input)),

  /** A job whose result is a `CacheCheck` of the rows that `conditions` finds. */
  checkSome: procedure.input(z.object({ name: z.string(), conditions: z.string() })).mutation(({ ctx, input }) =>
    jobsOf(ctx.connection).start('drift', `Check ${input.name}`, async ({ signal }) => {
      const caches = await cachesOf(ctx.connection, input.name);
      return (await checkEach(ctx.connection, caches, { signal, conditions: input.conditions }))[0]?.check;
    }),
  ),

  confirm: procedure.input(cacheInput).mutation(({ ctx, input }) => confirmCache(ctx.connection, input)),
  dismiss: procedure
    .input(columnInput.extend({ dismissed: z.boolean() }))
    .mutation(({ ctx, input }) => dismissCache(ctx.connection, input, input.dismissed)),

  rebuild: procedure
    .input(z.object({ names: z.array(z.string()).optional(), conditions: z.string().optional() }))
    .mutation(async ({ ctx, input }) =>
      startPlan(ctx.connection, await rebuildOf(ctx.connection, input.names, input.conditions)),
    ),

  prune: procedure
    .input(z.object({ model: z.string().optional(), days: daysInput }))
    .mutation(async ({ ctx, input }) => startPlan(ctx.connection, await pruneOf(ctx.connection, input))),

  orphans: procedure
    .input(z.object({ model: z.string(), relation: z.string(), action: z.enum(['delete', 'detach']) }))
    .mutation(({ ctx, input }) => startPlan(ctx.connection, orphansChange(input, input.action))),

  backfill: procedure
    .input(columnInput.partial())
    .mutation(({ ctx, input }) => startPlan(ctx.connection, backfillChange(input))),

  /** A job whose result is `Duplicates`. */
  duplicates: procedure
    .input(z.object({ model: z.string(), columns: z.array(z.string()) }))
    .mutation(({ ctx, input }) =>
      jobsOf(ctx.connection).start('duplicates', `Find duplicates in ${input.model}`, async ({ signal }) =>
        findDuplicates(await ctx.connection.database(), input, { signal }),
      ),
    ),
});
