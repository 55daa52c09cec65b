import * as z from 'zod';
import { listModels } from '../../../db/model/catalog/listing';
import { changeSetting, modelPage } from '../../project/model-settings';
import { procedure, router } from './trpc';

export const modelsRouter = router({
  /** Public: the same list as `rowsmith models --json`. */
  list: procedure.query(async ({ ctx }) => listModels(await ctx.connection.catalog())),

  catalog: procedure.query(async ({ ctx }) => {
    const { models, warnings } = await ctx.connection.catalog();
    return { models, warnings };
  }),

  page: procedure
    .input(z.object({ model: z.string() }))
    .query(({ ctx, input }) => modelPage(ctx.connection, input.model)),

  /** Without a `value`, the setting is removed. `entry` is one relation of `relations`. */
  configure: procedure
    .input(
      z.object({ model: z.string(), setting: z.string(), entry: z.string().optional(), value: z.unknown().optional() }),
    )
    .mutation(({ ctx, input }) => changeSetting(ctx.connection, input)),
});
