import * as z from 'zod';
import { compareDefinitions } from '../../../db/tools/definitions/compare';
import { syncChange } from '../../../db/tools/definitions/sync';
import { startPlan } from '../../services/changes/changes';
import { byName } from '../../services/rows/inputs';
import { procedure, router } from './trpc';

const seedRequest = z.object({
  model: z.string(),
  count: z.number(),
  seed: z.number(),
  set: byName(z.union([z.null(), z.boolean(), z.number(), z.string()])),
  create: z.array(z.string()),
});

export const definitionsRouter = router({
  /** How far the database is from what rowsmith.json declares. */
  status: procedure.query(async ({ ctx }) => {
    const database = await ctx.connection.database();
    const comparisons = compareDefinitions(database.config, await database.catalog(), database);
    return {
      missing: comparisons.reduce((sum, { model, missing }) => sum + (model ? missing.length : 1), 0),
      differences: comparisons.flatMap(({ differences }) => differences).length,
    };
  }),

  sync: procedure.mutation(({ ctx }) => startPlan(ctx.connection, syncChange())),

  seed: procedure.input(seedRequest).mutation(async ({ ctx, input }) => {
    const { seedChange } = await import('../../../db/tools/seed/seed');
    return startPlan(ctx.connection, seedChange(input));
  }),
});
